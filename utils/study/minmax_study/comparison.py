# SPDX-License-Identifier: GPL-2.0-only
"""Which cases a study compares, and their ratios, paired by seed."""

from typing import Iterable

from .estimates import Estimate, estimate_ratio
from .metrics import Metric
from .results import Record
from .study import Options, Study

# Options that leave the network as it is, those best compared in one figure first.
METHODS = ("tree", "protocol", "algorithm", "baseline-weight", "rebuild", "sleep", "radio", "link",
           "energy", "loss")


def group(records: Iterable[Record], names: list[str]) -> dict[tuple[str, ...], list[Record]]:
    groups: dict[tuple[str, ...], list[Record]] = {}
    for record in records:
        groups.setdefault(tuple(record.run.options[name] for name in names), []).append(record)
    return groups


def list_varied(study: Study) -> list[str]:
    varied = [name for name, values in study.sweep.items() if len(values) > 1]
    return sorted(varied, key=lambda name: METHODS.index(name) if name in METHODS else len(METHODS))


def choose_reference(study: Study) -> Options:
    """The study's own, else the min-max tree built once, else the first value of one option."""
    if study.reference:
        return study.reference
    varied = list_varied(study)
    plain = {name: value for name, value in (("tree", "min-max"), ("rebuild", "0"))
             if name in varied and value in study.sweep[name]}
    return plain or {name: study.sweep[name][0] for name in varied[:1]}


class Pairing:
    """Finds for a run the one that differs from it only in the reference's options."""

    def __init__(self, records: list[Record], reference: Options) -> None:
        self.reference = reference
        self._partners = {self._key(record): record for record in records
                          if reference.items() <= record.run.options.items()}

    def compare(self, metric: Metric, records: list[Record]) -> Estimate:
        """The metric's mean over one case's runs, as a multiple of their partners' mean."""
        partners = [self._partners.get(self._key(record)) for record in records]
        pairs = [(metric.value(record), metric.value(partner) if partner else None)
                 for record, partner in zip(records, partners)]
        if partners[0] is records[0]:
            # A run lasts as long as itself, however long that is.
            pairs = [(None, None) if a is None else (float(a), float(a)) for a, _ in pairs]
        return estimate_ratio(pairs)

    def _key(self, record: Record) -> tuple[object, ...]:
        case = record.run.case
        return (record.run.seed, *(case[name] for name in case if name not in self.reference))
