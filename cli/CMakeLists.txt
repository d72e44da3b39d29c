stile_library(stile_cli PUBLIC stile_compiler stile_controller stile_interchange stile_reports stile_scripting CLI11::CLI11)

add_executable(stile main.cpp)
target_link_libraries(stile PRIVATE stile_cli)
