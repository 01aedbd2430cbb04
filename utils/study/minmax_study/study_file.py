# SPDX-License-Identifier: GPL-2.0-only
"""Reads a study's TOML file, and names the mistakes that show without asking the program."""

import codecs
import csv
import difflib
import io
import math
import shlex
import tomllib
from pathlib import Path
from typing import Any, Iterable, NoReturn

from .console import StudyError
from .study import REPEATABLE, UNSET, Input, Study, locate

COMMANDS = ("simulate", "solve", "lifetime")
QUICK_KEYS = ("seeds", "timeout", "options", "sweep", "exclude")
KEYS = ("version", "title", "command", "quick", *QUICK_KEYS)
VERSION = 1
DEFAULT_TIMEOUT = 3600
MOST_RUNS = 1_000_000
MOST_BYTES = 1 << 20

RESERVED = {
    "RngRun": "the study sets it, from 1 to seeds",
    "command": "it belongs at the top of the file",
    "json": "the study sets it",
    **dict.fromkeys(["trace", "save-graph", "report", "draw", "pcap"],
                    "every run would write the same file"),
}


def suggest(word: str, choices: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(choices), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def read_text(path: Path) -> str:
    try:
        with open(path, "rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise StudyError(f"cannot read {path}: {error.strerror}") from error
    if len(content) > MOST_BYTES:
        raise StudyError(f"{path} is larger than 1 MiB, so it is no study file")
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise StudyError(f"{path}:{line}: this is not UTF-8, which TOML must be") from error
    return text.replace("\r\n", "\n").replace("\r", "\n")


class Reader:
    """Checks each value, and says where in the file a wrong one stands."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.text = read_text(path)

    def fail(self, key: str, cause: str) -> NoReturn:
        raise StudyError(f"{locate(self.path, self.text, key)}: {cause}")

    def check_keys(self, table: dict[str, Any], known: tuple[str, ...]) -> None:
        for key in table:
            if key not in known:
                hint = suggest(key, known) or f"; the keys here are {', '.join(known)}"
                self.fail(key, f"unknown key {key}{hint}")

    def table(self, parent: dict[str, Any], key: str) -> dict[str, Any]:
        table = parent.get(key, {})
        if not isinstance(table, dict):
            self.fail(key, f"{key} must be a table, headed [{key}]")
        return table

    def value(self, name: str, value: Any) -> str:
        """Spell an option's value as the program reads it."""
        if name in RESERVED:
            self.fail(name, f"{name} is no option in a study: {RESERVED[name]}")
        if name in REPEATABLE:
            every = value if isinstance(value, list) else [value]
            return shlex.join(self.scalar(name, each) for each in every)
        if name == "destinations" and isinstance(value, list) and value:
            line = io.StringIO()
            csv.writer(line).writerow(self.scalar(name, each) for each in value)
            return line.getvalue().removesuffix("\r\n")
        return self.scalar(name, value)

    def scalar(self, name: str, value: Any) -> str:
        if isinstance(value, list):
            self.fail(name, f"{name} takes one value; a list to try belongs under [sweep]")
        if isinstance(value, bool):
            return str(value).lower()
        is_number = isinstance(value, int) or isinstance(value, float) and math.isfinite(value)
        if not is_number and not (isinstance(value, str) and "\0" not in value):
            self.fail(name, f"{name} must be text, a finite number, true or false")
        return str(value)

    def values(self, name: str, values: Any) -> list[str]:
        if not isinstance(values, list) or not values:
            self.fail(name, f"{name} under [sweep] must be a list of one or more values")
        spelled = [self.value(name, value) for value in values]
        numbers = [value for value in values if isinstance(value, (int, float))]
        if len(set(spelled)) < len(spelled) or len(set(numbers)) < len(numbers):
            self.fail(name, f"{name} lists a value twice")
        return spelled

    def exclusions(self, tables: Any, known: dict[str, list[str]]) -> list[dict[str, list[str]]]:
        if not isinstance(tables, list) or not all(isinstance(t, dict) and t for t in tables):
            self.fail("exclude", "exclude must be tables of options, each headed [[exclude]]")
        exclusions = [{name: self.values(name, value if isinstance(value, list) else [value])
                       for name, value in table.items()} for table in tables]
        for exclusion in exclusions:
            for name, values in exclusion.items():
                for value in values:
                    if value not in known.get(name, []):
                        self.fail("exclude", f"no case to exclude has {name} = {value}")
        return exclusions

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
        study = Study(self.path, self.text, title + (" (quick)" if is_quick else ""),
                      top["command"], seeds, timeout, options, sweep,
                      self.exclusions(top.get("exclude", []), excludable),
                      {name: self.input(name) for name in known.get("topology", [])
                       if name != UNSET})
        if not study.cases:
            self.fail("exclude", "every case is excluded")
        return study


def read_study(path: Path, is_quick: bool = False) -> Study:
    return Reader(path).study(is_quick)
