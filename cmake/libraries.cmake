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

if(minmax_missing)
  list(JOIN minmax_missing " " minmax_missing)
  message(FATAL_ERROR "minmax-tree needs libraries that are not installed. On Debian or Ubuntu:\n"
                      "  sudo apt-get install ${minmax_missing}")
endif()

set(minmax_private_libraries ZLIB::ZLIB pugixml::pugixml nlohmann_json::nlohmann_json)
