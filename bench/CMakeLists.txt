add_executable(bench-editing editing.cpp)
target_link_libraries(bench-editing PRIVATE stile_ide)
