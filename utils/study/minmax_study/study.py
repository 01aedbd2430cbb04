# SPDX-License-Identifier: GPL-2.0-only
"""A study, and the runs that it asks for."""

import hashlib
import itertools
import shlex
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

Options = dict[str, str]

# The program takes this value as "the option was not given".
UNSET = "None"

# These may be given several times. Their values are kept as one text, quoted as in a shell.
REPEATABLE = ("fail", "join", "leave")

# The one axis that is no swept option, and the one quantity that is no single number of a run.
TIME, LIVING = "time", "living"

# It fits a column of both ACM's and IEEE's layouts.
COLUMN_MM = 84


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
class Figure:
    """What a figure is asked to show. The report chooses whatever is left open."""

    name: str
    quantity: str
    axis: str | None = None
    lines: list[str] | None = None
    only: dict[str, list[str]] = field(default_factory=dict)
    reference: Options = field(default_factory=dict)  # If given, the figure shows ratios to it.
    scales: dict[str, str] = field(default_factory=dict)  # By "x" and "y".
    labels: dict[str, str] = field(default_factory=dict)  # By "x", "y" and "title".
    value_labels: dict[str, str] = field(default_factory=dict)
    width_mm: float = COLUMN_MM
    height_mm: float | None = None
    place: str = ""  # Its file and line.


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
    reference: Options
    figures: list[Figure]

    def list_values(self, name: str) -> list[str]:
        """Those of a swept option, which [quick] may have fixed at one."""
        return self.sweep.get(name) or [self.options[name]]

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


def describe(case: Options) -> str:
    return ", ".join(f"{name} = {value}" for name, value in case.items())
