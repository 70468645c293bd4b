pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

gpyr_sources(support support)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC gpyr::io_static gpyr::dependencies PkgConfig::CRITERION m)
target_compile_definitions(test_support PUBLIC
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")

# Criterion ignores a worker's exit status, so a leak fails a test only if it aborts.
set(environment ASAN_OPTIONS=abort_on_error=1 OMP_WAIT_POLICY=passive)

# One Criterion program for each folder.
foreach(folder gmap pyramid levels io experiments cli)
  gpyr_sources(sources ${folder})
  if(sources)
    add_executable(test_${folder} ${sources})
    target_link_libraries(test_${folder} PRIVATE test_support)
    add_test(NAME ${folder} COMMAND test_${folder})
    set_tests_properties(${folder} PROPERTIES ENVIRONMENT "${environment}")
  endif()
endforeach()
