# SPDX-License-Identifier: GPL-2.0-only
# What `cmake --install` and `cpack` deliver.

include(CMakePackageConfigHelpers)
set(package_destination ${CMAKE_INSTALL_LIBDIR}/cmake/minmax-tree)

install(TARGETS minmax-tree EXPORT minmax-tree-targets)
install(TARGETS minmax-tree-command)
install(FILES ${minmax_public_headers} ${PROJECT_BINARY_DIR}/include/ns3/minmax-tree-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(DIRECTORY utils/study/ DESTINATION ${minmax_study_destination}
        PATTERN __pycache__ EXCLUDE PATTERN ".*" EXCLUDE)
install(DIRECTORY samples studies examples DESTINATION ${CMAKE_INSTALL_DATADIR}/minmax-tree OPTIONAL
        PATTERN CMakeLists.txt EXCLUDE PATTERN wscript EXCLUDE)
file(GLOB dissectors utils/*.lua utils/*/*.lua)
install(FILES ${dissectors} DESTINATION ${CMAKE_INSTALL_DATADIR}/minmax-tree)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES README.md CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY doc/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/doc OPTIONAL PATTERN __pycache__ EXCLUDE)

install(EXPORT minmax-tree-targets NAMESPACE minmax-tree:: DESTINATION ${package_destination})
write_basic_package_version_file(minmax-tree-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/minmax-tree-config.cmake
              ${PROJECT_BINARY_DIR}/minmax-tree-config-version.cmake
        DESTINATION ${package_destination})

# Paths are relative to the file itself, so that `cmake --install --prefix` and the .deb agree.
file(RELATIVE_PATH pkgconfig_includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(TRANSFORM minmax_ns3_modules PREPEND ns3- OUTPUT_VARIABLE pkgconfig_requires)
list(JOIN pkgconfig_requires " " pkgconfig_requires)
configure_file(${CMAKE_CURRENT_LIST_DIR}/minmax-tree.pc.in minmax-tree.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/minmax-tree.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The minmax-tree project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "An ns-3 module and a command that build the multicast tree whose heaviest arc\n\
is as light as possible, by distributed protocols or centrally.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Beside the shared libraries: what a script needs to compile, and what a study needs to run.
file(STRINGS ${PROJECT_SOURCE_DIR}/utils/packages/use.txt depends REGEX "^[^#]")
file(GLOB study_lists ${PROJECT_SOURCE_DIR}/utils/study/packages.txt)
foreach(file IN LISTS study_lists)
  file(STRINGS "${file}" study_depends REGEX "^[^#]")
endforeach()
list(APPEND depends ${study_depends})
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
include(CPack)
