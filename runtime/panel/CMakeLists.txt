stile_library(stile_panel PUBLIC stile_engine stile_link stile_screens stile_storage PRIVATE stile_lua)

# The page is built into the runtime, so that new firmware brings its own.
foreach(name index.html panel.css panel.js)
  string(MAKE_C_IDENTIFIER ${name} variable)
  file(READ web/${name} ${variable})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/${name})
endforeach()
configure_file(web/files.inc.in generated/web_files.inc @ONLY)
target_include_directories(stile_panel PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
