# SPDX-License-Identifier: GPL-2.0-only
"""The table with one row for each case and quantity."""

from typing import Any

from .comparison import Pairing, choose_reference, group
from .metrics import Metric, measure_field
from .results import Record, format_csv, list_numeric_fields
from .study import Study, describe

COLUMNS = ["quantity", "runs", "used", "mean", "low", "high", "outlived", "mean_is",
           "reference", "pairs", "ratio", "ratio_low", "ratio_high", "ratio_is"]


def format_summary(study: Study, records: list[Record], metrics: list[Metric]) -> bytes:
    """Every numeric field under its name, and the report's quantities under their labels."""
    quantities = {name: measure_field(name, records) for name in list_numeric_fields(records)}
    quantities |= {metric.label: metric for metric in metrics}
    pairing = Pairing(records, choose_reference(study))
    rows: list[list[Any]] = []
    for case, runs in group(records, list(study.sweep)).items():
        for name, metric in quantities.items():
            mean, ratio = metric.estimate(runs), pairing.compare(metric, runs)
            compared = [describe(pairing.reference), ratio.used, *ratio.list_numbers(),
                        ratio.name_kind()]
            rows.append([*case, name, mean.runs, mean.used, *mean.list_numbers(), mean.outlived,
                         mean.name_kind(),
                         *(compared if pairing.reference else [None] * len(compared))])
    return format_csv([*study.sweep, *COLUMNS], rows)
