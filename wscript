# SPDX-License-Identifier: GPL-2.0-only
"""The build under contrib/ of ns-3.35. Later releases read CMakeLists.txt."""

import os
import re

NAME = "minmax-tree"
# The same as in CMakeLists.txt; the last five are for the tests and examples.
NS3_MODULES = [
    "antenna", "core", "energy", "internet", "lr-wpan", "mobility", "network", "point-to-point",
    "propagation", "sixlowpan", "spectrum", "wifi", "aodv", "applications", "olsr", "csma",
    "internet-apps",
]
# A header, the library to link, and the Debian package that has them.
LIBRARIES = [
    ("boost/graph/compressed_sparse_row_graph.hpp", [], "libboost-dev"),
    ("lpsolve/lp_lib.h", ["lpsolve55_pic", "colamd", "dl"], "liblpsolve55-dev"),
    ("nlohmann/json.hpp", [], "nlohmann-json3-dev"),
    ("pugixml.hpp", ["pugixml"], "libpugixml-dev"),
    ("zlib.h", ["z"], "zlib1g-dev"),
]


def configure(conf):
    if conf.path.name != NAME:
        conf.fatal(
            "ns-3 takes a module's name from its folder. Rename it, then configure:\n"
            f"  mv {conf.path.abspath()} {conf.path.parent.abspath()}/{NAME}"
        )
    missing = [
        package
        for header, libraries, package in LIBRARIES
        if not conf.check_cxx(
            header_name=header,
            lib=libraries,
            use="BOOST",
            uselib_store="MINMAX",
            define_name="",
            mandatory=False,
        )
    ]
    if missing:
        conf.fatal(
            f"{NAME} needs libraries that are not installed. On Debian or Ubuntu:\n"
            f"  sudo apt-get install {' '.join(missing)}"
        )


def find_files(bld, patterns):
    return sorted(node.path_from(bld.path) for node in bld.path.ant_glob(patterns))


def write_includes(bld, node, files):
    """Make a file that includes some of ours."""
    node.parent.mkdir()
    paths = (bld.path.find_node(file).path_from(node.parent) for file in files)
    text = "".join(f'#include "{path}"\n' for path in paths)
    if not os.path.exists(node.abspath()) or node.read() != text:
        node.write(text)
    return node


def offer_internal_headers(bld, headers):
    """Return a folder that has them under ns3/, since ns-3 would install all that it copies."""
    folder = bld.path.get_bld().make_node("internal")
    for header in headers:
        write_includes(bld, folder.make_node(["ns3", os.path.basename(header)]), [header])
    return folder


def join_by_folder(bld, sources):
    """Return one source for each folder, which reads ns-3's and Boost's headers only once."""
    folders = {}
    for source in sources:
        folders.setdefault(os.path.basename(os.path.dirname(source)), []).append(source)
    return [
        write_includes(bld, bld.path.get_bld().make_node(["unity", f"{name}.cc"]), files)
        for name, files in folders.items()
    ]


def create_command(bld):
    command = bld.create_ns3_program(NAME, [NAME])
    command.source = join_by_folder(bld, find_files(bld, ["utils/command/*.cc"]))
    version = re.search(f"{NAME} VERSION ([0-9.]+)", bld.path.find_node("CMakeLists.txt").read())[1]
    study = bld.path.find_dir("utils/study").abspath()
    command.defines = [f'MINMAX_VERSION="{version}"', f'MINMAX_INSTALLED_STUDY="{study}"']
    return command


def build(bld):
    public_names = bld.path.find_node("cmake/public-headers.txt").read().splitlines()
    headers = find_files(bld, ["model/**/*.h", "helper/**/*.h"])
    public = [header for header in headers if os.path.basename(header) in public_names]
    internal = offer_internal_headers(bld, [header for header in headers if header not in public])

    module = bld.create_ns3_module(NAME, NS3_MODULES)
    module.source = join_by_folder(bld, find_files(bld, ["model/**/*.cc", "helper/**/*.cc"]))
    tests = bld.create_ns3_module_test_library(NAME)
    tests.source = join_by_folder(bld, find_files(bld, ["test/*.cc"]))
    command = create_command(bld)
    for target in (module, tests, command):
        target.includes = [internal, bld.bldnode]
        target.use.extend(["BOOST", "MINMAX"])

    installed = bld(features="ns3header")
    installed.module = NAME
    installed.source = public

    if bld.env["ENABLE_EXAMPLES"]:
        bld.recurse("examples")
