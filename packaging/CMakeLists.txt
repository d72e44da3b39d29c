# The component "controller" is all that a computer in a cabinet needs.
configure_file(stile-runtime.service.in stile-runtime.service @ONLY)
install(TARGETS stile stile-runtime DESTINATION bin COMPONENT controller)
install(DIRECTORY ../templates ../target_profiles ../screen_library DESTINATION share/stile COMPONENT controller)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/stile-runtime.service DESTINATION lib/systemd/system COMPONENT controller)
install(FILES stile.sysusers DESTINATION lib/sysusers.d RENAME stile.conf COMPONENT controller)
