# SPDX-License-Identifier: GPL-2.0-only
"""A study, and the runs that it asks for."""

import hashlib
import itertools
import re
import shlex
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

Options = dict[str, str]

# The program takes this value as "the option was not given".
UNSET = "None"

# These may be given several times. Their values are kept as one text, quoted as in a shell.
REPEATABLE = ("fail", "join", "leave")


@dataclass(frozen=True)
class Input:
    """A file as it was when the study started."""

    path: Path
    content: bytes

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def copy(self) -> str:
        """Where runs find it. That is the same on every machine, so results are too."""
        return f"inputs/{self.digest[:16]}/{self.path.name}"


@dataclass(frozen=True)
class Run:
    """One case with one seed."""

    command: str
    case: Options  # The swept options.
    options: Options  # All of them.
    seed: int
    topology: Input | None

    def arguments(self, use_copy: bool = True) -> list[str]:
        options = dict(self.options)
        if self.topology:
            options["topology"] = self.topology.copy if use_copy else str(self.topology.path)
        words = [f"--{name}={value}" for name, text in options.items() if text != UNSET
                 for value in (shlex.split(text) if name in REPEATABLE else [text])]
        return [self.command, *words, f"--RngRun={self.seed}", "--json"]

    def reproduction(self, program: str) -> str:
        """The shell command that makes this run again, from any folder."""
        return shlex.join([program, *self.arguments(use_copy=False)])


@dataclass(frozen=True)
class Study:
    """What a study file says."""

    path: Path
    text: str
    title: str
    command: str
    seeds: int
    timeout: float
    options: Options
    sweep: dict[str, list[str]]
    exclusions: list[dict[str, list[str]]]
    inputs: dict[str, Input]  # By the value of `topology`.

    @cached_property
    def cases(self) -> list[Options]:
        every = (dict(zip(self.sweep, row)) for row in itertools.product(*self.sweep.values()))
        return [case for case in every if not self._is_excluded(self.options | case)]

    @cached_property
    def runs(self) -> list[Run]:
        """Case by case. Every case has the same seeds, and a seed fixes the network."""
        runs = []
        for case in self.cases:
            options = self.options | case
            topology = self.inputs.get(options.get("topology", UNSET))
            runs += [Run(self.command, case, options, seed, topology)
                     for seed in range(1, self.seeds + 1)]
        return runs

    def _is_excluded(self, options: Options) -> bool:
        return any(all(options[name] in values for name, values in exclusion.items())
                   for exclusion in self.exclusions)


def locate(path: Path, text: str, key: str) -> str:
    """Name the file, and the first line that sets the key or opens its table."""
    pattern = rf"""^[ \t]*\[*["']?{re.escape(key)}["']?[ \t]*[=\]]"""
    match = re.search(pattern, text, re.MULTILINE)
    line = text.count("\n", 0, match.start()) + 1 if match else None
    return f"{path}:{line}" if line else str(path)


def describe(case: Options) -> str:
    return ", ".join(f"{name} = {value}" for name, value in case.items())
