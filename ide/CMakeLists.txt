stile_library(stile_ide PUBLIC stile_workbench)
target_link_libraries(stile_ide PUBLIC ${wxWidgets_LIBRARIES})
target_include_directories(stile_ide SYSTEM PUBLIC ${wxWidgets_INCLUDE_DIRS})
target_compile_definitions(stile_ide PUBLIC ${wxWidgets_DEFINITIONS} wxNO_UNSAFE_WXSTRING_CONV)
# Window code is slow to compile and never the hot path.
target_compile_options(stile_ide PUBLIC -O1)
target_precompile_headers(stile_ide PRIVATE <wx/wx.h> <wx/aui/aui.h> <fmt/core.h> <filesystem> <functional> <map>
                          <memory> <optional> <thread> <condition_variable> <unordered_map> <variant>)

add_executable(stile-ide main.cpp)
target_link_libraries(stile-ide PRIVATE stile_ide)
