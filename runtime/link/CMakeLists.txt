stile_library(stile_link PUBLIC stile_memory PRIVATE Boost::headers nlohmann_json::nlohmann_json)
