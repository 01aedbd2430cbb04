# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.18)
project(minmax-tree VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Min-max multicast trees for ns-3")
include(cmake/standalone.cmake)
