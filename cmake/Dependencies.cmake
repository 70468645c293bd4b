# Finds what gpyr::io needs, as the target gpyr::dependencies. Installed beside the package
# configuration, since a program that links gpyr::io_static needs them too.

if(NOT TARGET gpyr::dependencies)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(GPYR_PACKAGES REQUIRED IMPORTED_TARGET
    hdf5 libcjson libpng libtiff-4 libjpeg zlib libdeflate)
  # Debian's CMake package for nifti_clib is broken, and it has no pkg-config file.
  find_path(GPYR_NIFTI_INCLUDE nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
  find_library(GPYR_NIFTI_LIBRARY nifti2 REQUIRED)

  add_library(gpyr::dependencies INTERFACE IMPORTED)
  target_include_directories(gpyr::dependencies INTERFACE ${GPYR_NIFTI_INCLUDE})
  target_link_libraries(gpyr::dependencies INTERFACE PkgConfig::GPYR_PACKAGES ${GPYR_NIFTI_LIBRARY})
endif()
