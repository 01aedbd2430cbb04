# SPDX-License-Identifier: GPL-2.0-only
"""Many seeds under loss, fading and deaths, and on radios, each judged by a second solver."""

import csv
import heapq
import math
import random
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from runs import Result, list_seeds, make_parser, run_command, run_each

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

    result: Result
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


def is_optimal(arcs: list[tuple[str, str, float]], result: Result) -> bool:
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
        result = run_command(*command, f"--save-graph={graph}", timeout=LONGEST_RUN_SECONDS)
        with graph.open(newline="") as file:
            arcs = [(r["source"], r["target"], float(r["weight"])) for r in csv.DictReader(file)]
    return Run(result, result["status"] != "failed" and is_optimal(arcs, result))


def count_wrong(runs: list[Run]) -> int:
    return sum(not run.is_right and not run.has_failed for run in runs)


def report_link(name: str, runs: list[Run], lossless: list[Run]) -> None:
    pairs = list(zip(runs, lossless))
    complete = sum(run.is_right and run.result["status"] == "optimal" for run in runs)
    same = sum(
        run.is_right and math.isclose(run.result["bottleneck"], ideal.result["bottleneck"])
        for run, ideal in pairs
    )
    ratios = [run.frames / ideal.frames for run, ideal in pairs]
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
    without_source = [run for run in runs if run.result["source"] in run.result["dead"]]
    others = [run for run in runs if run.result["source"] not in run.result["dead"]]
    whole = [run for run in others if run.result["discovered_arcs"] == run.result["topology_arcs"]]
    print(
        f"failure: {len(runs)} runs; {sum(run.is_right for run in others)} of {len(others)} "
        f"optimal for the survivors, {len(whole)} with all their arcs; "
        f"{sum(run.has_failed for run in without_source)} of {len(without_source)} failed "
        "whose source died",
        flush=True,
    )


def draw_death(seed: int, lossless: Run) -> str:
    """Kill any node during discovery, during construction or soon after."""
    draw = random.Random(seed - 1)
    moment = draw.uniform(0, 1.5 * lossless.result["finished_s"])
    return f"--fail={draw.randrange(lossless.result['nodes'])}@{moment}"


def main() -> None:
    parser = make_parser(__doc__)
    parser.epilog = "The case failure takes twice as many seeds as the others."
    parser.add_argument("--protocols", nargs="+", default=["search-grow"])
    parser.add_argument("--cases", nargs="+", choices=[*LINKS, "failure"])
    parser.add_argument("--nodes", type=int, default=100)
    options = parser.parse_args()
    cases = options.cases or [*LINKS, "failure"]
    link_seeds = list_seeds(options, 100)
    seeds = range(link_seeds.start, link_seeds.stop + len(link_seeds) * ("failure" in cases))
    wrong = 0

    for protocol in options.protocols:
        print(protocol)
        networks = [
            [options.program, "simulate", "--generate=geometric", f"--nodes={options.nodes}",
             f"--RngRun={seed}", f"--protocol={protocol}"]
            for seed in seeds
        ]
        lossless = run_each(options, simulate, networks)
        for case in cases:
            if case == "failure":
                deaths = map(draw_death, seeds, lossless)
                commands = [[*network, death] for network, death in zip(networks, deaths)]
                runs = run_each(options, simulate, commands)
                report_failures(runs)
            else:
                commands = [network + LINKS[case] for network in networks[: len(link_seeds)]]
                runs = run_each(options, simulate, commands)
                report_link(case, runs, lossless)
            wrong += count_wrong(runs)
    if wrong:
        raise SystemExit(f"{wrong} runs claimed a tree that is not optimal")


if __name__ == "__main__":
    main()
