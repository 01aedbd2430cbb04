# SPDX-License-Identifier: GPL-2.0-only
"""Measure lifetimes on 100 random nodes, and fail if one of the module's claims does not hold."""

import argparse
import functools
import math
import statistics
import sys
from typing import Callable, Iterator

from runs import Result, list_seeds, make_parser, run_command, run_each
NETWORK = ("--generate=geometric", "--side=200", "--range=50", "--exponent=2", "--nodes=100")
SOME = "--destinations=random:20"
PROBE = "--protocol=probe"
FAST = "--fast-forward=on"
BY_LIFETIME = "--baseline-weight=lifetime"
BASELINES = ("spt", "mip", "mst", "steiner")
RADIATED = ("--ns3::minmax::EnergyMeter::ChargeControl=true",)
FIRST_ORDER = ("--energy=first-order", "--battery=0.25:0.75")
# What is charged, the gain that --rebuild=auto must bring, and that of its worst seed.
CHARGES: dict[str, tuple[tuple[str, ...], float, float]] = {
    "radiated, control too": (RADIATED, 2.2, 0),
    "first-order": (FIRST_ORDER, 1.25, 0.98),
    "first-order, asleep": ((*FIRST_ORDER, "--sleep"), 1.45, 0),
}


@functools.cache
def run(program: str, seed: int, *options: str) -> Result:
    """Run once, and hold every node's accounts against its battery."""
    command = ["lifetime", *NETWORK, f"--RngRun={seed}", *options]
    result = run_command(program, *command)
    if result["status"] == "failed" or result["unreachable"]:
        sys.exit(f"{' '.join(command)}: {result.get('reason', 'a destination is unreachable')}")
    for node in result.pop("energy"):
        if not math.isclose(node["spent_j"] + node["left_j"], node["battery_j"], rel_tol=1e-9):
            sys.exit(f"{' '.join(command)}: energy is not conserved at {node}")
    if (result["first_death_s"] or 0) > (result.get("lifetime_bound_s") or math.inf):
        sys.exit(f"{' '.join(command)}: the run outlasts its bound")
    return result


def list_deaths(results: list[Result]) -> list[float]:
    return [result["first_death_s"] for result in results]


def compare(times: list[float], others: list[float]) -> tuple[float, float, str]:
    """Return the ratio of the means, the least seed's ratio, and both with the greatest."""
    ratios = [time / max(other, 1) for time, other in zip(times, others)]
    mean = sum(times) / sum(others)
    return mean, min(ratios), f"{mean:.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


class Bench:
    """Each method prints one table, and yields the claims that it has found to be false."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.seeds = list_seeds(arguments, 30)

    def sweep(self, options: Callable[[int], tuple[str, ...]]) -> list[Result]:
        program = self.arguments.program
        return run_each(self.arguments, lambda seed: run(program, seed, *options(seed)), self.seeds)

    def each(self, *options: str) -> list[Result]:
        return self.sweep(lambda _: options)

    def trees(self) -> Iterator[str]:
        for members in (SOME, "--destinations=all"):
            best = self.each(members, FAST, PROBE)
            deaths = list_deaths(best)
            error = max(abs(one["first_death_s"] - 1 / one["bottleneck"]) for one in best)
            print(
                f"{members}: min-max lasts {statistics.mean(deaths):.0f} s "
                f"({min(deaths):.0f} to {max(deaths):.0f}), at most {error:.3f} s off 1/bottleneck"
            )
            if error > 1:
                yield "the first death is within one interval of 1 / bottleneck"
            cases = [(tree, weight) for tree in BASELINES for weight in ("power", "lifetime")]
            for tree, weight in [*cases, ("flood", "power")]:
                options = (members, FAST, f"--tree={tree}", f"--baseline-weight={weight}")
                others = list_deaths(self.each(*options))
                print(f"  {tree:8} by {weight:8} {compare(others, deaths)[2]} of that")
                if any(other > death + 1 for other, death in zip(others, deaths)):
                    yield f"{tree} never outlives the min-max tree"

    def periods(self) -> Iterator[str]:
        print("lifetime over that without rebuilds, by period as a share of the latter")
        charges: dict[str, tuple[str, ...]] = {"radiated data": ()}
        charges.update((name, row[0]) for name, row in CHARGES.items())
        for name, charge in charges.items():
            options = (SOME, FAST, PROBE, *charge)
            once = dict(zip(self.seeds, list_deaths(self.each(*options))))
            for share in (0.5, 0.2, 0.1):
                again = self.sweep(lambda seed: (*options, f"--rebuild={share * once[seed]}"))
                print(f"  {name}, {share}: {compare(list_deaths(again), [*once.values()])[2]}")
                if min(result["delivery_ratio"] for result in again) < 1:
                    yield "a change-over drops no data"

    def auto(self) -> Iterator[str]:
        for name, (charge, wanted, wanted_of_each) in CHARGES.items():
            once = self.each(SOME, FAST, PROBE, *charge)
            again = self.each(SOME, FAST, PROBE, *charge, "--rebuild=auto", "--bound")
            gain, least, gains = compare(list_deaths(again), list_deaths(once))
            bounds = [result["lifetime_bound_s"] for result in again]
            print(
                f"{name}: built once {statistics.mean(list_deaths(once)):.0f} s; --rebuild=auto "
                f"gains {gains} with {statistics.mean(one['trees'] for one in again):.1f} trees, "
                f"and gets to {compare(list_deaths(again), bounds)[2]} of the bound"
            )
            if gain < wanted or least < wanted_of_each:
                yield f"{name}: --rebuild=auto gains {wanted}, and no seed under {wanted_of_each}"
            if min(result["delivery_ratio"] for result in again) < 0.999:
                yield f"{name}: rebuilds drop no data"

    def baselines(self) -> Iterator[str]:
        print("with the same weights and --rebuild=auto, as a share of the min-max tree's lifetime")
        for name, (charge, _, _) in CHARGES.items():
            options = (SOME, FAST, PROBE, *charge, "--rebuild=auto")
            deaths = list_deaths(self.each(*options, "--bound"))
            for tree in BASELINES:
                others = list_deaths(self.each(*options, f"--tree={tree}", BY_LIFETIME))
                print(f"  {name}, {tree}: {compare(others, deaths)[2]}")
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
    parts = ["trees", "periods", "auto", "baselines", "wifi", "beams"]
    parser = make_parser(__doc__)
    parser.add_argument("--part", action="append", choices=parts, help="default: all")
    arguments = parser.parse_args()
    bench = Bench(arguments)
    missed = [claim for part in arguments.part or parts for claim in getattr(bench, part)()]
    for claim in missed:
        print(f"MISSED: {claim}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
