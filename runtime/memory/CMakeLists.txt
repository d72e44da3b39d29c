stile_library(stile_memory PUBLIC stile_common)
