# SPDX-License-Identifier: GPL-2.0-only
# The libraries that the module needs beside ns-3, for both kinds of build.

set(minmax_missing "")

macro(minmax_find package debian_package)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND minmax_missing ${debian_package})
  endif()
endmacro()

# CMake 3.30 dropped its own search for Boost in favour of the package that Boost ships.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)
endif()
minmax_find(Boost libboost-dev)
minmax_find(ZLIB zlib1g-dev)
minmax_find(pugixml libpugixml-dev)
minmax_find(nlohmann_json nlohmann-json3-dev)

# lp_solve has no CMake package. Debian 12 has it only as archives, of which one suits a library.
find_path(MINMAX_LP_SOLVE_INCLUDES lpsolve/lp_lib.h)
find_library(MINMAX_LP_SOLVE NAMES lpsolve55_pic lpsolve55)
find_library(MINMAX_COLAMD colamd)
if(NOT (MINMAX_LP_SOLVE_INCLUDES AND MINMAX_LP_SOLVE AND MINMAX_COLAMD))
  list(APPEND minmax_missing liblpsolve55-dev)
endif()

if(minmax_missing)
  list(JOIN minmax_missing " " minmax_missing)
  message(FATAL_ERROR "minmax-tree needs libraries that are not installed. On Debian or Ubuntu:\n"
                      "  sudo apt-get install ${minmax_missing}")
endif()

include_directories(SYSTEM ${MINMAX_LP_SOLVE_INCLUDES})
# The archive's functions have names such as solve and report, which must not reach users' scripts.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  get_filename_component(minmax_lp_solve_name ${MINMAX_LP_SOLVE} NAME)
  add_link_options(LINKER:--exclude-libs,${minmax_lp_solve_name})
endif()
set(minmax_lp_solve_files ${MINMAX_LP_SOLVE} ${MINMAX_COLAMD} ${CMAKE_DL_LIBS})
set(minmax_private_libraries ZLIB::ZLIB pugixml::pugixml nlohmann_json::nlohmann_json
                             ${minmax_lp_solve_files})
