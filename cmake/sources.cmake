# SPDX-License-Identifier: GPL-2.0-only
# The module's files, for both kinds of build.

get_filename_component(minmax_root ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)

file(GLOB_RECURSE minmax_sources CONFIGURE_DEPENDS ${minmax_root}/model/*.cc
     ${minmax_root}/helper/*.cc)
file(GLOB_RECURSE minmax_headers CONFIGURE_DEPENDS ${minmax_root}/model/*.h
     ${minmax_root}/helper/*.h)
file(GLOB minmax_test_sources CONFIGURE_DEPENDS ${minmax_root}/test/*.cc)

set(minmax_public_list ${CMAKE_CURRENT_LIST_DIR}/public-headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${minmax_public_list})
file(STRINGS ${minmax_public_list} minmax_public_names REGEX "^[^#]")

set(minmax_public_headers "")
set(minmax_internal_headers "")
foreach(header IN LISTS minmax_headers)
  get_filename_component(name "${header}" NAME)
  if(name IN_LIST minmax_public_names)
    list(APPEND minmax_public_headers "${header}")
  else()
    list(APPEND minmax_internal_headers "${header}")
  endif()
endforeach()

# Offers headers flat under FOLDER/ns3/, as an ns-3 tree does.
function(minmax_link_headers folder)
  file(GLOB stale "${folder}/ns3/*.h")
  list(FILTER stale EXCLUDE REGEX "-module\\.h$")
  if(stale)
    file(REMOVE ${stale})
  endif()
  file(MAKE_DIRECTORY "${folder}/ns3")
  foreach(header IN LISTS ARGN)
    get_filename_component(name "${header}" NAME)
    if(EXISTS "${folder}/ns3/${name}")
      message(FATAL_ERROR "Two headers are called ${name}; ns-3 keeps them all in one folder.")
    endif()
    file(CREATE_LINK "${header}" "${folder}/ns3/${name}" COPY_ON_ERROR SYMBOLIC)
  endforeach()
endfunction()

# Most of a file's compile time goes to ns-3's and Boost's headers, which a folder reads once.
function(minmax_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cc$")
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    get_filename_component(folder "${folder}" NAME)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MINMAX_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()
