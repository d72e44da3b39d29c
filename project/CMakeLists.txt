stile_library(stile_project PUBLIC stile_common PRIVATE tinyxml2::tinyxml2)
