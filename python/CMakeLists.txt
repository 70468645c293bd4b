# The built half of the Python package: _gpyr, which holds the library and its declarations.
# With python/ and build/python/ on PYTHONPATH, `import gpyr` works from the checkout.
find_program(GPYR_PYTHON python3 HINTS /usr/bin)
if(NOT GPYR_PYTHON)
  return()
endif()

file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/gpyr/*.h)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/_gpyr)
add_custom_command(OUTPUT _gpyr/__init__.py DEPENDS bind.py ${headers}
  COMMAND ${GPYR_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/bind.py ${PROJECT_SOURCE_DIR}/include/gpyr
          _gpyr/__init__.py
  COMMAND ${CMAKE_COMMAND} -E touch _gpyr/__init__.py)
# A new file, since writing over a library crashes the interpreters that have loaded it.
add_custom_command(OUTPUT _gpyr/libgpyr.so DEPENDS gpyr_io
  COMMAND ${CMAKE_COMMAND} -E rm -f _gpyr/libgpyr.so
  COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:gpyr_io> _gpyr/libgpyr.so)
add_custom_target(gpyr_python DEPENDS _gpyr/__init__.py _gpyr/libgpyr.so)

if(GPYR_TESTS AND NOT GPYR_SANITIZE)
  set_target_properties(gpyr_python PROPERTIES EXCLUDE_FROM_ALL OFF)
  add_test(NAME python COMMAND ${GPYR_PYTHON} -B -m pytest -q WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_test(NAME page COMMAND ${GPYR_PYTHON} -B -m pytest -q tests/page
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python page PROPERTIES ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${CMAKE_CURRENT_BINARY_DIR};GPYR=$<TARGET_FILE:gpyr>")
endif()
