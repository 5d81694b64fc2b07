# What an installation has beside the program and the libraries, and the Debian package of it all.
file(RELATIVE_PATH prefix_from_pc "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
configure_file(furlong.pc.in furlong.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/furlong.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

add_custom_command(OUTPUT furlong.1 DEPENDS furlong_cli manual.cmake VERBATIM
  COMMAND "${CMAKE_COMMAND}" -DPROGRAM=$<TARGET_FILE:furlong_cli> -DPAGE=furlong.1 -DVERSION=${PROJECT_VERSION}
          -P "${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake")
add_custom_target(furlong_manual ALL DEPENDS furlong.1)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/furlong.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES completion.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME furlong)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" TYPE DOC)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" TYPE DOC)

set(CPACK_PACKAGE_CONTACT "The Furlong project" CACHE STRING "The Debian package's maintainer")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Furlong's program, its libraries and their headers for C++ and C.")
include(CPack)
