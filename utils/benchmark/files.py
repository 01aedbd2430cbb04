#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Time `solve` from a file to the answer, beside python3-igraph on the same file.

Times are the CPU seconds of whole processes, the least of a few runs, and memory is the peak
resident size. igraph reads the file in the faster of two ways and finds a minimum spanning
tree, whose heaviest edge must be our bottleneck. The exit status is 1 if a target is missed.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# NCOL is the one edge list with weights that igraph reads in C, but Python can be faster.
IGRAPH_READERS = [
    "graph = igraph.Graph.Read_Ncol(sys.argv[1], weights=True, directed=False)\n"
    "weights = graph.es['weight']\n",
    "words = open(sys.argv[1]).read().split()\n"
    "weights = list(map(float, words[2::3]))\n"
    "del words[2::3]\n"
    "numbers = {name: i for i, name in enumerate(set(words))}\n"
    "ends = map(numbers.__getitem__, words)\n"
    "graph = igraph.Graph(len(numbers), list(zip(ends, ends)))\n",
]
IGRAPH_SCRIPT = """import gc, sys, igraph
gc.disable()
{}print(repr(max(weights[edge] for edge in graph.spanning_tree(weights, return_tree=False))))
"""


@dataclass
class Cost:
    """What a process took, and the file that holds what it printed."""

    seconds: float
    peak_bytes: int
    output: Path


def measure(command: list[str], repeats: int, output: Path) -> Cost:
    # Output goes to a file: a child's peak size starts from ours, which must stay small.
    cost = Cost(math.inf, 0, output)
    for _ in range(repeats):
        with output.open("wb") as file:
            process = subprocess.Popen(command, stdout=file)
            _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"{command[0]} ended with status {process.returncode}")
        cost.seconds = min(cost.seconds, usage.ru_utime + usage.ru_stime)
        cost.peak_bytes = max(cost.peak_bytes, usage.ru_maxrss * 1024)
    return cost


def write_arcs(path: Path, arcs: int, prefix: str) -> None:
    """Write a connected random graph of 20 arcs a node, in no order, each edge in both ways."""
    draw = random.Random(1)
    nodes = arcs // 20
    with path.open("w", encoding="ascii") as file:
        for edge in range(1, arcs // 2 + 1):
            one = edge if edge < nodes else draw.randrange(nodes)
            other = draw.randrange(min(edge, nodes))
            weight = f"{draw.random():.9f}"
            file.write(f"{prefix}{one} {prefix}{other} {weight}\n")
            file.write(f"{prefix}{other} {prefix}{one} {weight}\n")


def write_positions(path: Path, nodes: int, spread: float) -> None:
    """Write positions in ten clusters, each `spread` metres wide, in a square of 10 km."""
    draw = random.Random(1)
    centres = [(draw.uniform(0, 1e4), draw.uniform(0, 1e4)) for _ in range(10)]
    with path.open("w", encoding="ascii") as file:
        file.write("id,x,y\n")
        for node in range(nodes):
            x, y = draw.choice(centres)
            file.write(f"{node},{x + draw.uniform(0, spread)},{y + draw.uniform(0, spread)}\n")


def read_bottleneck(cost: Cost) -> float:
    with cost.output.open(encoding="utf-8") as file:
        return float(json.load(file, object_hook=lambda fields: fields.get("bottleneck")))


def report(label: str, figure: float, target: str, is_met: bool) -> bool:
    print(f"  {label:<34}{figure:8.2f}   target {target}{'' if is_met else '   MISSED'}")
    return is_met


def compare_arcs(solve: list[str], folder: Path, arcs: int, prefix: str, repeats: int) -> bool:
    table = folder / "arcs.txt"
    command = [*solve, f"--topology={table}"]
    write_arcs(table, arcs // 10, prefix)
    small = measure(command, repeats, folder / "small.json")
    write_arcs(table, arcs, prefix)
    ours = measure(command, repeats, folder / "ours.json")
    scripts = [[sys.executable, "-c", IGRAPH_SCRIPT.format(r), str(table)] for r in IGRAPH_READERS]
    peers = [measure(s, repeats, folder / f"peer{i}.txt") for i, s in enumerate(scripts)]
    peer = min(peers, key=lambda cost: cost.seconds)
    if read_bottleneck(ours) != float(peer.output.read_text(encoding="ascii")):
        sys.exit("igraph finds another bottleneck")
    print(f"{arcs} arcs, ids like {prefix}17: {ours.seconds:.2f} s, igraph {peer.seconds:.2f} s")
    speed = peer.seconds / ours.seconds
    size = ours.peak_bytes / arcs
    growth = ours.seconds / small.seconds
    return all(
        [
            report("times as fast as igraph", speed, ">= 4", speed >= 4),
            report("bytes an arc", size, "< 100", size < 100),
            report("time over that of a tenth", growth, "<= 15", growth <= 15),
        ]
    )


def compare_positions(solve: list[str], folder: Path, nodes: int, spread: float) -> bool:
    table = folder / "positions.csv"
    write_positions(table, nodes, spread)
    cost = measure([*solve, f"--topology={table}"], 1, folder / "positions.json")
    print(f"{nodes} positions, clusters {spread:g} m wide, no range: {cost.seconds:.2f} s")
    return report("megabytes", cost.peak_bytes / 1e6, "< 1000", cost.peak_bytes < 1e9)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True)
    parser.add_argument("--arcs", type=int, default=2_000_000)
    parser.add_argument("--positions", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    solve = [args.program, "solve", "--json"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = [compare_arcs(solve, folder, args.arcs, p, args.repeats) for p in ("", "node-")]
        met += [compare_positions(solve, folder, args.positions, spread) for spread in (1e4, 1)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
