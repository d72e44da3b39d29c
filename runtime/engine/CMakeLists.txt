stile_library(stile_engine PUBLIC stile_blocks)
