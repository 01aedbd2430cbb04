# SPDX-License-Identifier: GPL-2.0-only

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(minmax-tree VERSION 1.0.0 LANGUAGES CXX DESCRIPTION "Min-max multicast trees for ns-3")
  include(cmake/standalone.cmake)
  return()
endif()

# Under contrib/ of an ns-3 source tree. ns-3 finds a module's dependencies by reading the text of
# this very file, so they are listed here and nothing else in it may look like one.
set(minmax_ns3_libraries
    ${libantenna}
    ${libcore}
    ${libenergy}
    ${libinternet}
    ${liblr-wpan}
    ${libmobility}
    ${libnetwork}
    ${libpoint-to-point}
    ${libpropagation}
    ${libsixlowpan}
    ${libspectrum}
    ${libwifi}
    # For the tests and examples, which run stock applications and routing beside the tree.
    ${libaodv}
    ${libapplications}
    ${libcsma}
    ${libolsr})
# Named only to enable it, since ns-3's own aodv suite includes it without saying so:
# ${libinternet-apps}
include(cmake/contrib.cmake)
