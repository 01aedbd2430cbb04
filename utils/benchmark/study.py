#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Times a study on one core and on two, beside a bare loop over the same runs.

These are wall times, with the driver's checks and its report, so the machine must be idle.
The processor times beside them depend less on that. A virtual machine's speed also drifts by more
than the driver costs, so the three take turns, and the best time of each counts.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

LEAST_GAIN = 1.7
MOST_OVERHEAD = 0.10


class Seconds(NamedTuple):
    wall: float
    processor: float


def read_clocks() -> Seconds:
    return Seconds(time.monotonic(), os.times().children_user + os.times().children_system)


def measure(commands: list[list[str]], cores: list[int]) -> Seconds:
    start = read_clocks()
    for command in commands:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL,
                       preexec_fn=lambda: os.sched_setaffinity(0, cores))
    end = read_clocks()
    return Seconds(end.wall - start.wall, end.processor - start.processor)


def simulations(program: str, nodes: int, seeds: int) -> list[list[str]]:
    # The cost of probe hardly varies from seed to seed, so both cores finish together.
    return [[program, "simulate", "--generate=geometric", f"--nodes={nodes}", "--protocol=probe",
             f"--RngRun={seed}", "--json"] for seed in range(1, seeds + 1)]


def calibrate(program: str, core: int) -> int:
    """Find the size at which a run takes a second."""
    nodes = 2000
    for _ in range(2):
        seconds = measure(simulations(program, nodes, 2), [core]).processor / 2
        nodes = max(10, round(nodes / seconds ** 0.85))
    return nodes


def time_study(program: str, nodes: int, runs: int, cores: list[int]) -> Seconds:
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.toml")
        study.write_text(f'command = "simulate"\nseeds = {runs}\n'
                         f'[options]\ngenerate = "geometric"\nprotocol = "probe"\nnodes = {nodes}')
        return measure([[program, "study", str(study), f"--out={folder}/out"]], cores)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", required=True)
    parser.add_argument("--runs", type=int, default=60)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--nodes", type=int, help="by default, what makes a run take a second")
    arguments = parser.parse_args()
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2 or min(arguments.runs, arguments.repeats) < 1:
        parser.error("this needs two cores and at least one run")
    nodes = arguments.nodes or calibrate(arguments.program, cores[0])

    turns = [(measure(simulations(arguments.program, nodes, arguments.runs), cores[:1]),
              time_study(arguments.program, nodes, arguments.runs, cores[:1]),
              time_study(arguments.program, nodes, arguments.runs, cores))
             for _ in range(arguments.repeats)]
    bare, one, two = (min(turn[index] for turn in turns) for index in range(3))
    print(f"{arguments.runs} runs of {nodes} nodes, {bare.processor / arguments.runs:.2f} s each")
    for name, seconds in (("bare loop", bare), ("study, one core", one), ("study, two cores", two)):
        print(f"{name:17}{seconds.wall:7.1f} s wall{seconds.processor:7.1f} s processor")
    overhead, gain = one.wall / bare.wall - 1, one.wall / two.wall
    print(f"the driver adds {overhead:.1%} (target: under {MOST_OVERHEAD:.0%})")
    print(f"two cores give {gain:.2f} times the rate (target: at least {LEAST_GAIN})")
    return 0 if overhead < MOST_OVERHEAD and gain >= LEAST_GAIN else 1


if __name__ == "__main__":
    sys.exit(main())
