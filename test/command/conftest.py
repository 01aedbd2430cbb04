# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the command share: a way to run it, and a judge of its results.

    def test_something(minmax):
        result = minmax.judged("simulate", "--generate=gnp", "--nodes=30", schedule=True)
        assert "no such node" in minmax.refusal("solve", "--source=x", ...)
"""

import json
import os
import subprocess
from pathlib import Path

import pytest

pytest.register_assert_rewrite("common", "tree_judge")
import tree_judge  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class Program:
    """The command, run in a folder of the test's own."""

    def __init__(self, folder):
        self.path = str(Path(os.environ.get("MINMAX_TREE", ROOT / "build/minmax-tree")).resolve())
        self.folder = folder

    def write(self, name, content):
        """Make a file from text or bytes, and return its name."""
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def write_arcs(self, arcs, name="arcs.csv"):
        """Make a table from (tail, head, weight), and return the option that names it."""
        tree_judge.write_arcs(self.folder / name, arcs)
        return f"--topology={name}"

    def run(self, *arguments, status=0, timeout=120, **options):
        """Return the finished process, which must have the status, or one of a tuple of them."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        command = [self.path, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=self.folder, timeout=timeout, encoding="utf-8", **options
        )
        assert done.returncode in (status if isinstance(status, tuple) else (status,)), done.stderr
        return done

    def json(self, *arguments, **options):
        """Return the result that --json prints."""
        printed = self.run(*arguments, "--json", **options).stdout
        return json.loads(printed, parse_constant=refuse_constant)

    def refusal(self, *arguments, **options):
        """Return the one line with which the command refuses the arguments."""
        done = self.run(*arguments, status=1, **options)
        assert not done.stdout
        assert len(done.stderr.splitlines()) == 1, done.stderr
        return done.stderr

    def judged(self, *arguments, schedule=False, **options):
        """Return a result that is optimal for its saved graph; `schedule` checks the rounds too."""
        result = self.json(*arguments, "--save-graph=judged.csv", **options)
        arcs = tree_judge.read_arcs(self.folder / "judged.csv")
        tree_judge.judge_tree(arcs, result)
        if schedule:
            tree_judge.judge_schedule(arcs, result)
        return result


@pytest.fixture
def minmax(tmp_path):
    return Program(tmp_path)
