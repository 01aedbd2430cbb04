# SPDX-License-Identifier: GPL-2.0-only
# The build on Debian's ns-3 packages, outside any ns-3 source tree.

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(ns3 REQUIRED)
find_package(Boost REQUIRED)
find_package(ZLIB REQUIRED)
find_package(pugixml REQUIRED)
find_package(nlohmann_json REQUIRED)

add_compile_options(-Wall -Wextra -Wpedantic -Werror)
# Debian's libraries are built without asserts; these turn them on in our own code.
add_compile_definitions(NS3_ASSERT_ENABLE NS3_LOG_ENABLE)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS model/*.cc helper/*.cc)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS model/*.h helper/*.h)

# An ns-3 tree offers every header flat under ns3/, so this build does too.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/ns3)
foreach(header ${headers})
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${header} ${PROJECT_BINARY_DIR}/include/ns3/${name} SYMBOLIC)
endforeach()

add_library(minmax-tree SHARED ${sources})
target_include_directories(minmax-tree PUBLIC ${PROJECT_BINARY_DIR}/include)
foreach(module core network mobility propagation spectrum antenna energy wifi lr-wpan internet
               point-to-point)
  target_link_libraries(minmax-tree PUBLIC ns3::lib${module})
endforeach()
target_link_libraries(minmax-tree PUBLIC Boost::boost
                      PRIVATE ZLIB::ZLIB pugixml::pugixml nlohmann_json::nlohmann_json)

file(GLOB command_sources CONFIGURE_DEPENDS utils/command/*.cc)
if(command_sources)
  add_executable(minmax-tree-command ${command_sources})
  set_target_properties(minmax-tree-command PROPERTIES OUTPUT_NAME minmax-tree)
  target_link_libraries(minmax-tree-command PRIVATE minmax-tree)
endif()

enable_testing()

# test/minmax-x-test.cc holds the suite minmax-x.
file(GLOB suites CONFIGURE_DEPENDS test/*-test.cc)
file(GLOB test_sources CONFIGURE_DEPENDS test/*.cc)
add_executable(minmax-test-runner utils/minmax-test-runner.cc ${test_sources})
target_link_libraries(minmax-test-runner PRIVATE minmax-tree ns3::libapplications ns3::libaodv
                                                 ns3::libolsr)
foreach(file ${suites})
  get_filename_component(name ${file} NAME)
  string(REPLACE "-test.cc" "" suite ${name})
  add_test(NAME ${suite} COMMAND minmax-test-runner --suite=${suite} --verbose)
endforeach()

file(GLOB examples CONFIGURE_DEPENDS examples/*.cc)
foreach(file ${examples})
  get_filename_component(name ${file} NAME_WE)
  add_executable(${name} ${file})
  target_link_libraries(${name} PRIVATE minmax-tree ns3::libapplications ns3::libaodv ns3::libolsr)
  add_test(NAME example-${name} COMMAND ${name})
endforeach()

file(GLOB benchmarks CONFIGURE_DEPENDS utils/benchmark/*.cc)
foreach(file ${benchmarks})
  get_filename_component(name ${file} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${file})
  target_link_libraries(${name} PRIVATE minmax-tree)
endforeach()
