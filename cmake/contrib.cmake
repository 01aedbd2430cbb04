# SPDX-License-Identifier: GPL-2.0-only
# The build under contrib/ of an ns-3 source tree, from 3.36 on. The wscript serves 3.35.

get_filename_component(minmax_folder "${CMAKE_CURRENT_SOURCE_DIR}" NAME)
if(NOT minmax_folder STREQUAL "minmax-tree")
  get_filename_component(minmax_parent "${CMAKE_CURRENT_SOURCE_DIR}" DIRECTORY)
  message(FATAL_ERROR "ns-3 takes a module's name from its folder. Rename it, then configure:\n"
                      "  mv ${CMAKE_CURRENT_SOURCE_DIR} ${minmax_parent}/minmax-tree")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/sources.cmake)

# ns-3 installs every header that it is told of, so the internal ones go by a folder of our own.
minmax_link_headers(${CMAKE_CURRENT_BINARY_DIR}/internal ${minmax_internal_headers})
# As a flag, since ns-3 would export an include folder, and CMake refuses that for a build folder.
add_compile_options(-I${CMAKE_CURRENT_BINARY_DIR}/internal)

# ns-3 hands a module's libraries on to programs in other folders, which cannot see the targets
# that were imported here, and in 3.37 it compiles the module without them. So: plain paths.
set(minmax_library_files ${ZLIB_LIBRARIES} ${minmax_lp_solve_files})
set(minmax_pugixml pugixml::pugixml)
foreach(target pugixml::static pugixml::shared)
  if(TARGET ${target})
    set(minmax_pugixml ${target})
  endif()
endforeach()
get_target_property(minmax_pugixml_file ${minmax_pugixml} LOCATION)
list(APPEND minmax_library_files ${minmax_pugixml_file})
foreach(target Boost::boost ZLIB::ZLIB ${minmax_pugixml} nlohmann_json::nlohmann_json)
  get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
  if(folders)
    include_directories(SYSTEM ${folders})
  endif()
endforeach()
include_directories(SYSTEM ${Boost_INCLUDE_DIRS})

# ns-3 offers a public header through a link or a one-line file, which it never writes again. After
# an update that has moved the header, that would lead nowhere.
file(GLOB minmax_stubs ${CMAKE_HEADER_OUTPUT_DIRECTORY}/minmax-*.h)
foreach(stub IN LISTS minmax_stubs)
  set(header "${stub}")
  if(EXISTS "${stub}")
    file(STRINGS "${stub}" line LIMIT_COUNT 1)
    if(line MATCHES "^#include \"(.*)\"$")
      set(header "${CMAKE_MATCH_1}")
    endif()
  endif()
  if(NOT EXISTS "${header}")
    file(REMOVE "${stub}")
  endif()
endforeach()

# build_lib puts the module's folder in front of each path.
foreach(kind sources public_headers test_sources)
  string(REPLACE "${minmax_root}/" "" minmax_${kind} "${minmax_${kind}}")
endforeach()

build_lib(
  LIBNAME minmax-tree
  SOURCE_FILES ${minmax_sources}
  HEADER_FILES ${minmax_public_headers}
  LIBRARIES_TO_LINK ${minmax_ns3_libraries} ${minmax_library_files}
  TEST_SOURCES ${minmax_test_sources})

# The command. "ns3 run NAME" builds the target NAME, which from 3.43 on is the library, unless the
# program lies in a scratch folder: its target is then named after that folder. ns-3.36 has no
# function for a program that is not an example.
if(COMMAND build_exec)
  file(GLOB minmax_command_sources CONFIGURE_DEPENDS ${minmax_root}/utils/command/*.cc)
  file(STRINGS ${minmax_root}/CMakeLists.txt minmax_version REGEX "minmax-tree VERSION")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" minmax_version "${minmax_version}")
  build_exec(
    EXECNAME minmax-tree
    EXECNAME_PREFIX scratch_minmax_
    EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/scratch/minmax
    SOURCE_FILES ${minmax_command_sources}
    LIBRARIES_TO_LINK ${libminmax-tree} ${minmax_ns3_libraries} ${minmax_library_files}
    DEFINITIONS MINMAX_VERSION="${minmax_version}"
                MINMAX_INSTALLED_STUDY="${minmax_root}/utils/study")
endif()

option(MINMAX_UNITY "Compile each folder of minmax-tree as one file: a faster first build" ON)
# An older CMake would mix the files of several folders, whose private names may clash.
if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.18)
  # Whatever this release calls the targets that hold the sources.
  get_directory_property(minmax_targets BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS minmax_targets)
    minmax_compile_by_folder(${target})
  endforeach()
endif()
