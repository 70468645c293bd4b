# Compiler settings for everything in this project. None of them reaches a program that links gpyr.

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_DEFAULT_SOURCE _FILE_OFFSET_BITS=64)
# Exact geometric predicates rely on each floating-point operation being rounded by itself.
add_compile_options(-ffp-contract=off -fno-semantic-interposition -Wall -Wextra)
# Of OpenMP only the marks on loops that suit vectors are used, which need no library.
add_compile_options(-fopenmp-simd)
# Such a mark is a wish; under sanitizers Clang cannot grant it, and says so.
add_compile_options($<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
if(GPYR_WERROR)
  add_compile_options(-Werror)
endif()
if(GPYR_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

function(gpyr_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual
    -Wformat=2 -Wundef -Wvla -Wwrite-strings)
endfunction()

# Sets `variable` to the C files in the given folders and below.
function(gpyr_sources variable)
  list(TRANSFORM ARGN APPEND "/*.c")
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${files} PARENT_SCOPE)
endfunction()
