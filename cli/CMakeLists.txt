# The gpyr command. It sees the public headers alone, and links the static library so that it
# runs wherever it is copied.
gpyr_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(gpyr ${sources})
add_executable(gpyr::gpyr ALIAS gpyr)
target_link_libraries(gpyr PRIVATE gpyr::io_static gpyr::dependencies m)
gpyr_strict_warnings(gpyr)

# The manual page comes from the same tables as --help.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT gpyr.1 DEPENDS gpyr COMMAND gpyr help --manual > gpyr.1)
  add_custom_target(gpyr_manual ALL DEPENDS gpyr.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gpyr.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
