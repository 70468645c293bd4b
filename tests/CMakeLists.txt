pkg_check_modules(TESTING REQUIRED IMPORTED_TARGET criterion geos)

gpyr_sources(support support)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC gpyr::io_static gpyr::dependencies PkgConfig::TESTING m)
target_compile_definitions(test_support PUBLIC
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")
# The tests' own code is quicker to run unoptimised than to optimise.
target_compile_options(test_support PUBLIC -O0)

# Criterion ignores a worker's exit status, so a leak fails a test only if it aborts.
set(environment ASAN_OPTIONS=abort_on_error=1)

# One Criterion program for each folder: levels/edit/*.c is test_levels_edit.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  gmap/*.c pyramid/*.c levels/*.c io/*.c experiments/*.c cli/*.c)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  string(REPLACE "/" "_" name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}")
endforeach()

add_subdirectory(fuzz)

# The command against other programs, through Debian's Python, which has their bindings.
find_program(GPYR_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS peers/test_*.py)
foreach(script ${scripts})
  cmake_path(GET script STEM module)
  string(REPLACE "test_" "peers_" name ${module})
  add_test(NAME ${name} COMMAND ${GPYR_PYTHON} -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/peers)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment};GPYR=$<TARGET_FILE:gpyr>")
endforeach()
