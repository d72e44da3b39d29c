find_package(Gettext REQUIRED)

file(GLOB catalogues CONFIGURE_DEPENDS *.po)
set(folder ${CMAKE_BINARY_DIR}/share/stile/translations)
file(MAKE_DIRECTORY ${folder})
foreach(catalogue ${catalogues})
  get_filename_component(language ${catalogue} NAME_WE)
  add_custom_command(OUTPUT ${folder}/${language}.mo DEPENDS ${catalogue}
                     COMMAND ${GETTEXT_MSGFMT_EXECUTABLE} -o ${folder}/${language}.mo ${catalogue})
  list(APPEND compiled ${folder}/${language}.mo)
endforeach()
add_custom_target(translations ALL DEPENDS ${compiled})
add_dependencies(stile translations)
install(FILES ${compiled} DESTINATION share/stile/translations COMPONENT controller)
