# SPDX-License-Identifier: GPL-2.0-only
"""A study file's text: checks each value, and says on which line a wrong one stands."""

import codecs
import csv
import difflib
import io
import math
import re
import shlex
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterable, NoReturn

from .console import StudyError
from .study import REPEATABLE, Options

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


@dataclass(frozen=True)
class StudyText:
    path: Path
    text: str
    span: tuple[int, int] | None = None  # The table that is being read, if it has namesakes.

    def narrow(self, header: str, number: int) -> "StudyText":
        """Look for keys only in one of the tables with this header."""
        starts = [match.start() for match in
                  re.finditer(rf"^[ \t]*\[\[\s*{header}\s*\]\]", self.text, re.MULTILINE)]
        spans = list(zip(starts, [*starts[1:], len(self.text)]))
        return replace(self, span=spans[number] if number < len(spans) else None)

    def locate(self, key: str) -> str:
        """Name the file, and the first line that sets the key or opens its table."""
        pattern = rf"""^[ \t]*\[*["']?{re.escape(key)}["']?[ \t]*[.=\]]"""
        match = re.compile(pattern, re.MULTILINE).search(self.text, *self.span or ())
        start = match.start() if match else self.span[0] if self.span else None
        line = None if start is None else self.text.count("\n", 0, start) + 1
        return f"{self.path}:{line}" if line else str(self.path)

    def fail(self, key: str, cause: str) -> NoReturn:
        raise StudyError(f"{self.locate(key)}: {cause}")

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

    def selection(self, key: str, table: dict[str, Any],
                  known: dict[str, list[str]]) -> dict[str, list[str]]:
        """A table that picks cases by a value, or a list of values, of each of its options."""
        selection = {name: self.values(name, value if isinstance(value, list) else [value])
                     for name, value in table.items()}
        for name, values in selection.items():
            for value in values:
                if value not in known.get(name, []):
                    case = "case to exclude" if key == "exclude" else "swept case"
                    self.fail(key, f"no {case} has {name} = {value}")
        return selection

    def reference(self, parent: dict[str, Any], known: dict[str, list[str]]) -> Options:
        selection = self.selection("reference", self.table(parent, "reference"), known)
        if any(len(values) > 1 for values in selection.values()):
            self.fail("reference", "a reference has one value for each of its options")
        return {name: value for name, [value] in selection.items()}
