find_package(X11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GTK REQUIRED IMPORTED_TARGET gtk+-3.0)

add_executable(ide-monkey main.cpp hands.cpp)
target_link_libraries(ide-monkey PRIVATE stile_ide X11::X11 X11::Xtst PkgConfig::GTK)
target_compile_options(ide-monkey PRIVATE -O0)
add_dependencies(ide-monkey stile-runtime translations)
