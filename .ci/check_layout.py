# SPDX-License-Identifier: GPL-2.0-only
"""Hold each folder to the layers that it may use, and the build's lists to the files."""

import re
import sys
from pathlib import Path
from typing import Iterator

# The layers of a node, from the bottom up. Each may use those before it, and none the graphs.
NODE = [
    f"model/{name}"
    for name in ("protocol", "link", "energy", "mac", "neighbor", "multicast", "ip", "node")
]
MODEL = {"model/graph", *NODE}
EVERYTHING = MODEL | {"helper", "ns-3", "Boost", "Boost.Graph", "file formats", "zlib"}
MAY_USE: dict[str, set[str]] = {
    "model/graph": {"Boost", "Boost.Graph"},
    "model/protocol": set(),
    "model/link": {"ns-3", "Boost"},
    "model/energy": {"model/link", "ns-3", "Boost"},
    **{name: {*NODE[:rank], "ns-3", "Boost", "zlib"} for rank, name in enumerate(NODE) if rank > 3},
    "model/mac": {*NODE[:3], "ns-3", "Boost", "zlib"},
    "helper": EVERYTHING,
    "examples": EVERYTHING,
    "utils": EVERYTHING,
    "test": EVERYTHING,
}
# Plain structs with no code behind them, in which all layers talk of arcs and points.
VOCABULARY = {"minmax-arc.h"}
SCRIPTS = ("examples/", "test/outside/")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def find_layer(path: Path) -> str | None:
    return next((name for name in MAY_USE if path.is_relative_to(name)), None)


def find_library(include: str) -> str | None:
    if include.startswith("ns3/"):
        return "ns-3"
    if include.startswith("boost/"):
        return "Boost.Graph" if include.startswith("boost/graph/") else "Boost"
    if include == "zlib.h":
        return "zlib"
    return "file formats" if include.startswith(("nlohmann/", "pugixml")) else None


def judge_include(
    path: Path, include: str, files: dict[str, Path], public: set[str]
) -> Iterator[str]:
    layer = find_layer(path)
    name = Path(include).name
    is_script = path.as_posix().startswith(SCRIPTS)
    used = find_layer(files[name]) if name in files else find_library(include)
    if layer and used and used not in MAY_USE[layer] | {layer} and name not in VOCABULARY:
        yield f"{layer} may not use {used} ({name})"
    if name in files and name not in public and (path.name in public or is_script):
        if files[name].parent != path.parent or not is_script:
            yield f"{name} is not in cmake/public-headers.txt"
    if name.endswith("-module.h") and not is_script:
        yield f"only a script may include {name}"


def judge_sources(root: Path, public: set[str]) -> Iterator[str]:
    files: dict[str, Path] = {}
    for folder in ("model", "helper", "examples", "utils", "test"):
        for path in sorted(file.relative_to(root) for file in (root / folder).rglob("*")):
            if path.suffix in (".h", ".cc", ".inc") and files.setdefault(path.name, path) != path:
                yield f"{path}: ns-3 would confuse it with {files[path.name]}"
    for name in sorted(public - files.keys()):
        yield f"cmake/public-headers.txt: there is no {name}"
    for path in files.values():
        lines = (root / path).read_text(encoding="utf-8").splitlines()
        if find_layer(path) is None:
            yield f"{path}: its folder is no layer"
        if not path.name.startswith("minmax-"):
            yield f"{path}: its name must start with minmax-"
        if lines[:1] != ["// SPDX-License-Identifier: GPL-2.0-only"]:
            yield f"{path}:1: the licence line is missing"
        for number, line in enumerate(lines, 1):
            if match := INCLUDE.match(line):
                for fault in judge_include(path, match[1], files, public):
                    yield f"{path}:{number}: {fault}"


def judge_lists(root: Path) -> Iterator[str]:
    """ns-3 reads these lists as text, so they cannot be computed."""
    listed = set(re.findall(r'"(minmax-[^" ]+)', (root / "test/examples-to-run.py").read_text()))
    for name in sorted(listed ^ {path.stem for path in root.glob("examples/*.cc")}):
        yield f"test/examples-to-run.py and examples/ disagree on {name}"
    in_cmake = set(re.findall(r"\{lib([^}]*)\}", (root / "CMakeLists.txt").read_text()))
    waf_list = (root / "wscript").read_text().partition("NS3_MODULES = [")[2].partition("]")[0]
    for name in sorted(in_cmake ^ set(re.findall(r'"([^"]+)"', waf_list))):
        yield f"CMakeLists.txt and wscript disagree on the ns-3 module {name}"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[1]
    lines = (root / "cmake/public-headers.txt").read_text().splitlines()
    public = {line for line in lines if line and not line.startswith("#")}
    faults = [*judge_sources(root, public), *judge_lists(root)]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
