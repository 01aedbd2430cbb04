#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Times a study on one core and on two, beside a bare loop over the same runs.

These are wall times, with the driver's checks and its report, so the machine must be idle.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LEAST_GAIN = 1.7
MOST_OVERHEAD = 0.10


def measure(command: list[str], cores: list[int]) -> float:
    start = time.monotonic()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL,
                   preexec_fn=lambda: os.sched_setaffinity(0, cores))
    return time.monotonic() - start


def simulation(program: str, nodes: int, seed: int) -> list[str]:
    return [program, "simulate", "--generate=geometric", f"--nodes={nodes}", f"--RngRun={seed}",
            "--json"]


def calibrate(program: str, core: int) -> int:
    """Find the size at which a run takes a second. Its cost grows nearly as the size squared."""
    nodes = 500
    for _ in range(3):
        seconds = sum(measure(simulation(program, nodes, seed), [core]) for seed in (1, 2, 3)) / 3
        nodes = max(10, round(nodes / seconds ** 0.55))
    return nodes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default=str(Path(__file__).parents[2] / "build/minmax-tree"))
    parser.add_argument("--runs", type=int, default=60)
    parser.add_argument("--nodes", type=int, help="by default, what makes a run take a second")
    arguments = parser.parse_args()
    cores = sorted(os.sched_getaffinity(0))[:2]
    if len(cores) < 2 or arguments.runs < 1:
        parser.error("this needs two cores and at least one run")
    nodes = arguments.nodes or calibrate(arguments.program, cores[0])

    bare = sum(measure(simulation(arguments.program, nodes, seed), cores[:1])
               for seed in range(1, arguments.runs + 1))
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.toml")
        study.write_text(f'command = "simulate"\nseeds = {arguments.runs}\n'
                         f'options = {{generate = "geometric", nodes = {nodes}}}\n')
        one, two = (measure([arguments.program, "study", str(study), f"--out={folder}/{count}"],
                            cores[:count]) for count in (1, 2))
    print(f"{arguments.runs} runs of {nodes} nodes, {bare / arguments.runs:.2f} s each")
    print(f"bare loop, one core {bare:7.1f} s")
    print(f"study, one core     {one:7.1f} s  adds {one / bare - 1:.1%} "
          f"(target: under {MOST_OVERHEAD:.0%})")
    print(f"study, two cores    {two:7.1f} s  {one / two:.2f} times the rate "
          f"(target: {LEAST_GAIN})")
    return 0 if one / bare - 1 < MOST_OVERHEAD and one / two >= LEAST_GAIN else 1


if __name__ == "__main__":
    sys.exit(main())
