# gpyr::core and gpyr::io, each shared and static. gpyr::io holds the core too, so that the two
# share private functions without exporting them; a program links one or the other.

find_package(Threads REQUIRED)
set(core_dependencies Threads::Threads m)

function(gpyr_objects name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LINK")
  gpyr_sources(sources ${arg_FOLDERS})
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${name} PRIVATE ${arg_LINK})
  gpyr_strict_warnings(${name})
endfunction()

function(gpyr_library name file)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "OBJECTS;LINK")
  add_library(gpyr_${name} SHARED ${arg_OBJECTS})
  add_library(gpyr_${name}_static STATIC ${arg_OBJECTS})
  set_target_properties(gpyr_${name} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    target_link_options(gpyr_${name} PRIVATE
      LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
  foreach(variant ${name} ${name}_static)
    add_library(gpyr::${variant} ALIAS gpyr_${variant})
    set_target_properties(gpyr_${variant} PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${variant})
    target_link_libraries(gpyr_${variant} PRIVATE ${arg_LINK})
    target_include_directories(gpyr_${variant} INTERFACE
      $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  endforeach()
endfunction()

gpyr_objects(gpyr_core_objects FOLDERS gmap pyramid levels LINK ${core_dependencies})
gpyr_library(core gpyr-core OBJECTS $<TARGET_OBJECTS:gpyr_core_objects> LINK ${core_dependencies})

if(GPYR_IO)
  include(cmake/Dependencies.cmake)
  gpyr_objects(gpyr_io_objects FOLDERS io LINK ${core_dependencies} gpyr::dependencies)
  file(GLOB viewer CONFIGURE_DEPENDS io/page/viewer/*)
  add_custom_command(OUTPUT page_viewer.c DEPENDS ${viewer} cmake/EmbedPage.cmake VERBATIM
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/io/page/viewer -DOUTPUT=page_viewer.c
            -P ${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake)
  target_sources(gpyr_io_objects PRIVATE ${PROJECT_BINARY_DIR}/page_viewer.c)
  gpyr_library(io gpyr
    OBJECTS $<TARGET_OBJECTS:gpyr_core_objects> $<TARGET_OBJECTS:gpyr_io_objects>
    LINK ${core_dependencies} gpyr::dependencies)
endif()
