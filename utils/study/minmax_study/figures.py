# SPDX-License-Identifier: GPL-2.0-only
"""Which figures a report has: those of the study file, or else those that its runs call for."""

import math

from .charts import Chart, chart_living, chart_means, chart_survival
from .comparison import choose_reference
from .console import StudyError
from .estimates import AtLeast, Kind
from .metrics import Metric, choose_metrics, list_named_metrics, measure_field
from .results import Record, list_numeric_fields
from .study import LIVING, TIME, Figure, Study
from .study_text import suggest


def find_metric(figure: Figure, records: list[Record]) -> Metric:
    """Only the results tell which fields there are, so a wrong name shows after the runs."""
    named = list_named_metrics(records)
    metric = named.get(figure.quantity) or measure_field(figure.quantity, records)
    is_measured = any(metric.value(record) is not None for record in records)
    # A type of frame that was never sent counts as 0, and so would one that is misspelt.
    is_known = figure.quantity in named or any(figure.quantity in record.outcome["fields"]
                                               for record in records)
    if not (is_measured and is_known) and any(record.has_result for record in records):
        choices = {*named, LIVING, *list_numeric_fields(records)} - {figure.quantity}
        raise StudyError(f"{figure.place}: the runs are stored, but none has a number for "
                         f"{figure.quantity}{suggest(figure.quantity, choices)}")
    if figure.axis == TIME and not metric.awaiting:
        raise StudyError(f"{figure.place}: the runs are stored, but {figure.quantity} is not the "
                         "time of a death or a cut-off, so it has no curve over time")
    return metric


def chart_figure(study: Study, records: list[Record], figure: Figure) -> list[Chart]:
    if figure.quantity == LIVING:
        return chart_living(study, records, figure)
    chart = chart_survival if figure.axis == TIME else chart_means
    return chart(study, records, figure, find_metric(figure, records))


def explain_omission(metric: Metric, records: list[Record], shown: list[Metric]) -> str:
    """Say why a figure of this would show nothing, if that is so."""
    def is_twin(other: Metric) -> bool:
        return other.unit == metric.unit and all(
            math.isclose(other.value(r) or 0, metric.value(r) or 0) for r in records)

    values = [metric.value(record) for record in records if metric.applies(record)]
    if all(isinstance(value, AtLeast) for value in values):
        return f"{metric.label} has no figure, since every run ended before that time."
    if len(values) > 1 and len(set(values)) == 1:
        return f"{metric.label} has no figure, since it is {values[0]:g} in every run."
    twins = [other.label for other in shown if is_twin(other)]
    return f"{metric.label} has no figure, since it equals {twins[0]}." if twins else ""


def chart_lifetimes(study: Study, records: list[Record]) -> tuple[list[list[Chart]], list[str]]:
    """The ratios to the reference, or a note if they are unknown, and the survival curves."""
    survival = chart_figure(study, records, Figure("survival", "lifetime", TIME))
    if not (reference := choose_reference(study)):
        return [survival], []
    ratios = chart_figure(study, records,
                          Figure("relative-lifetime", "lifetime", reference=reference))
    estimates = [each for chart in ratios for each in chart.estimates]
    if any(each.mean != 1 and each.mean >= 0 for each in estimates):
        return [ratios, survival], []
    note = ("The ratios of the lifetimes have no figure, since runs on both sides outlived the "
            "study. Let the runs go on for longer.")
    return [survival], [note] if any(each.kind is Kind.UNKNOWN for each in estimates) else []


def choose_charts(study: Study, records: list[Record]) -> tuple[list[list[Chart]], list[str]]:
    """Return each figure's panels, and notes on the figures that were left out."""
    if study.figures:
        return [chart_figure(study, records, figure) for figure in study.figures], []
    figures, notes = [], []
    shown: list[Metric] = []
    for metric in choose_metrics(study.command, records):
        if note := explain_omission(metric, records, shown):
            notes.append(note)
            continue
        shown.append(metric)
        figures.append(chart_means(study, records, Figure(metric.name, metric.name), metric))
        if metric.name == "lifetime":
            more, omissions = chart_lifetimes(study, records)
            figures += more
            notes += omissions
    # A run that stops at the first death has no more to tell than that one node died.
    outlasting = [r for r in records if r.run.options.get("stop") in ("cut-off", "none-left")]
    if any(record.has_result and len(record.outcome["living"]) > 1 for record in outlasting):
        figures.append(chart_living(study, outlasting, Figure(LIVING, LIVING, TIME)))
    return figures, notes
