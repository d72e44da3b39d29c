find_package(PkgConfig REQUIRED)
pkg_check_modules(LUA REQUIRED IMPORTED_TARGET GLOBAL lua5.4-c++)

stile_library(stile_lua PUBLIC stile_image PkgConfig::LUA)
