find_package(X11 REQUIRED)

add_executable(ide-monkey main.cpp hands.cpp)
target_link_libraries(ide-monkey PRIVATE stile_ide X11::X11 X11::Xtst)
target_compile_options(ide-monkey PRIVATE -O0)
add_dependencies(ide-monkey stile-runtime translations)
