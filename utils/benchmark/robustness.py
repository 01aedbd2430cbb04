# SPDX-License-Identifier: GPL-2.0-only
"""Many seeds under loss, fading and deaths, and on radios, each judged by a second solver."""

import argparse
import csv
import heapq
import json
import math
import os
import random
import statistics
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LINKS = {
    "loss-10": ["--loss=0.1"],
    "loss-30": ["--loss=0.3"],
    "loss-50": ["--loss=0.5"],
    "fading": ["--link=wifi", "--fading=1"],
    "wifi": ["--link=wifi"],
    "lr-wpan": ["--link=lr-wpan"],
}
LONGEST_RUN_SECONDS = 900


@dataclass
class Run:
    """One result, and what the judge makes of it."""

    result: dict[str, Any]
    is_right: bool

    @property
    def has_failed(self) -> bool:
        return bool(self.result["status"] == "failed")

    @property
    def frames(self) -> int:
        return int(self.result["messages"]["construction"])


def find_levels(arcs: list[tuple[str, str, float]], source: str) -> dict[str, float]:
    """Return the least bottleneck of a path to each node that has one."""
    out: dict[str, list[tuple[str, float]]] = {}
    for tail, head, weight in arcs:
        out.setdefault(tail, []).append((head, weight))
    levels: dict[str, float] = {}
    queue = [(-math.inf, source)]
    while queue:
        level, node = heapq.heappop(queue)
        if node not in levels:
            levels[node] = level
            for head, weight in out.get(node, []):
                heapq.heappush(queue, (max(level, weight), head))
    return levels


def is_optimal(arcs: list[tuple[str, str, float]], result: dict[str, Any]) -> bool:
    """Judge a tree for all destinations."""
    tree = [(arc["parent"], arc["child"], arc["weight"]) for arc in result["tree"]]
    best, built = find_levels(arcs, result["source"]), find_levels(tree, result["source"])
    return (
        set(tree) <= set(arcs)
        and len(tree) == len(built) - 1
        and built.keys() == best.keys()
        and max(built.values()) == max(best.values())
        and not any(node in arc[:2] for node in result["dead"] for arc in arcs)
    )


def simulate(command: list[str]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder) / "graph.csv"
        done = subprocess.run(
            [*command, "--json", f"--save-graph={graph}"],
            capture_output=True,
            text=True,
            timeout=LONGEST_RUN_SECONDS,
        )
        if done.returncode not in (0, 2, 3):
            raise SystemExit(f"{' '.join(command)}: exit {done.returncode}: {done.stderr}")
        with graph.open(newline="") as file:
            arcs = [(r["source"], r["target"], float(r["weight"])) for r in csv.DictReader(file)]
    result = json.loads(done.stdout)
    return Run(result, result["status"] != "failed" and is_optimal(arcs, result))


def count_wrong(runs: list[Run]) -> int:
    return sum(not run.is_right and not run.has_failed for run in runs)


def report_link(name: str, runs: list[Run], lossless: list[Run]) -> None:
    pairs = list(zip(runs, lossless))
    complete = sum(run.is_right and run.result["status"] == "optimal" for run in runs)
    same = sum(
        run.is_right and math.isclose(run.result["bottleneck"], calm.result["bottleneck"])
        for run, calm in pairs
    )
    ratios = [run.frames / calm.frames for run, calm in pairs]
    found = sum(run.result["discovered_arcs"] for run in runs)
    existing = sum(run.result["topology_arcs"] for run in runs)
    seconds = statistics.mean(run.result["build_s"] or 0 for run in runs)
    print(
        f"{name}: {len(runs)} runs, {complete} optimal and reaching all, "
        f"{sum(run.has_failed for run in runs)} failed, "
        f"{count_wrong(runs)} wrong, "
        f"{same} with the lossless bottleneck; {100 * found / existing:.3f} % of arcs discovered; "
        f"frames {statistics.mean(ratios):.2f} times the lossless link's, {max(ratios):.2f} at "
        f"most; built in {seconds:.2f} s",
        flush=True,
    )


def report_failures(runs: list[Run]) -> None:
    beheaded = [run for run in runs if run.result["source"] in run.result["dead"]]
    others = [run for run in runs if run.result["source"] not in run.result["dead"]]
    whole = [run for run in others if run.result["discovered_arcs"] == run.result["topology_arcs"]]
    print(
        f"failure: {len(runs)} runs; {sum(run.is_right for run in others)} of {len(others)} "
        f"optimal for the survivors, {len(whole)} with all their arcs; "
        f"{sum(run.has_failed for run in beheaded)} of {len(beheaded)} failed whose source died",
        flush=True,
    )


def draw_death(seed: int, calm: Run) -> str:
    """Kill any node during discovery, during construction or soon after."""
    dice = random.Random(seed)
    moment = dice.uniform(0, 1.5 * calm.result["finished_s"])
    return f"--fail={dice.randrange(calm.result['nodes'])}@{moment}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True)
    parser.add_argument("--protocols", nargs="+", default=["search-grow"])
    parser.add_argument("--cases", nargs="+", choices=[*LINKS, "failure"])
    parser.add_argument("--nodes", type=int, default=100)
    parser.add_argument("--seeds", type=int, default=100, help="failure takes twice as many")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    cases = options.cases or [*LINKS, "failure"]
    wrong = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for protocol in options.protocols:
            print(protocol)
            networks = [
                [options.program, "simulate", "--generate=geometric", f"--nodes={options.nodes}",
                 f"--RngRun={seed + 1}", f"--protocol={protocol}"]
                for seed in range(options.seeds * (2 if "failure" in cases else 1))
            ]
            lossless = list(pool.map(simulate, networks))
            for case in cases:
                if case == "failure":
                    deaths = [draw_death(seed, calm) for seed, calm in enumerate(lossless)]
                    commands = [[*network, death] for network, death in zip(networks, deaths)]
                    runs = list(pool.map(simulate, commands))
                    report_failures(runs)
                else:
                    commands = [network + LINKS[case] for network in networks[: options.seeds]]
                    runs = list(pool.map(simulate, commands))
                    report_link(case, runs, lossless)
                wrong += count_wrong(runs)
    if wrong:
        raise SystemExit(f"{wrong} runs claimed a tree that is not optimal")


if __name__ == "__main__":
    main()
