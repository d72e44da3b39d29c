add_executable(bench-editing editing.cpp)
target_link_libraries(bench-editing PRIVATE stile_ide)

add_executable(bench-panel panel.cpp ../tests/support/browser.cpp)
target_link_libraries(bench-panel PRIVATE stile_compiler stile_panel)
target_compile_options(bench-panel PRIVATE -O0)
add_dependencies(bench-panel stile-runtime)
