# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.18)
project(minmax-tree VERSION 1.0.0 LANGUAGES CXX)
include(cmake/standalone.cmake)
