find_package(PkgConfig REQUIRED)
pkg_check_modules(LUA REQUIRED IMPORTED_TARGET lua5.4-c++)
stile_library(stile_scripting PUBLIC stile_compiler stile_engine stile_link PRIVATE PkgConfig::LUA)
