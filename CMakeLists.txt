cmake_minimum_required(VERSION 3.21)
project(gpyr VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Irregular pyramids of n-dimensional generalized maps")

option(GPYR_IO "Build gpyr::io and the gpyr command; without it only gpyr::core" ON)
option(GPYR_TESTS "Build the tests, the examples and the benchmarks" OFF)
option(GPYR_WERROR "Treat compiler warnings as errors" OFF)
option(GPYR_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Libraries.cmake)

if(GPYR_IO)
  add_subdirectory(experiments)
  add_subdirectory(cli)
endif()
include(cmake/Install.cmake)
if(GPYR_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(experiments/benchmark)
  add_subdirectory(tests)
endif()
