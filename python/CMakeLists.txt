# The built half of the Python package: _gpyr, which holds the library, with native/, and its
# declarations.
# With python/ and build/python/ on PYTHONPATH, `import gpyr` works from the checkout.
gpyr_sources(sources native)
add_library(gpyr_python_library MODULE EXCLUDE_FROM_ALL ${sources} $<TARGET_OBJECTS:gpyr_core_objects>
            $<TARGET_OBJECTS:gpyr_io_objects> $<TARGET_OBJECTS:gpyr_experiment_objects>)
target_include_directories(gpyr_python_library PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(gpyr_python_library PRIVATE ${core_dependencies} gpyr::dependencies)
set_target_properties(gpyr_python_library PROPERTIES
  OUTPUT_NAME gpyr SUFFIX .so LIBRARY_OUTPUT_DIRECTORY $<1:${CMAKE_CURRENT_BINARY_DIR}/_gpyr>)
gpyr_strict_warnings(gpyr_python_library)

find_program(GPYR_PYTHON python3 HINTS /usr/bin)
if(NOT GPYR_PYTHON)
  return()
endif()

file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/gpyr/*.h)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/_gpyr)
add_custom_command(OUTPUT _gpyr/__init__.py DEPENDS bind.py native/loops.h ${headers}
  COMMAND ${GPYR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/bind.py _gpyr/__init__.py
  COMMAND ${CMAKE_COMMAND} -E touch _gpyr/__init__.py)
add_custom_target(gpyr_python DEPENDS _gpyr/__init__.py)
add_dependencies(gpyr_python gpyr_python_library)

if(GPYR_TESTS AND NOT GPYR_SANITIZE)
  set_target_properties(gpyr_python PROPERTIES EXCLUDE_FROM_ALL OFF)
  add_test(NAME python COMMAND ${GPYR_PYTHON} -B -m pytest -q WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME page COMMAND ${GPYR_PYTHON} -B -m pytest -q tests/page
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python page PROPERTIES ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${CMAKE_CURRENT_BINARY_DIR};GPYR=$<TARGET_FILE:gpyr>")
endif()
