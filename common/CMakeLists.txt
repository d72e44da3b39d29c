stile_library(stile_common PUBLIC fmt::fmt Threads::Threads PRIVATE OpenSSL::Crypto)
math(EXPR number "${PROJECT_VERSION_MAJOR} * 100 + ${PROJECT_VERSION_MINOR}")
set_property(SOURCE installation.cpp PROPERTY COMPILE_DEFINITIONS STILE_VERSION="${PROJECT_VERSION}"
                                              STILE_VERSION_NUMBER=${number})
