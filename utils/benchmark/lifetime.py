# SPDX-License-Identifier: GPL-2.0-only
"""Measure lifetimes on 100 random nodes, and fail if one of the module's claims does not hold."""

import argparse
import functools
import json
import math
import os
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, Iterator

Result = dict[str, Any]
NETWORK = ("--generate=geometric", "--side=200", "--range=50", "--exponent=2", "--nodes=100")
SOME = "--destinations=random:20"
CHARGES = {
    "radiated, control too": ("--ns3::minmax::EnergyMeter::ChargeControl=true",),
    "first-order": ("--energy=first-order",),
}


@functools.cache
def run(program: str, seed: int, *options: str) -> Result:
    """Run once, and hold every node's accounts against its battery."""
    command = [program, "lifetime", *NETWORK, f"--RngRun={seed}", "--json", *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)}: {done.stderr}")
    result: Result = json.loads(done.stdout)
    for node in result.pop("energy"):
        if not math.isclose(node["spent_j"] + node["left_j"], node["battery_j"], rel_tol=1e-9):
            sys.exit(f"{' '.join(command)}: energy is not conserved at {node}")
    return result


class Bench:
    """Each method prints one table, and yields the claims that it has found to be false."""

    def __init__(self, program: str, seeds: int, jobs: int) -> None:
        self.program = program
        self.seeds = range(1, seeds + 1)
        self.jobs = jobs

    def sweep(self, options: Callable[[int], tuple[str, ...]]) -> list[Result]:
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(lambda seed: run(self.program, seed, *options(seed)), self.seeds))

    def each(self, *options: str) -> list[Result]:
        return self.sweep(lambda _: options)

    def rebuilt(self, share: float, *options: str) -> tuple[float, float, list[Result]]:
        """Rebuild after that share of each seed's lifetime without rebuilds."""
        once = [result["first_death_s"] for result in self.each(SOME, *options)]
        again = self.sweep(lambda seed: (SOME, *options, f"--rebuild={share * once[seed - 1]}"))
        deaths = [result["first_death_s"] for result in again]
        ratios = [death / max(first, 1) for death, first in zip(deaths, once)]
        return sum(deaths) / sum(once), statistics.mean(ratios), again

    def trees(self) -> Iterator[str]:
        for members in (SOME, "--destinations=all"):
            best = self.each(members, "--protocol=search-grow")
            error = max(abs(one["first_death_s"] - 1 / one["bottleneck"]) for one in best)
            mean = statistics.mean(one["first_death_s"] for one in best)
            print(f"{members}: min-max lasts {mean:.0f} s, at most {error:.3f} s off 1/bottleneck")
            if error > 1:
                yield "the first death is within one interval of 1 / bottleneck"
            for tree in ("spt", "mip", "mst", "steiner", "flood"):
                pairs = [
                    (other["first_death_s"], one["first_death_s"])
                    for other, one in zip(self.each(members, f"--tree={tree}"), best)
                ]
                ratio = statistics.mean(other / one for other, one in pairs)
                lead = max(other - one for other, one in pairs)
                print(f"  {tree:8} {ratio:.2f} of that; its greatest lead is {lead:.3f} s")
                if lead > 1:
                    yield f"{tree} never outlives the min-max tree"

    def rebuild(self) -> Iterator[str]:
        for protocol in ("search-grow", "probe"):
            gain, mean_gain, results = self.rebuilt(0.1, f"--protocol={protocol}")
            worst = min(result["delivery_ratio"] for result in results)
            print(
                f"{protocol}: the mean lifetime grows {gain:.2f} times (mean of the ratios "
                f"{mean_gain:.2f}); the least delivery ratio is {worst}"
            )
            if gain < 2:
                yield f"rebuilding with {protocol} doubles the mean lifetime"
            if worst < 1:
                yield "a change-over drops no data"

    def control(self) -> Iterator[str]:
        print("mean lifetime over that without rebuilds, by period as a share of the latter")
        for name, charge in CHARGES.items():
            for protocol in ("search-grow", "probe"):
                gains = [
                    f"{share}: {self.rebuilt(share, f'--protocol={protocol}', *charge)[0]:.2f}"
                    for share in (0.5, 0.2, 0.1, 0.05, 0.02)
                ]
                print(f"  {name}, {protocol}: {', '.join(gains)}")
        yield from ()

    def wifi(self) -> Iterator[str]:
        results = self.each("--link=wifi", "--until=40")
        ratios = [result["delivery_ratio"] for result in results]
        types = [result["messages"]["by_type"] for result in results]
        repairs = sum(kind.get("repair", 0) + kind.get("repair-request", 0) for kind in types)
        share = repairs / sum(kind["data"] for kind in types)
        print(
            f"wifi: mean delivery ratio {statistics.mean(ratios):.4f}, least {min(ratios):.4f}; "
            f"repair adds {100 * share:.1f} % to the data frames"
        )
        if statistics.mean(ratios) < 0.95:
            yield "Wi-Fi delivers 95 %"

    def beams(self) -> Iterator[str]:
        for width in (15, 60, 180):
            options = (f"--beamwidth={width}", "--until=0")
            large = self.each(SOME, *options)
            small = self.each("--nodes=10", "--side=70", *options)
            print(
                f"{width} degrees: "
                f"{100 * statistics.mean(one['beam_bound_gap'] for one in large):.1f} % below the "
                "bound; on 10 nodes "
                f"{100 * statistics.mean(one['beam_optimum_gap'] for one in small):.1f} % below "
                "brute force"
            )
            for one in large + small:
                if one["predicted_first_death_s"] > one["beam_bound_s"] * (1 + 1e-9):
                    yield "no beam tree beats the bound"


def main() -> int:
    parts = ["trees", "rebuild", "control", "wifi", "beams"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True)
    parser.add_argument("--part", action="append", choices=parts, help="default: all")
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    arguments = parser.parse_args()
    bench = Bench(arguments.program, max(arguments.seeds, 1), max(arguments.jobs, 1))
    missed = [claim for part in arguments.part or parts for claim in getattr(bench, part)()]
    for claim in missed:
        print(f"MISSED: {claim}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
