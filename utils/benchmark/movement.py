# SPDX-License-Identifier: GPL-2.0-only
"""Delivery, frames and radiated energy among moving nodes, as shares of a flood's."""

import argparse
import math
from typing import Callable

from runs import Result, describe, list_seeds, make_parser, run_command, run_each

SCENARIO = [
    "lifetime", "--generate=geometric", "--nodes=50", "--side=1500x300", "--range=250",
    "--destinations=random:10", "--interval=0.25", "--packet-size=256", "--until=60",
    "--battery=1000",
]
CHARGE_CONTROL = "--ns3::minmax::EnergyMeter::ChargeControl=true"


def count_frames(result: Result) -> float:
    return float(sum(result["messages"]["by_type"].values()))


def compare(name: str, ours: list[Result], floods: list[Result]) -> None:
    """A flood is charged for its data alone: its batteries pay for nothing else."""
    quantities: dict[str, tuple[Callable[[Result], float], Callable[[Result], float]]] = {
        "delivery": (lambda run: float(run["delivery_ratio"] or 0),) * 2,
        "frames": (count_frames, lambda run: float(run["messages"]["data"])),
        "radiated energy": (
            lambda run: float(run["radiated_j"]),
            lambda run: sum(float(node["transmit_j"]) for node in run["energy"]),
        ),
        "processor time": (lambda run: float(run["cpu_s"]),) * 2,
    }
    print(f"  {name}")
    for quantity, (of_ours, of_flood) in quantities.items():
        pairs = [(of_ours(one), of_flood(flood)) for one, flood in zip(ours, floods)]
        share = sum(one for one, _ in pairs) / (sum(flood for _, flood in pairs) or math.nan)
        each = [one / flood for one, flood in pairs if flood > 0] or [math.nan]
        spread = f"by seed {min(each):.3f} to {max(each):.3f}"
        print(f"    {quantity}: {share:.3f}; {spread}", flush=True)


def measure_speeds(options: argparse.Namespace) -> None:
    seeds = list_seeds(options, 10)
    for speed in options.speeds:

        def run_seeds(*arguments: str) -> list[Result]:
            scenario = [*SCENARIO, f"--link={options.link}", f"--speed={speed}", *arguments]
            return run_each(
                options,
                lambda seed: run_command(options.program, *scenario, f"--RngRun={seed}"),
                seeds)

        floods = run_seeds("--tree=flood")
        delivered = describe([flood["delivery_ratio"] or 0 for flood in floods])
        print(f"{speed} m/s, {len(seeds)} seeds; the flood delivers: {delivered}")
        for protocol in options.protocols:
            compare(protocol, run_seeds(f"--protocol={protocol}", CHARGE_CONTROL), floods)


def measure_fading(options: argparse.Namespace) -> None:
    scenario = ["lifetime", "--generate=geometric", "--nodes=20", "--link=wifi", "--fading=1"]
    runs = run_each(
        options,
        lambda seed: run_command(options.program, *scenario, f"--RngRun={seed}"),
        list_seeds(options, 20))
    delivered = describe([run["delivery_ratio"] or 0 for run in runs])
    print(f"Rayleigh fading, {len(runs)} seeds; delivery: {delivered}")


def main() -> None:
    parts = {"speeds": measure_speeds, "fading": measure_fading}
    parser = make_parser(__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--speeds", nargs="+", type=float, default=[0, 1, 5, 20])
    parser.add_argument("--protocols", nargs="+", default=["probe", "search-grow"])
    parser.add_argument("--link", default="wifi")
    options = parser.parse_args()
    for part in options.parts:
        parts[part](options)


if __name__ == "__main__":
    main()
