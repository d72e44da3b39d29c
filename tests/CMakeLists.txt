find_package(GTest REQUIRED)
include(GoogleTest)

add_subdirectory(fuzz)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$|/monkey/")
list(REMOVE_ITEM sources ${fuzz_sources})
add_subdirectory(monkey)
add_executable(stile_tests ${sources})
target_link_libraries(stile_tests PRIVATE stile_fuzz stile_workbench stile_cli GTest::gmock GTest::gtest_main)
target_compile_options(stile_tests PRIVATE -O0)
target_precompile_headers(stile_tests PRIVATE <gmock/gmock.h> <gtest/gtest.h> <fmt/core.h> <filesystem> <random> <thread>
                          <variant> <condition_variable>)
add_dependencies(stile_tests stile stile-runtime stile-ide ide-monkey)
if(STILE_SANITIZE)
  # Under a sanitizer operator new is not ours to replace, and the programs are not fit to be packaged.
  target_compile_definitions(stile_tests PRIVATE STILE_SANITIZED)
endif()
add_executable(engine-duel engine/main.cpp engine/duel.cpp)
target_link_libraries(engine-duel PRIVATE stile_engine)
target_compile_options(engine-duel PRIVATE -O0)
file(CREATE_LINK ${CMAKE_SOURCE_DIR} ${CMAKE_BINARY_DIR}/share/stile/source SYMBOLIC)

gtest_discover_tests(stile_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)
