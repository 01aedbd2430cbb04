# SPDX-License-Identifier: GPL-2.0-only
"""Decides what each figure shows: which option is the axis, which the lines, which the panels."""

import bisect
from dataclasses import dataclass, field
from typing import Callable, Iterable

from .estimates import Estimate, estimate_mean
from .metrics import Metric
from .results import Record, as_number
from .study import Study, describe

# Options that leave the network as it is, those best compared in one figure first.
METHODS = ("tree", "protocol", "algorithm", "rebuild", "link", "energy", "loss")
AXIS_LABELS = {
    "nodes": "Network size n (nodes)",
    "loss": "Loss (probability per reception)",
    "range": "Range (m)",
    "side": "Side of the square (m)",
    "exponent": "Path-loss exponent",
    "battery": "Battery (J)",
    "rebuild": "Rebuild period (s; 0 is never)",
    "beamwidth": "Beam width (degrees)",
}
TIME_STEPS = 200


@dataclass
class Series:
    label: str
    style: int  # A value of an option has the same one in every figure.
    points: list[tuple[float, Estimate]]
    is_companion: bool = False
    runs: list[list[list[float]]] = field(default_factory=list)  # Each one's steps over time.


@dataclass
class Chart:
    title: str
    x_label: str
    y_label: str
    series: list[Series]
    categories: list[str] = field(default_factory=list)  # If the axis is not numeric.
    bounds: list[Series] = field(default_factory=list)
    is_over_time: bool = False


def group(records: Iterable[Record], names: list[str]) -> dict[tuple[str, ...], list[Record]]:
    groups: dict[tuple[str, ...], list[Record]] = {}
    for record in records:
        groups.setdefault(tuple(record.run.case[name] for name in names), []).append(record)
    return groups


def list_varied(study: Study) -> list[str]:
    varied = [name for name, values in study.sweep.items() if len(values) > 1]
    return sorted(varied, key=lambda name: METHODS.index(name) if name in METHODS else len(METHODS))


def is_numeric(values: list[str]) -> bool:
    return all(as_number(value) is not None for value in values)


def choose_axis(study: Study) -> str | None:
    varied = list_varied(study)
    numeric = [name for name in ("nodes", "loss", *varied) if name in varied
               and name not in ("source", "destinations") and is_numeric(study.sweep[name])]
    return next(iter(numeric + varied), None)


def split(study: Study, records: list[Record],
          lines: list[str]) -> list[tuple[str, int, list[Record]]]:
    """Group by the option that tells lines apart, if there is one, with labels and styles."""
    if not lines:
        return [(records[0].run.options.get("protocol", ""), 0, records)]
    name = lines[0]
    prefix = "" if name in ("tree", "protocol", "algorithm") else f"{name} = "
    return [(prefix + value, study.sweep[name].index(value), part)
            for (value,), part in group(records, lines).items()]


def estimate_bound(bound: Callable[[float, float], float], records: list[Record]) -> Estimate:
    """The bound's mean over the networks, each taken once."""
    sizes = {r.run.seed: (nodes, arcs) for r in records
             if (nodes := r.number("nodes") or 0) > 1 and (arcs := r.number("arcs")) is not None}
    return estimate_mean(bound(*size) for size in sizes.values())


def chart_metric(study: Study, records: list[Record], metric: Metric) -> list[Chart]:
    axis = choose_axis(study)
    others = [name for name in list_varied(study) if name != axis]
    # A bound belongs to a network, so the lines beside it must share theirs.
    lines = [name for name in others if name in METHODS or not metric.bounds][:1]
    panels = [name for name in others if name not in lines]
    values = study.sweep[axis] if axis else [study.command]
    # A rebuild period of 0 means never, which no scale has a place for.
    is_never = axis == "rebuild" and 0 in map(as_number, values)
    is_scale = is_numeric(values) and axis not in ("source", "destinations") and not is_never

    def trace(part: list[Record],
              estimate: Callable[[list[Record]], Estimate]) -> list[tuple[float, Estimate]]:
        cases = group(part, [axis]) if axis else {(study.command,): part}
        points = [(float(value) if is_scale else values.index(value), estimate(case))
                  for (value,), case in cases.items()]
        return sorted(points, key=lambda point: point[0])

    charts = []
    for key, panel in group(records, panels).items():
        series = []
        for label, style, part in split(study, panel, lines):
            series.append(Series(label, style, trace(part, metric.estimate)))
            if metric.beside:
                points = [point for point in trace(part, metric.beside.estimate) if point[1].used]
                series.append(Series(f"{label} {metric.beside.label}".strip(), style, points, True))
        bounds = [Series(label, style, trace(panel, lambda case: estimate_bound(bound, case)))
                  for style, (label, bound) in enumerate(metric.bounds)]
        charts.append(Chart(describe(dict(zip(panels, key))),
                            AXIS_LABELS.get(axis or "", axis or ""), metric.label,
                            [each for each in series if each.points],
                            [] if is_scale else values, bounds))
    return charts


def find_end(record: Record) -> float:
    last_steps = [time for time, _ in record.outcome["living"][-1:]]
    return max([record.number("ended_s") or 0, *last_steps]) if record.has_result else 0


def list_steps(record: Record, horizon: float) -> list[list[float]]:
    """The living nodes, up to the last time at which their number is known."""
    fields, steps = record.outcome["fields"], record.outcome["living"]
    # If only data costs energy, nobody dies once there is nobody to send it to.
    is_final = fields.get("energy_model") == "transmit-only" and bool(fields.get("none_left_s"))
    return [*steps, [horizon if is_final else find_end(record), steps[-1][1]]]


def average_living(label: str, style: int, records: list[Record], horizon: float) -> Series:
    """The mean ends as soon as one run's number is unknown."""
    runs = [list_steps(r, horizon) for r in records if r.has_result and r.outcome["living"]]
    unknown = [None] * (len(records) - len(runs))
    if not runs:
        return Series(label, style, [(0, estimate_mean(unknown))])
    start, end = max(run[0][0] for run in runs), min(run[-1][0] for run in runs)
    times = sorted({time for run in runs for time, _ in run if start <= time <= end})
    times = times[:-1:1 + len(times) // TIME_STEPS] + times[-1:]
    points = [(time, estimate_mean([
        *(run[bisect.bisect_right(run, time, key=lambda step: step[0]) - 1][1] for run in runs),
        *unknown])) for time in times]
    return Series(label, style, points, runs=runs)


def chart_living(study: Study, records: list[Record]) -> list[Chart]:
    if not any(record.has_result and record.outcome["living"] for record in records):
        return []
    varied = list_varied(study)
    return [Chart(describe(dict(zip(varied[1:], key))), "Time (s)", "Living (nodes)",
                  [average_living(*line, max(map(find_end, panel)))
                   for line in split(study, panel, varied[:1])],
                  is_over_time=True)
            for key, panel in group(records, varied[1:]).items()]
