# SPDX-License-Identifier: GPL-2.0-only
"""A study's runs beside their outcomes, and the table with one row for each."""

import csv
import io
import math
from dataclasses import dataclass
from typing import Any, Iterable

from .runner import RESULT_STATUSES, Outcome
from .study import Run, Study


@dataclass(frozen=True)
class Record:
    run: Run
    outcome: Outcome

    @property
    def has_result(self) -> bool:
        return self.outcome["status"] in RESULT_STATUSES

    def number(self, name: str) -> float | None:
        """A field that may enter a mean, which those of a failed run may not."""
        fields = self.outcome["fields"]
        # A type of frame that was never sent is not listed.
        value = fields.get(name, 0 if ".by_type." in name else None)
        return value if self.has_result and type(value) in (int, float) else None


def check_batteries(records: list[Record]) -> str | None:
    """Return a caution if cases that share a seed got default batteries of different sizes."""
    first: dict[int, float] = {}
    if all(math.isclose(first.setdefault(record.run.seed, joules), joules, rel_tol=1e-6)
           for record in records if (joules := record.number("default_battery_j"))):
        return None
    return ("The cases have different batteries, since the default ones grow with what a relay "
            "spends. That can cancel the effect of the sweep on lifetime. Set the option battery "
            "to compare the cases on equal joules.")


def check_baselines(records: list[Record]) -> str | None:
    """Return a caution if only one side of a comparison can see the batteries."""
    trees = {record.outcome["fields"].get("tree_kind") for record in records
             if "baseline-weight" not in record.run.options
             and record.outcome["fields"].get("weight") == "lifetime"}
    if "min-max" not in trees or not trees & {"mip", "mst", "spt", "steiner"}:
        return None
    rebuilds = any((record.number("trees") or 0) > 1 for record in records)
    return ("Only the min-max tree sees the batteries here. The baselines weigh transmit power "
            f"alone{', so a rebuild gives them the same tree again' * rebuilds}. Set or sweep the "
            "option baseline-weight; with the value lifetime they compete on equal terms.")


def list_cautions(records: list[Record]) -> list[str]:
    """What makes the study's comparisons unfair."""
    return list(filter(None, (check_batteries(records), check_baselines(records))))


def as_number(text: str) -> float | None:
    try:
        number = float(text)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def format_cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    text = "" if value is None else str(value)
    # Quotes do not stop a spreadsheet from evaluating a formula; a leading apostrophe does.
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and as_number(text) is None
    return "'" + text if is_formula else text


def format_csv(header: list[str], rows: Iterable[list[Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(format_cell, header))
    writer.writerows(map(format_cell, row) for row in rows)
    return text.getvalue().encode(errors="replace")


def list_fields(records: list[Record]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record.outcome["fields"]))


def list_numeric_fields(records: list[Record]) -> list[str]:
    return [name for name in list_fields(records)
            if any(record.number(name) is not None for record in records)]


def repeats_option(record: Record, name: str) -> bool:
    value, given = record.outcome["fields"].get(name), record.run.case[name]
    return value is None or value == as_number(given) or format_cell(value) == format_cell(given)


def format_results(study: Study, records: list[Record], program: str) -> bytes:
    """Nothing here depends on when or where a run was made."""
    fields = [name for name in list_fields(records) if name not in study.sweep
              or not all(repeats_option(record, name) for record in records)]
    taken = {*study.sweep, "seed", "status", "error", "reproduce"}
    header = [*study.sweep, "seed", "status",
              *(f"result.{name}" if name in taken else name for name in fields),
              "error", "reproduce"]
    return format_csv(header, (
        [*record.run.case.values(), record.run.seed, record.outcome["status"],
         *(record.outcome["fields"].get(name, record.number(name)) for name in fields),
         record.outcome["error"], "" if record.has_result else record.run.reproduction(program)]
        for record in records))
