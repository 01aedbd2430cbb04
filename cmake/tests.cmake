# SPDX-License-Identifier: GPL-2.0-only
# Every test of the standalone build, found by its file's name. Labels: suite, example, command
# and study.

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
  minmax_add_test(example-${name} example ${name})
endforeach()

set(MINMAX_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has Debian's packages")
foreach(label command study)
  file(GLOB scripts CONFIGURE_DEPENDS test/${label}/test_*.py)
  foreach(file IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "\\1" name "${file}")
    minmax_add_test(${label}-${name} ${label} ${MINMAX_PYTHON} -m pytest -q -p no:cacheprovider
                    "${file}")
  endforeach()
endforeach()
