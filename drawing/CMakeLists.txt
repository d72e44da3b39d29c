stile_library(stile_drawing PUBLIC stile_common PRIVATE tinyxml2::tinyxml2)
