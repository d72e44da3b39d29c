stile_library(stile_blocks PUBLIC stile_image)
