# SPDX-License-Identifier: GPL-2.0-only
"""The benchmarks that count, run small and called as utils/benchmark.sh calls them."""

import subprocess
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[2] / "utils/benchmark"


def run_benchmark(minmax, name, *arguments):
    command = [sys.executable, FOLDER / name, f"--program={minmax.path}", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", sorted(
    path.name for path in FOLDER.glob("*.py") if "__main__" in path.read_text()))
def test_each_takes_the_program(minmax, name):
    assert "--program" in run_benchmark(minmax, name, "--help")


def test_robustness_judges_each_case(minmax):
    printed = run_benchmark(minmax, "robustness.py", "--nodes=12", "--seeds=2")
    for case in ("loss-10", "loss-30", "wifi", "lr-wpan"):
        assert f"{case}: 2 runs, 2 optimal and reaching all, 0 failed, 0 wrong" in printed
    assert "failure: 4 runs" in printed


def test_lifetime_holds_its_claims(minmax):
    printed = run_benchmark(minmax, "lifetime.py", "--part=trees", "--seeds=1")
    assert printed.count("of that") == 18


def test_repair_counts_a_death(minmax):
    printed = run_benchmark(minmax, "repair.py", "--parts=deaths", "--nodes=60", "--seeds=2")
    assert "frames beyond keep-alives: mean" in printed and "'graft'" in printed


def test_movement_compares_with_a_flood(minmax):
    printed = run_benchmark(minmax, "movement.py", "--parts=speeds", "--speeds=5", "--seeds=1",
                            "--link=ideal", "--protocols=probe")
    assert "radiated energy: 0.0" in printed or "radiated energy: 0.1" in printed
