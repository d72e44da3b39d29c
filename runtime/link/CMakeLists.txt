stile_library(stile_link PUBLIC stile_memory nlohmann_json::nlohmann_json PRIVATE Boost::headers OpenSSL::SSL)
