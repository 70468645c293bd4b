# What `cmake --install` and CPack install.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gpyr)

set(targets gpyr_core gpyr_core_static)
set(pkg_config_names gpyr-core)
if(GPYR_IO)
  list(APPEND targets gpyr_io gpyr_io_static gpyr)
  list(APPEND pkg_config_names gpyr)
endif()
install(TARGETS ${targets} EXPORT gpyr)
install(EXPORT gpyr NAMESPACE gpyr:: FILE gpyr-targets.cmake DESTINATION ${package_folder})
install(DIRECTORY include/gpyr DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES README.md CONTRIBUTING.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
        PATTERN CMakeLists.txt EXCLUDE PATTERN Doxyfile EXCLUDE)

configure_file(cmake/gpyr-config.cmake.in gpyr-config.cmake @ONLY)
write_basic_package_version_file(gpyr-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/gpyr-config.cmake ${PROJECT_BINARY_DIR}/gpyr-config-version.cmake
              cmake/Dependencies.cmake
        DESTINATION ${package_folder})

# Paths are relative to the .pc file, so that the tree can be installed anywhere and moved.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(pc_name ${pkg_config_names})
  set(pc_private "-pthread -lm")
  if(pc_name STREQUAL gpyr)
    # Flags rather than Requires.private, which would demand the -dev packages of every user.
    set(flags ${HDF5_C_LIBRARIES} ${GPYR_PACKAGES_LDFLAGS})
    list(JOIN flags " " flags)
    set(pc_private "${flags} -lnifti2 -lbz2 -ldl ${pc_private}")
  endif()
  configure_file(cmake/gpyr.pc.in ${pc_name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${pc_name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The gpyr maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "A C library and command that turn label images and intensities into linked
levels of generalized maps, with exact polygons and surfaces, in HDF5 files.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gdal-bin, gnuplot-nox | gnuplot, hdf5-plugin-lzf, liblzf1, libteem2")
  include(CPack)
endif()
