# SPDX-License-Identifier: GPL-2.0-only
"""What the benchmarks that run the command for many seeds share."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, Iterable, Sequence, TypeVar

Result = dict[str, Any]
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--program", required=True)
    parser.add_argument("--seeds", type=int, help="fewer or more than each part's own number")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    return parser


def list_seeds(options: argparse.Namespace, usual: int) -> range:
    return range(options.first_seed, options.first_seed + (options.seeds or usual))


def run_command(program: str, *arguments: str, timeout: float = threading.TIMEOUT_MAX) -> Result:
    """Return the JSON result, with the run's processor seconds as `cpu_s`."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = subprocess.Popen([program, *arguments, "--json"], stdout=output, stderr=errors)
        # Only wait4 gives one child's processor time, and it has no timeout of its own.
        watchdog = threading.Timer(timeout, process.kill)
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            watchdog.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode not in (0, 2, 3):
            raise SystemExit(
                f"{' '.join(arguments)}: exit {process.returncode}: {errors.read().decode()}")
        result: Result = json.load(output)
    result["cpu_s"] = usage.ru_utime + usage.ru_stime
    return result


def run_each(
    options: argparse.Namespace, run: Callable[[Item], Outcome], items: Iterable[Item]
) -> list[Outcome]:
    with ThreadPoolExecutor(options.jobs) as pool:
        return list(pool.map(run, items))


def describe(values: Sequence[float]) -> str:
    """Return the mean, the median and the range."""
    return (
        f"mean {statistics.mean(values):.4g}, median {statistics.median(values):.4g}, "
        f"{min(values):.4g} to {max(values):.4g}"
    )
