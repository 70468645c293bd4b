# Each C file here is a fuzz target. With GPYR_FUZZ, which `run` sets, it is linked to libFuzzer;
# otherwise it is a test that replays the seeds and past findings in corpus/NAME.
option(GPYR_FUZZ "Link the fuzz targets to libFuzzer (needs clang)" OFF)

file(GLOB targets CONFIGURE_DEPENDS *.c)
foreach(source ${targets})
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_${name} PRIVATE gpyr::io_static gpyr::dependencies m)
  if(GPYR_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE replay/main.c)
    file(GLOB corpus CONFIGURE_DEPENDS corpus/${name}/*)
    add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${corpus})
  endif()
endforeach()
