cmake_minimum_required(VERSION 3.25)
project(Stile VERSION 0.1.0 LANGUAGES CXX)

include(cmake/Toolchain.cmake)

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(tinyxml2 REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)

option(STILE_IDE "Build the IDE, which needs wxWidgets" ON)

foreach(folder common project drawing runtime compiler scripting editors search reports interchange cli translations)
  add_subdirectory(${folder})
endforeach()
if(STILE_IDE)
  add_subdirectory(workbench)
  add_subdirectory(ide)
endif()
add_subdirectory(packaging)

# The programs look for their data in ../share/stile, in the build tree as when installed.
file(MAKE_DIRECTORY ${CMAKE_BINARY_DIR}/share/stile)
foreach(folder templates target_profiles screen_library)
  file(CREATE_LINK ${CMAKE_SOURCE_DIR}/${folder} ${CMAKE_BINARY_DIR}/share/stile/${folder} SYMBOLIC)
endforeach()

file(CREATE_LINK ${CMAKE_SOURCE_DIR}/docs ${CMAKE_BINARY_DIR}/share/stile/manual SYMBOLIC)

option(STILE_TESTS "Build the tests and the benchmarks" OFF)
if(STILE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
