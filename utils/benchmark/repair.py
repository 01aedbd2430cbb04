# SPDX-License-Identifier: GPL-2.0-only
"""What a death costs, how soon the first tree stands, and how the work grows with the network."""

import argparse
import math
import random
import tempfile
from collections import Counter
from pathlib import Path

from runs import Result, describe, list_seeds, make_parser, run_command, run_each


def count_control(result: Result) -> int:
    """Return all frames but keep-alives."""
    by_type = result["messages"]["by_type"]
    return int(sum(by_type.values()) - by_type.get("keep-alive", 0))


def measure_deaths(options: argparse.Namespace) -> None:
    """Take the frames from the difference of two runs, and not from the repair's own record."""
    for nodes in options.nodes:

        def kill_relay(seed: int) -> tuple[int, Result]:
            network = ["simulate", "--generate=geometric", f"--nodes={nodes}", f"--RngRun={seed}",
                       f"--destinations={options.destinations}", "--protocol=probe"]
            intact = run_command(options.program, *network, "--until=1")
            relays = sorted({arc["parent"] for arc in intact["tree"]} - {intact["source"]})
            draw = random.Random(seed)
            moment = math.ceil(intact["finished_s"]) + 2 + draw.random()
            death = f"--fail={draw.choice(relays)}@{moment}"
            repaired = run_command(options.program, *network, death)
            if repaired["status"] not in ("optimal", "partial"):
                raise SystemExit(f"seed {seed}: {repaired['reason']}")
            return count_control(repaired) - count_control(intact), repaired

        runs = run_each(options, kill_relay, list_seeds(options, 20))
        print(f"a relay of {nodes} dies, {len(runs)} seeds")
        print(f"  frames beyond keep-alives: {describe([frames for frames, _ in runs])}")
        repairs = [repaired["repairs"][0] for _, repaired in runs if repaired.get("repairs")]
        if repairs:
            print(f"  seconds: {describe([repair['duration_s'] for repair in repairs])}")
            print(f"  remedies: {dict(Counter(repair['remedy'] for repair in repairs))}")


def measure_start(options: argparse.Namespace) -> None:
    for link in ("lr-wpan", "wifi"):
        network = ["simulate", "--generate=geometric", "--nodes=100", f"--link={link}"]
        runs = run_each(
            options,
            lambda seed: run_command(
                options.program, *network, "--protocol=probe", f"--RngRun={seed}"),
            list_seeds(options, 10))
        found = [100 * run["discovered_arcs"] / run["topology_arcs"] for run in runs]
        print(f"the first tree of 100 nodes on {link}, {len(runs)} seeds")
        print(f"  seconds: {describe([run['finished_s'] for run in runs])}")
        print(f"  frames a node: {describe([count_control(run) / 100 for run in runs])}")
        print(f"  per cent of the arcs: {describe(found)}", flush=True)


def write_ring(path: Path, nodes: int, seed: int) -> None:
    """Write a directed ring with three more random one-way arcs from each node."""
    draw = random.Random(seed)
    pairs = {(node, (node + 1) % nodes) for node in range(nodes)}
    for tail in range(nodes):
        for _ in range(3):
            head = tail
            while head == tail or {(tail, head), (head, tail)} & pairs:
                head = draw.randrange(nodes)
            pairs.add((tail, head))
    rows = [f"{tail},{head},{draw.random()}\n" for tail, head in sorted(pairs)]
    path.write_text("source,target,weight\n" + "".join(rows))


def measure_growth(options: argparse.Namespace) -> None:
    seeds = list_seeds(options, 3)
    for protocol in ("probe", "search-grow"):
        simulate = [options.program, "simulate", f"--protocol={protocol}"]
        seconds = [
            sum(run_command(*simulate, "--generate=complete", f"--nodes={nodes}",
                            f"--RngRun={seed}")["cpu_s"] for seed in seeds) / len(seeds)
            for nodes in (100, 400)
        ]
        print(f"{protocol}, {len(seeds)} seeds")
        print(f"  complete: {seconds[0]:.3f} processor seconds at 100 nodes and {seconds[1]:.3f} "
              f"at 400, {seconds[1] / seconds[0]:.1f} times as long")
        frames = Counter[int]()
        with tempfile.TemporaryDirectory() as folder:
            ring = Path(folder) / "ring.csv"
            for nodes in (100, 1000):
                for seed in seeds:
                    write_ring(ring, nodes, seed)
                    result = run_command(*simulate, f"--topology={ring}")
                    if result["status"] != "optimal" or result["discovered_arcs"] != 4 * nodes:
                        raise SystemExit(f"the ring of {nodes} nodes, seed {seed}, lacks arcs")
                    frames[nodes] += count_control(result) // len(seeds)
        print(f"  one-way ring: {frames[100]} frames at 100 nodes and {frames[1000]} at 1,000, "
              f"{frames[1000] / frames[100]:.1f} times as many", flush=True)


def main() -> None:
    parts = {"deaths": measure_deaths, "start": measure_start, "growth": measure_growth}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--nodes", nargs="+", type=int, default=[1000, 10000], help="for deaths")
    parser.add_argument("--destinations", default="all", help="for deaths")
    options = parser.parse_args()
    for part in options.parts:
        parts[part](options)


if __name__ == "__main__":
    main()
