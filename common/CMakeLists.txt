stile_library(stile_common PUBLIC fmt::fmt Threads::Threads PRIVATE OpenSSL::Crypto)
set_source_files_properties(installation.cpp PROPERTIES COMPILE_DEFINITIONS STILE_VERSION="${PROJECT_VERSION}")
