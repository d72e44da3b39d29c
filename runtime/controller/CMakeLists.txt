find_package(SQLite3 REQUIRED)
stile_library(stile_controller PUBLIC stile_engine stile_link stile_firmware PRIVATE SQLite::SQLite3)

add_executable(stile-runtime main.cpp)
target_link_libraries(stile-runtime PRIVATE stile_controller CLI11::CLI11)
