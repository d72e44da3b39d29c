# The component "controller" is all that a computer in a cabinet needs. The component "ide" adds the workbench.
install(TARGETS stile stile-runtime DESTINATION bin COMPONENT controller)
install(DIRECTORY ../templates ../target_profiles ../screen_library DESTINATION share/stile COMPONENT controller)
install(DIRECTORY ../docs/ DESTINATION share/stile/manual COMPONENT controller)
install(FILES stile.sysusers DESTINATION lib/sysusers.d RENAME stile.conf COMPONENT controller)
install(FILES ../LICENSE DESTINATION share/doc/stile RENAME copyright COMPONENT controller)
# The unit names the program's whole path, which is known only when it is installed.
install(CODE "configure_file([[${CMAKE_CURRENT_SOURCE_DIR}/stile-runtime.service.in]]
                             [[${CMAKE_CURRENT_BINARY_DIR}/stile-runtime.service]] @ONLY)" COMPONENT controller)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/stile-runtime.service DESTINATION lib/systemd/system COMPONENT controller)

if(STILE_IDE)
  install(TARGETS stile-ide DESTINATION bin COMPONENT ide)
  install(FILES stile-ide.desktop DESTINATION share/applications COMPONENT ide)
  install(FILES stile-mime.xml DESTINATION share/mime/packages RENAME stile.xml COMPONENT ide)
  install(FILES stile.svg DESTINATION share/icons/hicolor/scalable/apps COMPONENT ide)
  install(FILES ../LICENSE DESTINATION share/doc/stile-ide RENAME copyright COMPONENT ide)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME stile)
set(CPACK_PACKAGE_CONTACT "The Stile project" CACHE STRING "Who maintains the packages")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "open PLC workbench")
# With DESTDIR, the prefix that the unit is given is the one that the package installs to.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_CONTROLLER_PACKAGE_NAME stile)
set(CPACK_DEBIAN_CONTROLLER_DESCRIPTION "The command line, and the soft PLC with its operator panel.")
set(CPACK_DEBIAN_CONTROLLER_PACKAGE_DEPENDS "fonts-inter-variable, fonts-dejavu-core")
set(CPACK_DEBIAN_CONTROLLER_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst ${CMAKE_CURRENT_SOURCE_DIR}/prerm)

set(CPACK_DEBIAN_IDE_PACKAGE_NAME stile-ide)
set(CPACK_DEBIAN_IDE_DESCRIPTION "The editors for ladder, charts, diagrams, ST and screens, and the debugger.")
set(CPACK_DEBIAN_IDE_PACKAGE_DEPENDS "stile (= ${PROJECT_VERSION}), fonts-inter, librsvg2-common")
set(CPACK_DEBIAN_IDE_PACKAGE_RECOMMENDS "wx3.2-i18n, xdg-utils")
include(CPack)
