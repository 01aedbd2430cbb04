# SPDX-License-Identifier: GPL-2.0-only
"""Compare the tree with SMF, MPL and ODMRP, and fail if a claim of the module does not hold."""

import argparse
import statistics
import sys
from typing import Any, Callable, Iterator

from movement import CHARGE_CONTROL, SCENARIO, count_frames
from runs import Result, list_seeds, make_parser, run_command, run_each

Options = tuple[str, ...]
Columns = dict[str, tuple[Callable[[Result], Any], int]]  # With the digits to show.
RIVALS = ("smf", "mpl", "odmrp")
MOVING = (*SCENARIO, "--link=wifi")
MOTES = (
    "--range=10", "--link=lr-wpan", "--radio=cc2420", "--battery=2500mAh@3V", "--sleep",
    "--destinations=random:10",
)
TREE = ("--protocol=probe",)
WHOLE_RADIO = "--energy=radio"
SMF, MPL, ODMRP = (f"--ns3::minmax::{name}Engine::" for name in ("Smf", "Mpl", "Odmrp"))
# Whoever deploys motes that never move slows the timers down, and shortens the preambles.
SHORT_PREAMBLES = "--ns3::minmax::MinMaxApplication::ChannelCheckInterval=40ms"
FOR_MOTES = {
    "smf": (f"{SMF}HelloInterval=120s",),
    "mpl": (f"{MPL}ControlExpirations=0", f"{MPL}DataExpirations=1"),
    "odmrp": (f"{ODMRP}RefreshInterval=120s",),
}
# Values on both sides of each default that a specification leaves to the deployment.
OTHER_TIMERS = {
    "smf": (f"{SMF}HelloInterval=0.5s", f"{SMF}HelloInterval=2s"),
    "mpl": (f"{MPL}DataImin=5ms", f"{MPL}DataImin=50ms"),
    "odmrp": (f"{ODMRP}RefreshInterval=1.5s", f"{ODMRP}RefreshInterval=6s",
              f"{ODMRP}ForwarderIntervals=5"),
}
MOVING_COLUMNS: Columns = {
    "delivery": (lambda one: one["delivery_ratio"] or 0, 3),
    "delay (ms)": (lambda one: 1000 * (one["mean_delay_s"] or 0), 0),
    "frames": (count_frames, 0),
    "radiated (J)": (lambda one: one["radiated_j"], 1),
    "not idle (J)": (lambda one: one["spent_j"] - one["idle_j"], 0),
    "all (J)": (lambda one: one["spent_j"], 0),
}


def show_deviation(values: list[float], digits: int) -> str:
    spread = f" ± {statistics.stdev(values):.{digits}f}" if len(values) > 1 else ""
    return f"{statistics.mean(values):.{digits}f}{spread}"


def mean_of(field: str, results: list[Result]) -> float:
    return statistics.mean(float(result[field]) for result in results)


