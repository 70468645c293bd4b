# Each C file here is a program on the public interface, built as benchmark_NAME.
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(source ${programs})
  cmake_path(GET source STEM name)
  add_executable(benchmark_${name} ${source})
  target_link_libraries(benchmark_${name} PRIVATE gpyr::io_static m)
  gpyr_strict_warnings(benchmark_${name})
endforeach()
