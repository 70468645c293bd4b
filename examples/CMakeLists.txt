# Each example is one file, built against the public headers; the tests run them.
file(GLOB examples CONFIGURE_DEPENDS *.c)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE gpyr::io_static m)
  gpyr_strict_warnings(${name})
endforeach()
