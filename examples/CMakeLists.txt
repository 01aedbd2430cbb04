# SPDX-License-Identifier: GPL-2.0-only
# Read only under contrib/ of an ns-3 source tree. Each file is one example.

file(GLOB examples CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cc)
foreach(file IN LISTS examples)
  get_filename_component(name ${file} NAME_WE)
  build_lib_example(NAME ${name} SOURCE_FILES ${file} LIBRARIES_TO_LINK ${minmax_ns3_libraries})
endforeach()
