# The papers' experiments, which are part of gpyr::io. The published values are embedded, so that
# the installed command needs no data files.
file(GLOB tables CONFIGURE_DEPENDS published/*.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tables})
foreach(table ${tables})
  cmake_path(GET table STEM name)
  file(READ ${table} text)
  string(REPLACE "\n" "\\n" text "${text}")
  string(APPEND entries "    {\"${name}\", \"${text}\"},\n")
endforeach()
file(CONFIGURE OUTPUT published.c @ONLY CONTENT "#include \"experiments/harness/harness.h\"
const gp_data_file gp_published[] = {\n@entries@    {0}};\n")

gpyr_objects(gpyr_experiment_objects FOLDERS harness papers
             LINK gpyr::dependencies)
target_sources(gpyr_experiment_objects PRIVATE list.c ${CMAKE_CURRENT_BINARY_DIR}/published.c)
foreach(library gpyr_io gpyr_io_static)
  target_sources(${library} PRIVATE $<TARGET_OBJECTS:gpyr_experiment_objects>)
endforeach()
