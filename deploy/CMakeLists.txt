include(GNUInstallDirs)

set(made ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(OUTPUT regroup.1.gz regroup.bash changelog.gz
  COMMAND regroup manual | gzip -9n > regroup.1.gz
  COMMAND regroup completion > regroup.bash
  COMMAND gzip -9n < changelog > changelog.gz
  DEPENDS regroup ${made}/changelog)
configure_file(debian/changelog.in changelog)
add_custom_target(all_to_install ALL DEPENDS regroup.1.gz regroup.bash changelog.gz)
# So that building the program alone is enough to install it.
install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" --build \"${PROJECT_BINARY_DIR}\"
  --target all_to_install OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)")

install(TARGETS regroup)
install(FILES ${made}/regroup.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/regroup.bash RENAME regroup
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES regroup.sysusers RENAME regroup.conf DESTINATION lib/sysusers.d)
install(FILES ../README.md ../CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES regroup.yaml prometheus-rules.yaml compose.yaml scheduled-job.yml
  DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
# The prefix is known only when installing.
install(CODE "
  file(READ \"${CMAKE_CURRENT_SOURCE_DIR}/regroup.service\" unit)
  string(REPLACE /usr/bin/regroup \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_BINDIR}/regroup\" unit \"\${unit}\")
  file(WRITE \"${made}/regroup.service\" \"\${unit}\")")
install(FILES ${made}/regroup.service DESTINATION lib/systemd/system)

# Only the package touches /etc.
install(FILES regroup.yaml DESTINATION /etc/regroup COMPONENT debian EXCLUDE_FROM_ALL)
install(FILES debian/copyright ${made}/changelog.gz DESTINATION ${CMAKE_INSTALL_DOCDIR}
  COMPONENT debian EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS
  "${PROJECT_BINARY_DIR};regroup;Unspecified;/" "${PROJECT_BINARY_DIR};regroup;debian;/")
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_SET_DESTDIR ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The regroup project <maintainers@regroup.example>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "service that tells a team when to stop and fix its faults")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "regroup polls CI systems and issue trackers, computes the count of open\nfaults at which stopping to fix them costs least, and posts in chat when\nthat count is reached.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, ca-certificates, tzdata")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS git)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
foreach(name conffiles postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/${name})
endforeach()
include(CPack)
