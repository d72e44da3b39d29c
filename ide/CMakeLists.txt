find_package(PkgConfig REQUIRED)
find_package(wxWidgets 3.2 REQUIRED COMPONENTS aui propgrid stc core base)

stile_library(stile_ide PUBLIC stile_workbench)
target_link_libraries(stile_ide PUBLIC ${wxWidgets_LIBRARIES})
target_include_directories(stile_ide SYSTEM PUBLIC ${wxWidgets_INCLUDE_DIRS})
target_compile_definitions(stile_ide PUBLIC ${wxWidgets_DEFINITIONS} wxNO_UNSAFE_WXSTRING_CONV)
# wxWidgets 3.2 cannot ask for dark widgets.
pkg_check_modules(GTK REQUIRED IMPORTED_TARGET gtk+-3.0)
target_link_libraries(stile_ide PRIVATE PkgConfig::GTK)
# Window code is slow to compile and never the hot path.
target_compile_options(stile_ide PUBLIC -O1)
# Without the brackets CMake would write whole paths, and ccache would miss in every other checkout.
target_precompile_headers(stile_ide PRIVATE <wx/wx.h> <wx/aui/aui.h> <fmt/core.h> <filesystem> <functional> <map>
                          <memory> <optional> <thread> <condition_variable> <unordered_map> <variant> <ide/pane.hpp>
                          <ide/pages/logic/ladder_page.hpp> <ide/project_files.hpp>)

add_executable(stile-ide main.cpp)
target_link_libraries(stile-ide PRIVATE stile_ide)
add_dependencies(stile-ide translations)
