# SPDX-License-Identifier: GPL-2.0-only
"""Reads a study's TOML file, and names the mistakes that show without asking the program."""

import math
import tomllib
from pathlib import Path
from typing import Any

from .console import StudyError
from .figure_table import read_figures
from .study import UNSET, Input, Study
from .study_text import StudyText, read_text

COMMANDS = ("simulate", "solve", "lifetime")
QUICK_KEYS = ("seeds", "timeout", "options", "sweep", "exclude")
KEYS = ("version", "title", "command", "quick", "reference", "figure", *QUICK_KEYS)
VERSION = 1
DEFAULT_TIMEOUT = 3600
MOST_RUNS = 1_000_000


class Reader(StudyText):
    """Makes a study of the tables."""

    def exclusions(self, tables: Any, known: dict[str, list[str]]) -> list[dict[str, list[str]]]:
        if not isinstance(tables, list) or not all(isinstance(t, dict) and t for t in tables):
            self.fail("exclude", "exclude must be tables of options, each headed [[exclude]]")
        return [self.selection("exclude", table, known) for table in tables]

    def input(self, name: str) -> Input:
        beside = self.path.parent / name
        path = Path(name) if Path(name).exists() and not beside.exists() else beside
        if path.exists() and not path.is_file():
            self.fail("topology", f"{path} is not a regular file")
        try:
            return Input(path.absolute(), path.read_bytes())
        except OSError as error:
            self.fail("topology", f"cannot read {path}: {error.strerror}")

    def shrink(self, top: dict[str, Any]) -> dict[str, Any]:
        """Lay [quick] over the study."""
        quick = self.table(top, "quick")
        if not quick:
            self.fail("quick", "--quick needs a [quick] table in the study")
        merged = top | quick
        for key, other in (("options", "sweep"), ("sweep", "options")):
            kept = {name: value for name, value in self.table(top, key).items()
                    if name not in self.table(quick, other)}
            merged[key] = kept | self.table(quick, key)
        return merged

    def study(self, is_quick: bool) -> Study:
        try:
            top = tomllib.loads(self.text)
        except (ValueError, RecursionError) as error:
            raise StudyError(f"{self.path}: {error}") from error
        if top.get("version", VERSION) != VERSION:
            self.fail("version", f"this program reads version {VERSION} of study files")
        self.check_keys(top, KEYS)
        self.check_keys(self.table(top, "quick"), QUICK_KEYS)
        # An exclusion may name a value that only the full size has.
        full_sweep = self.table(top, "sweep")
        top = self.shrink(top) if is_quick else top

        if top.get("command") not in COMMANDS:
            self.fail("command", f"command must be one of {', '.join(COMMANDS)}")
        seeds = top.get("seeds")
        if type(seeds) is not int or seeds < 1:
            self.fail("seeds", "seeds must be a whole number, at least 1")
        timeout = top.get("timeout", DEFAULT_TIMEOUT)
        if type(timeout) not in (int, float) or not timeout > 0:
            self.fail("timeout", "timeout must be a number of seconds above 0")
        title = top.get("title", self.path.stem)
        if not isinstance(title, str):
            self.fail("title", "title must be text")

        options = {name: self.value(name, v) for name, v in self.table(top, "options").items()}
        sweep = {name: self.values(name, v) for name, v in self.table(top, "sweep").items()}
        for name in sweep:
            if name in options:
                self.fail(name, f"{name} is under both [options] and [sweep]")
        count = seeds * math.prod(len(values) for values in sweep.values())
        if count > MOST_RUNS:
            self.fail("seeds", f"that is {count:,} runs, and the limit is {MOST_RUNS:,}")
        known = {name: [value] for name, value in options.items()} | sweep
        excludable = known | {name: self.values(name, values) + known.get(name, [])
                              for name, values in full_sweep.items()}
        swept = {name: excludable[name] for name in full_sweep | sweep}
        study = Study(self.path, self.text, title + (" (quick)" if is_quick else ""),
                      top["command"], seeds, timeout, options, sweep,
                      self.exclusions(top.get("exclude", []), excludable),
                      {name: self.input(name) for name in known.get("topology", [])
                       if name != UNSET},
                      self.reference(top, swept), read_figures(self, top.get("figure", []), swept))
        if not study.cases:
            self.fail("exclude", "every case is excluded")
        return study


def read_study(path: Path, is_quick: bool = False) -> Study:
    return Reader(path, read_text(path)).study(is_quick)
