# Finds what gpyr::io needs, as the target gpyr::dependencies. Installed beside the package
# configuration, since a program that links gpyr::io_static needs them too.
# The least versions are those of Ubuntu 22.04, or older where we use nothing newer.

if(NOT TARGET gpyr::dependencies)
  add_library(gpyr::dependencies INTERFACE IMPORTED)

  find_package(PkgConfig REQUIRED)
  set(gpyr_packages libcjson>=1.7.13 libpng>=1.6 libtiff-4>=4.3 libjpeg>=1.5 zlib>=1.2.11
                    libdeflate>=1.10 libzip>=1.7)
  # An HDF5 built with Autotools, as on many clusters, has no hdf5.pc. HDF5_ROOT chooses one.
  set(gpyr_least_hdf5 1.10.7)
  if(NOT HDF5_ROOT AND NOT DEFINED ENV{HDF5_ROOT})
    pkg_check_modules(GPYR_HDF5 QUIET hdf5>=${gpyr_least_hdf5})
  endif()
  if(GPYR_HDF5_FOUND)
    list(PREPEND gpyr_packages hdf5)
  else()
    find_package(HDF5 ${gpyr_least_hdf5} REQUIRED COMPONENTS C)
    target_link_libraries(gpyr::dependencies INTERFACE HDF5::HDF5)
  endif()
  pkg_check_modules(GPYR_PACKAGES REQUIRED IMPORTED_TARGET ${gpyr_packages})

  # Debian's CMake package for nifti_clib is broken, and it has no pkg-config file.
  find_path(GPYR_NIFTI_INCLUDE nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
  find_library(GPYR_NIFTI_LIBRARY nifti2 REQUIRED)
  find_package(BZip2 1.0.6 REQUIRED)
  # Part of the C library, except on macOS and in Conda.
  find_package(Iconv REQUIRED)

  target_include_directories(gpyr::dependencies INTERFACE ${GPYR_NIFTI_INCLUDE})
  target_link_libraries(gpyr::dependencies INTERFACE
    PkgConfig::GPYR_PACKAGES ${GPYR_NIFTI_LIBRARY} BZip2::BZip2 Iconv::Iconv
    ${CMAKE_DL_LIBS})

  # Libraries that are loaded when a file needs them: only compiling gpyr needs their headers.
  if(PROJECT_NAME STREQUAL "gpyr")
    find_path(GPYR_TEEM_INCLUDE teem/nrrd.h REQUIRED)
    target_include_directories(gpyr::dependencies INTERFACE ${GPYR_TEEM_INCLUDE})
  endif()
endif()
