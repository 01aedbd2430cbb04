# SPDX-License-Identifier: GPL-2.0-only
# The build on an installed ns-3, such as Debian's, outside any ns-3 source tree.

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug, or Dev for work on the module" FORCE)
endif()
string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Dev is_dev)
string(COMPARE NOTEQUAL "${CMAKE_BUILD_TYPE}" Dev is_not_dev)
option(MINMAX_WERROR "Treat warnings as errors" ${is_dev})
option(MINMAX_ASSERTS "Turn on ns-3's asserts and logging in the module" ${is_dev})
option(MINMAX_UNITY "Compile each folder as one file: a faster first build" ${is_not_dev})
option(MINMAX_TESTS "Build the tests and the examples" ON)
option(MINMAX_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
include(GNUInstallDirs)

find_package(ns3 QUIET)
if(NOT ns3_FOUND)
  message(FATAL_ERROR "ns-3 is not installed. On Debian 12, utils/run.sh installs all that is "
                      "needed. With an ns-3 source tree, move this folder to contrib/minmax-tree.")
endif()
include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/sources.cmake)

# Sets VARIABLE to the targets of some ns-3 modules, which lost their "lib" in 3.43.
function(minmax_ns3_targets variable)
  set(targets ${ARGN})
  if(TARGET ns3::libcore)
    list(TRANSFORM targets PREPEND ns3::lib)
  else()
    list(TRANSFORM targets PREPEND ns3::)
  endif()
  set(${variable} ${targets} PARENT_SCOPE)
endfunction()

set(minmax_ns3_modules core network mobility propagation spectrum antenna energy wifi lr-wpan
                       internet point-to-point sixlowpan)
minmax_ns3_targets(ns3_libraries ${minmax_ns3_modules})
minmax_ns3_targets(ns3_script_libraries applications aodv olsr csma)

add_compile_options(-Wall -Wextra -Wpedantic)
if(MINMAX_WERROR)
  add_compile_options(-Werror)
endif()
if(MINMAX_ASSERTS)
  # Debian's libraries are built without asserts; these turn them on in our own code.
  add_compile_definitions(NS3_ASSERT_ENABLE NS3_LOG_ENABLE)
endif()
if(MINMAX_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  add_link_options(-fsanitize=address,undefined)
endif()
if(CMAKE_BUILD_TYPE STREQUAL Release)
  # -O3 takes longer to compile than it saves. Without the second flag, position-independent code
  # may not inline its own functions.
  string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  add_compile_options(-fno-semantic-interposition)
endif()

minmax_link_headers(${PROJECT_BINARY_DIR}/include ${minmax_headers})
set(module_includes "")
foreach(header IN LISTS minmax_public_headers)
  get_filename_component(name "${header}" NAME)
  string(APPEND module_includes "#include \"ns3/${name}\"\n")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/minmax-tree-module.h.in include/ns3/minmax-tree-module.h)

add_library(minmax-tree SHARED ${minmax_sources})
add_library(minmax-tree::minmax-tree ALIAS minmax-tree)
set_target_properties(minmax-tree PROPERTIES VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(minmax-tree PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(minmax-tree INTERFACE cxx_std_17)
target_link_libraries(minmax-tree PUBLIC ${ns3_libraries} Boost::boost
                      PRIVATE ${minmax_private_libraries})
minmax_compile_by_folder(minmax-tree)

# The command holds the module's code itself. A study tells builds apart by this one file, and
# copying it is enough to set up a worker.
file(GLOB command_sources CONFIGURE_DEPENDS utils/command/*.cc)
add_executable(minmax-tree-command ${command_sources} $<TARGET_OBJECTS:minmax-tree>)
set_target_properties(minmax-tree-command PROPERTIES OUTPUT_NAME minmax-tree)
target_include_directories(minmax-tree-command PRIVATE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(minmax-tree-command PRIVATE ${ns3_libraries} Boost::boost
                                                  ${minmax_private_libraries})
set(minmax_study_destination ${CMAKE_INSTALL_DATADIR}/minmax-tree/study)
file(RELATIVE_PATH installed_study ${CMAKE_INSTALL_FULL_BINDIR}
     ${CMAKE_INSTALL_FULL_DATADIR}/minmax-tree/study)
target_compile_definitions(minmax-tree-command PRIVATE MINMAX_VERSION="${PROJECT_VERSION}"
                                                       MINMAX_INSTALLED_STUDY="${installed_study}")
minmax_compile_by_folder(minmax-tree-command)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/utils/study ${PROJECT_BINARY_DIR}/study-driver SYMBOLIC)

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(igraph QUIET IMPORTED_TARGET igraph)
endif()
file(GLOB benchmarks CONFIGURE_DEPENDS utils/benchmark/*.cc)
foreach(file IN LISTS benchmarks)
  get_filename_component(name "${file}" NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL "${file}")
  target_link_libraries(${name} PRIVATE minmax-tree ${ns3_script_libraries})
  if(name STREQUAL minmax-benchmark-solvers AND igraph_FOUND)
    target_link_libraries(${name} PRIVATE PkgConfig::igraph)
  endif()
endforeach()

if(MINMAX_TESTS)
  enable_testing()
  include(${CMAKE_CURRENT_LIST_DIR}/tests.cmake)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
