# What `cmake --install` puts under the prefix. The package files hold no absolute path, so the prefix can be moved.

install(FILES include/arest.h include/arest.hpp TYPE INCLUDE)
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/arest)
install(PROGRAMS "${stage}/${shared}" DESTINATION ${shared_directory})
install(FILES ${copies} TYPE LIB)
if(link_name)
  file(CREATE_LINK ${shared} "${stage}/${link_name}" SYMBOLIC)
  install(FILES "${stage}/${link_name}" TYPE LIB)
endif()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/arest)
set(generated "${PROJECT_BINARY_DIR}/package")
configure_package_config_file(cmake/arest-config.cmake.in "${generated}/arest-config.cmake"
  INSTALL_DESTINATION ${package} PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR shared_directory)
write_basic_package_version_file("${generated}/arest-config-version.cmake" COMPATIBILITY AnyNewerVersion)
install(FILES cmake/arest-targets.cmake "${generated}/arest-config.cmake" "${generated}/arest-config-version.cmake"
        DESTINATION ${package})

file(RELATIVE_PATH from_libraries_to_headers "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " -l" system_flags)
configure_file(cmake/arest.pc.in "${generated}/arest.pc" @ONLY)
install(FILES "${generated}/arest.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
