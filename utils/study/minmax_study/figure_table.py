# SPDX-License-Identifier: GPL-2.0-only
"""Reads the [[figure]] tables of a study file."""

import re
from typing import Any

from .study import COLUMN_MM, LIVING, TIME, Figure
from .study_text import StudyText, suggest

KEYS = ("quantity", "axis", "lines", "only", "reference", "scale", "labels", "size", "name")
SCALES = {"x": ("linear", "log", "even"), "y": ("linear", "log", "zoom")}
WIDTHS_MM = {"column": COLUMN_MM, "page": 174}
SIDES_MM = (40, 1000)


class FigureReader:
    def __init__(self, text: StudyText, table: dict[str, Any], known: dict[str, list[str]]) -> None:
        """`known` has the values of each swept option."""
        self.text, self.table, self.known = text, table, known

    def words(self, table: dict[str, Any], key: str, default: str = "") -> str:
        value = table.get(key, default)
        if not isinstance(value, str):
            self.text.fail(key, f"{key} must be text")
        return value

    def option(self, key: str, name: Any) -> str:
        if not isinstance(name, str) or name not in self.known:
            hint = suggest(str(name), self.known) or f"; swept are: {', '.join(self.known)}"
            self.text.fail(key, f"{key} names {name}, which is not under [sweep]{hint}")
        return name

    def axis(self, quantity: str) -> str | None:
        axis = self.table.get("axis", TIME if quantity == LIVING else None)
        if quantity == LIVING and axis != TIME:
            self.text.fail("axis", f'the axis of {LIVING} is "{TIME}"')
        if axis == TIME and "reference" in self.table:
            self.text.fail("reference", "a curve over time takes no reference")
        return axis if axis in (None, TIME) else self.option("axis", axis)

    def lines(self) -> list[str] | None:
        if "lines" not in self.table:
            return None
        given = self.table["lines"]
        names = [self.option("lines", n) for n in (given if isinstance(given, list) else [given])]
        if len({self.table.get("axis"), *names}) <= len(names):
            self.text.fail("lines", "an option can be the axis or tell lines apart, once")
        return names

    def scales(self) -> dict[str, str]:
        given = self.table.get("scale", {})
        scales = given if isinstance(given, dict) else {"y": given}
        for name, scale in scales.items():
            if scale not in SCALES.get(name, ()):
                self.text.fail("scale", 'scale must be "linear" or "log", or a table such as '
                                        '{x = "log", y = "linear"}, where x may also be "even" '
                                        'and y "zoom"')
        return scales

    def size(self) -> tuple[float, float | None]:
        size = self.table.get("size", "column")
        if isinstance(size, str) and size in WIDTHS_MM:
            return WIDTHS_MM[size], None
        least, most = SIDES_MM
        if not (isinstance(size, list) and len(size) == 2
                and all(type(side) in (int, float) and least <= side <= most for side in size)):
            self.text.fail("size", 'size must be "column", "page" or [width, height], each from '
                                   f"{least} to {most} millimetres")
        return size[0], size[1]

    def name(self, quantity: str, taken: list[str]) -> str:
        usual = re.sub(r"[^\w-]", "-", quantity)
        if usual in taken and "axis" in self.table:
            usual += re.sub(r"[^\w-]", "-", f"-by-{self.table['axis']}")
        name = self.words(self.table, "name", usual)
        if not re.fullmatch(r"[\w-]{1,100}", name):
            self.text.fail("name", "a figure's name has only letters, digits, _ and -")
        # The panels of a figure are numbered in this way.
        if any(re.fullmatch(rf"{re.escape(a)}(-\d+)?", b, re.IGNORECASE)
               for other in taken for a, b in ((name, other), (other, name))):
            self.text.fail("name", f"another figure would have the same file as {name}; give each "
                                   "a name of its own")
        return name

    def figure(self, taken: list[str]) -> Figure:
        text, table = self.text, self.table
        text.check_keys(table, KEYS)
        quantity = self.words(table, "quantity")
        if not quantity:
            text.fail("figure", "a figure needs a quantity")
        labels = text.table(table, "labels")
        text.check_keys(labels, ("x", "y", "title", "values"))
        values = text.table(labels, "values")
        for value in values:
            if not any(value in swept for swept in self.known.values()):
                text.fail("labels", f"no swept option has the value {value}")
        return Figure(self.name(quantity, taken), quantity, self.axis(quantity), self.lines(),
                      text.selection("only", text.table(table, "only"), self.known),
                      text.reference(table, self.known), self.scales(),
                      {key: self.words(labels, key) for key in labels if key != "values"},
                      {value: self.words(values, value) for value in values},
                      *self.size(), text.locate("figure"))


def read_figures(text: StudyText, tables: Any, known: dict[str, list[str]]) -> list[Figure]:
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        text.fail("figure", "each figure must be a table, headed [[figure]]")
    figures: list[Figure] = []
    for number, table in enumerate(tables):
        reader = FigureReader(text.narrow("figure", number), table, known)
        figures.append(reader.figure([figure.name for figure in figures]))
    return figures
