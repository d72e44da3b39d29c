foreach(name editing finding)
  add_executable(bench-${name} ${name}.cpp)
  target_link_libraries(bench-${name} PRIVATE stile_ide)
endforeach()

add_executable(bench-panel panel.cpp ../tests/support/browser.cpp)
target_link_libraries(bench-panel PRIVATE stile_compiler stile_panel)
target_compile_options(bench-panel PRIVATE -O0)
add_dependencies(bench-panel stile-runtime)

foreach(name modbus_server read_planner network jitter)
  string(REPLACE _ - target bench-${name})
  add_executable(${target} ${name}.cpp)
  target_link_libraries(${target} PRIVATE stile_compiler stile_io PkgConfig::MODBUS)
  target_compile_options(${target} PRIVATE -O1)
  add_dependencies(${target} stile-runtime)
endforeach()

add_executable(bench-recorder recorder.cpp)
target_link_libraries(bench-recorder PRIVATE stile_scripting)

add_executable(bench-loops loops.cpp)
target_link_libraries(bench-loops PRIVATE stile_compiler stile_engine)

add_executable(bench-import import.cpp)
target_link_libraries(bench-import PRIVATE stile_interchange)

add_executable(bench-scan scan.cpp)
target_link_libraries(bench-scan PRIVATE stile_compiler stile_engine)

add_executable(bench-edit-to-run edit_to_run.cpp)
target_link_libraries(bench-edit-to-run PRIVATE stile_workbench)
target_compile_options(bench-edit-to-run PRIVATE -O0)
add_dependencies(bench-edit-to-run stile-runtime)
