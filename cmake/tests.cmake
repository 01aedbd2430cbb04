# SPDX-License-Identifier: GPL-2.0-only
# Every test of the standalone build, found by its file's name. Labels: suite, example, command,
# study and release.

add_executable(minmax-test-runner utils/minmax-test-runner.cc ${minmax_test_sources})
target_link_libraries(minmax-test-runner PRIVATE minmax-tree ${ns3_script_libraries}
                                                 ${minmax_private_libraries})
# Batches, not the whole folder, so that they compile side by side.
set_target_properties(minmax-test-runner PROPERTIES UNITY_BUILD ${MINMAX_UNITY}
                                                    UNITY_BUILD_BATCH_SIZE 8)

set(test_environment "MINMAX_TREE=${PROJECT_BINARY_DIR}/minmax-tree" PYTHONDONTWRITEBYTECODE=1)
if(MINMAX_SANITIZE)
  # The sanitizers' own exit status of 1 would pass for a clean refusal of bad input.
  list(APPEND test_environment MINMAX_SANITIZED=1 ASAN_OPTIONS=detect_leaks=1:exitcode=99
       UBSAN_OPTIONS=print_stacktrace=1:exitcode=99)
endif()

function(minmax_add_test name label)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 600
                                          ENVIRONMENT "${test_environment}")
endfunction()

# test/minmax-x-test.cc holds the suite minmax-x.
foreach(file IN LISTS minmax_test_sources)
  if(file MATCHES "([^/]+)-test\\.cc$")
    set(suite ${CMAKE_MATCH_1})
    minmax_add_test(${suite} suite minmax-test-runner --suite=${suite} --verbose)
  endif()
endforeach()

file(GLOB examples CONFIGURE_DEPENDS examples/*.cc)
foreach(file IN LISTS examples)
  get_filename_component(name "${file}" NAME_WE)
  add_executable(${name} "${file}")
  target_link_libraries(${name} PRIVATE minmax-tree ${ns3_script_libraries})
  # Users copy ns-3's own examples here, and those print through its logging.
  target_compile_definitions(${name} PRIVATE NS3_LOG_ENABLE)
  minmax_add_test(example-${name} example ${name})
endforeach()

# The examples of release 1.0.0. One that is still the same as today's was built just above.
file(GLOB released_examples test/release/examples/*.cc.in)
foreach(file IN LISTS released_examples)
  get_filename_component(name "${file}" NAME_WE)
  file(READ "${file}" released)
  set(current "")
  if(TARGET ${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS examples/${name}.cc)
    file(READ examples/${name}.cc current)
  endif()
  if(released STREQUAL current)
    set_property(TEST example-${name} APPEND PROPERTY LABELS release)
  else()
    configure_file("${file}" release/${name}.cc COPYONLY)
    add_executable(release-${name} ${PROJECT_BINARY_DIR}/release/${name}.cc)
    target_compile_options(release-${name} PRIVATE -O0)
    target_link_libraries(release-${name} PRIVATE minmax-tree ${ns3_script_libraries})
    minmax_add_test(release-${name} release release-${name})
  endif()
endforeach()

set(MINMAX_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has Debian's packages")
foreach(label command study release)
  file(GLOB scripts CONFIGURE_DEPENDS test/${label}/test_*.py)
  foreach(file IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name "${file}")
    minmax_add_test(${label}-${name} ${label} ${MINMAX_PYTHON} -m pytest -q -p no:cacheprovider
                    "${file}")
  endforeach()
endforeach()