class Comparison:
    """Each part prints means and standard deviations, and yields any claims that are false."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments

    def run_seeds(self, *options: str) -> list[Result]:
        return run_each(
            self.arguments,
            lambda seed: run_command(self.arguments.program, *options, f"--RngRun={seed}"),
            list_seeds(self.arguments, 10))

    def tabulate(self, cases: dict[str, Options], columns: Columns) -> dict[str, list[Result]]:
        print(" | ".join(["engine", *columns]))
        results = {}
        for name, options in cases.items():
            results[name] = self.run_seeds(*options)
            cells = [show_deviation(list(map(read, results[name])), digits)
                     for read, digits in columns.values()]
            print(" | ".join([name, *cells]), flush=True)
        return results

    def moving(self) -> Iterator[str]:
        # The energy model changes the tree's weights, but nothing that another engine sends.
        cases: dict[str, Options] = {
            name: (f"--tree={name}", WHOLE_RADIO) for name in ("flood", *RIVALS)}
        slower = "smf, hellos each 2 s"  # As RFC 6130 proposes; it radiates less.
        cases[slower] = (*cases["smf"], f"{SMF}HelloInterval=2s")
        cases["min-max"] = (*TREE, CHARGE_CONTROL)
        cases["min-max, whole radio"] = (*TREE, WHOLE_RADIO)
        cases["min-max at full power"] = (
            *TREE, WHOLE_RADIO, "--weight=distance",
            "--ns3::minmax::MinMaxApplication::PowerMargin=100")
        for speed in self.arguments.speed or [0, 5]:
            print(f"\n{speed:g} m/s")
            results = self.tabulate(
                {name: (*MOVING, f"--speed={speed:g}", *options)
                 for name, options in cases.items()},
                MOVING_COLUMNS)
            delivery = {name: statistics.mean(one["delivery_ratio"] or 0 for one in runs)
                        for name, runs in results.items()}
            for rival in RIVALS:
                if delivery[rival] < 0.85 * delivery["flood"]:
                    yield f"at {speed:g} m/s {rival} delivers 0.85 of what a flood does"
            if delivery["min-max"] < max(delivery[rival] for rival in RIVALS) - 0.04:
                yield f"at {speed:g} m/s the tree delivers within 0.04 of the best rival"
            lowest = min(mean_of("radiated_j", results[rival]) for rival in (*RIVALS, slower))
            share = mean_of("radiated_j", results["min-max"]) / lowest
            print(f"the tree radiates {share:.2f} of what the thriftiest rival does")
            if share > 0.5:
                yield f"at {speed:g} m/s the tree radiates half as much as any rival"

    def timers(self) -> None:
        cases: dict[str, Options] = {}
        for name, others in OTHER_TIMERS.items():
            cases[name] = (f"--tree={name}",)
            cases |= {f"{name}, {one.split('::')[-1]}": (f"--tree={name}", one) for one in others}
        self.tabulate(
            {name: (*MOVING, "--speed=5", WHOLE_RADIO, *options)
             for name, options in cases.items()},
            MOVING_COLUMNS)

    def motes(self) -> Iterator[str]:
        positions = self.arguments.motes
        network = (
            (f"--topology={positions}", "--source=1") if positions
            else ("--generate=geometric", "--nodes=54", "--side=40x30"))
        cases: dict[str, Options] = {name: (f"--tree={name}",) for name in RIVALS}
        for name, timers in FOR_MOTES.items():
            cases[f"{name}, tuned"] = (f"--tree={name}", SHORT_PREAMBLES, *timers)
        rivals = list(cases)
        cases["shortest paths"] = ("--tree=spt",)
        cases["min-max"] = TREE
        print()
        results = self.tabulate(
            {name: ("lifetime", *network, *MOTES, *options) for name, options in cases.items()},
            {"first death (days)": (lambda one: one["first_death_s"] / 86400, 1),
             "delivery": (lambda one: one["delivery_ratio"] or 0, 3),
             "delay (ms)": (lambda one: 1000 * (one["mean_delay_s"] or 0), 0),
             "radio on (%)": (lambda one: 100 * one["radio_on_share"], 1)})
        best = max(mean_of("first_death_s", results[rival]) for rival in rivals)
        gain = mean_of("first_death_s", results["min-max"]) / best
        print(f"the tree lasts {gain:.1f} times as long as the best rival")
        if gain < 3:
            yield "on motes the tree lasts three times as long as any rival"


def main() -> int:
    parser = make_parser(__doc__)
    parser.add_argument("--part", choices=["moving", "motes", "timers"],
                        help="default: the first two; timers tries other defaults for the rivals")
    parser.add_argument("--speed", type=float, action="append", help="default: 0 and 5")
    parser.add_argument("--motes", help="the Intel lab's mote_locs.txt; default: random positions")
    arguments = parser.parse_args()
    comparison = Comparison(arguments)
    if arguments.part == "timers":
        comparison.timers()
        return 0
    missed = [] if arguments.part == "motes" else list(comparison.moving())
    missed += [] if arguments.part == "moving" else list(comparison.motes())
    print("".join(f"MISSED: {claim}\n" for claim in missed), end="")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
