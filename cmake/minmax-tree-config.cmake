# SPDX-License-Identifier: GPL-2.0-only
# find_package(minmax-tree) gives the target minmax-tree::minmax-tree, which brings ns-3 along.

include(CMakeFindDependencyMacro)
find_dependency(ns3)
find_dependency(Boost)
include("${CMAKE_CURRENT_LIST_DIR}/minmax-tree-targets.cmake")
