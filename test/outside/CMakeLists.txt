# SPDX-License-Identifier: GPL-2.0-only
# A user's project, which knows the module only as it is installed.
cmake_minimum_required(VERSION 3.18)
project(first-script LANGUAGES CXX)

find_package(minmax-tree 1.0 REQUIRED)

add_executable(first-script minmax-outside-script.cc)
target_link_libraries(first-script PRIVATE minmax-tree::minmax-tree)
