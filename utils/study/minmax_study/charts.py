# SPDX-License-Identifier: GPL-2.0-only
"""Decides what a figure shows: which option is the axis, which the lines, which the panels."""

import bisect
import itertools
import math
import re
from dataclasses import dataclass, field, replace
from typing import Callable

from .comparison import METHODS, Pairing, group, list_varied
from .estimates import Estimate, estimate_mean, estimate_survival
from .metrics import Metric, Reading
from .results import Record, as_number, format_csv
from .study import TIME, UNSET, Figure, Options, Study

AXIS_LABELS = {
    "nodes": "Network size n (nodes)",
    "speed": "Speed (m/s)",
    "loss": "Loss (probability per reception)",
    "destinations": "Group size (destinations)",
    "range": "Range (m)",
    "side": "Side of the area (m)",
    "exponent": "Path-loss exponent",
    "fading": "Nakagami fading parameter m",
    "battery": "Battery (J)",
    "rebuild": "Rebuild period (s)",
    "beamwidth": "Beam width (degrees)",
    "packet-size": "Packet size (bytes)",
    "interval": "Packet interval (s)",
    "until": "Length of the run (s)",
    "start": "Start of discovery (s)",
    "generate": "Kind of network",
}
# Their values need no option's name before them.
SELF_EXPLAINING = ("tree", "protocol", "algorithm", "link", "radio", "energy", "generate")
TIME_STEPS = 200
DAY = 86400
# On a common scale, a panel that is smaller than this share of the greatest could not be read.
LEAST_SHARE_OF_A_SCALE = 0.2

Points = list[tuple[float, Estimate]]


@dataclass
class Series:
    label: str
    style: int  # A value of an option has the same one in every figure.
    points: Points


@dataclass
class Chart:
    figure: Figure
    title: str
    x_label: str
    y_label: str
    series: list[Series]
    categories: list[str] = field(default_factory=list)  # If the axis is no scale.
    bounds: list[Series] = field(default_factory=list)
    most: float | None = None  # The greatest value that the quantity can have.
    is_survival: bool = False
    siblings: list["Chart"] = field(default_factory=list, repr=False, compare=False)

    @property
    def panels(self) -> list["Chart"]:
        """This one, and the figure's others if they share its scales."""
        return [self, *self.siblings]

    @property
    def estimates(self) -> list[Estimate]:
        return [estimate for series in self.series for _, estimate in series.points]

    def format_numbers(self) -> bytes:
        """What is drawn, as CSV."""
        header = ["line", self.x_label, self.y_label, "low", "high", "runs", "used", "outlived",
                  "mean_is"]
        return format_csv(header, (
            [series.label, self.categories[int(x)] if self.categories else x, *each.list_numbers(),
             each.runs, each.used, each.outlived, each.name_kind()]
            for series in self.series + self.bounds for x, each in series.points))


def place(name: str, value: str) -> float | None:
    """Where a value stands on a scale. Ids, and a rebuild period of 0, stand nowhere."""
    if name == "destinations":
        return as_number(value.removeprefix("random:")) if value.startswith("random:") else None
    number = as_number(value)
    return None if name == "source" or (name == "rebuild" and number == 0) else number


def is_scale(study: Study, name: str) -> bool:
    return all(place(name, value) is not None for value in study.list_values(name))


def name_value(figure: Figure, name: str, value: str) -> str:
    """The value alone, as under an axis."""
    if name == "rebuild" and as_number(value) == 0:
        return figure.value_labels.get(value, "never")
    plain = value.removeprefix("random:") if name == "destinations" else value
    return figure.value_labels.get(value, "default" if value == UNSET else plain)


def name_case(figure: Figure, case: Options) -> str:
    """Values that stand by themselves, as in a legend, with their options and units."""
    def name_one(name: str, value: str) -> str:
        text = name_value(figure, name, value)
        if value in figure.value_labels or name in SELF_EXPLAINING:
            return text
        if name in ("nodes", "destinations"):
            return f"{text} {name}"
        if name == "rebuild" and value == "auto":
            return "auto-rebuilt"
        if name == "rebuild" and as_number(value) is not None:
            return f"rebuilt every {text} s" if as_number(value) else "never rebuilt"
        unit = AXIS_LABELS.get(name, "").partition("(")[2].removesuffix(")")
        has_unit = place(name, value) is not None and " " not in unit
        return f"{name} {text} {unit if has_unit else ''}".strip()
    return ", ".join(itertools.starmap(name_one, case.items()))


class Arrangement:
    """The part that each swept option plays in one figure."""

    def __init__(self, study: Study, figure: Figure, records: list[Record],
                 has_bounds: bool = False) -> None:
        self.study, self.figure = study, figure
        self.records = [r for r in records if all(r.run.options[name] in values
                                                  for name, values in figure.only.items())]
        free = [name for name in list_varied(study) if name not in (figure.lines or [])
                and len(figure.only.get(name, study.sweep[name])) > 1]
        numeric = [name for name in ("nodes", "speed", "loss", *free) if name in free
                   and (is_scale(study, name) or name == "rebuild")]
        self.axis = figure.axis or next(iter(numeric + free), None)
        others = [name for name in free if name != self.axis]
        # A bound belongs to a network, so the lines beside it must share theirs.
        lines = [name for name in others if name in METHODS or not has_bounds][:1]
        self.lines = lines if figure.lines is None else figure.lines
        self.panels = [name for name in others if name not in self.lines]

    def list_panels(self) -> list[tuple[str, list[Record]]]:
        """Each with its title."""
        title = self.figure.labels.get("title")
        return [(": ".join(filter(None, [title, name_case(self.figure,
                                                          dict(zip(self.panels, key)))])), panel)
                for key, panel in group(self.records, self.panels).items()]

    def trace_lines(self, panel: list[Record],
                    trace: Callable[[list[Record]], Points]) -> list[Series]:
        styles = list(itertools.product(*map(self.study.list_values, self.lines)))
        return [Series(name_case(self.figure, dict(zip(self.lines, key))), styles.index(key),
                       trace(part))
                for key, part in group(panel, self.lines).items()]


def choose_unit(label: str, most: float) -> tuple[str, float]:
    """Nobody reads 3×10⁷ s as a year. Return the new label, and its unit in the old one."""
    if label.endswith(" (s)") and not 0.1 <= most <= 2 * DAY:
        name, seconds = ("days", DAY) if most > DAY else ("ms", 1e-3)
        return f"{label.removesuffix('(s)')}({name})", seconds
    if 0 < most < 0.01:
        prefix, size = ("m", 1e-3) if most >= 1e-3 else ("µ", 1e-6)
        scaled = re.sub(r"\((?=[JW](\)| per ))", f"({prefix}", label)
        return scaled, 1 if scaled == label else size
    return label, 1


def find_extent(charts: list[Chart]) -> tuple[float, float]:
    """The greatest place on the axis, and the greatest mean."""
    points = [point for chart in charts for series in chart.series + chart.bounds
              for point in series.points]
    return (max((x for x, _ in points), default=1),
            max((each.mean for _, each in points if not math.isnan(each.mean)), default=1))


def can_share_scales(charts: list[Chart]) -> bool:
    xs, ys = zip(*(find_extent([chart]) for chart in charts))
    extents = (xs, ys) if charts[0].figure.axis == TIME else (ys,)
    return (len({chart.y_label for chart in charts}) == 1
            and all(min(each) >= LEAST_SHARE_OF_A_SCALE * max(each) for each in extents))


def set_units(chart: Chart, x_most: float, y_most: float) -> None:
    """An axis with the user's own label keeps the results' unit."""
    labels, x_unit, y_unit = chart.figure.labels, 1.0, 1.0
    chart.x_label, chart.y_label = labels.get("x", chart.x_label), labels.get("y", chart.y_label)
    if "x" not in labels and chart.figure.axis == TIME:
        chart.x_label, x_unit = choose_unit(chart.x_label, x_most)
    if "y" not in labels:
        chart.y_label, y_unit = choose_unit(chart.y_label, y_most)
    for series in chart.series + chart.bounds:
        series.points = [(x / x_unit, replace(each, mean=each.mean / y_unit, low=each.low / y_unit,
                                              high=each.high / y_unit))
                         for x, each in series.points]


def finish(charts: list[Chart]) -> list[Chart]:
    """Give a figure's panels their units. Readers compare panels by eye, so they share scales."""
    if charts and can_share_scales(charts):
        for chart in charts:
            chart.siblings = [other for other in charts if other is not chart]
    for chart, extent in zip(charts, [find_extent(chart.panels) for chart in charts]):
        set_units(chart, *extent)
    return charts


def chart_means(study: Study, records: list[Record], figure: Figure, metric: Metric) -> list[Chart]:
    bounds = [(label, read) for label, read in metric.bounds if not figure.reference
              and any(read(record) is not None for record in records)]
    parts = Arrangement(study, figure, list(filter(metric.applies, records)), bool(bounds))
    axis = parts.axis or ""
    values = [value for value in (study.list_values(axis) if axis else [study.command])
              if not axis or any(r.run.options[axis] == value for r in parts.records)]
    is_placed = bool(axis) and is_scale(study, axis) and figure.scales.get("x") != "even"
    pairing = Pairing(records, figure.reference)

    def trace(part: list[Record], estimate: Callable[[list[Record]], Estimate]) -> Points:
        cases = group(part, [axis]) if axis else {(study.command,): part}
        points = [(place(axis, value) or 0 if is_placed else values.index(value), estimate(case))
                  for (value,), case in cases.items()]
        return sorted(points, key=lambda point: point[0])

    def estimate_case(case: list[Record]) -> Estimate:
        return pairing.compare(metric, case) if figure.reference else metric.estimate(case)

    def estimate_bound(read: Reading, runs: list[Record]) -> Estimate:
        """The mean over the networks. Lines that disagree on it by over 2 % have no common one."""
        means = [estimate_mean(map(read, line)) for line in group(runs, parts.lines).values()]
        known = [each for each in means if each.used]
        is_shared = known and max(e.mean for e in known) <= 1.02 * min(e.mean for e in known)
        return known[0] if is_shared else Estimate(0, len(runs))

    charts = []
    for title, panel in parts.list_panels():
        y_label = (f"{metric.noun} ({name_case(figure, figure.reference)} = 1)" if figure.reference
                   else metric.label_among(panel))
        series = parts.trace_lines(panel, lambda part: trace(part, estimate_case))
        if not parts.lines and metric.name in ("rounds", "paper-messages"):
            series[0].label = name_value(figure, "protocol", "search-grow")
        limits = [Series(label, style, trace(panel, lambda runs: estimate_bound(read, runs)))
                  for style, (label, read) in enumerate(bounds)]
        charts.append(Chart(
            figure, title, AXIS_LABELS.get(axis, axis if "::" in axis else axis.capitalize()),
            y_label, series, [] if is_placed else [name_value(figure, axis, v) for v in values],
            [each for each in limits if any(estimate.used for _, estimate in each.points)],
            1 if metric.most == 1 and not figure.reference else None))
    return finish(charts)


def chart_survival(study: Study, records: list[Record], figure: Figure,
                   metric: Metric) -> list[Chart]:
    parts = Arrangement(study, figure, records)
    return finish([Chart(figure, title, "Time (s)", f"{metric.awaiting} (share of runs)",
                         parts.trace_lines(panel, lambda part: estimate_survival(
                             map(metric.value, part))), most=1, is_survival=True)
                   for title, panel in parts.list_panels()])


def find_end(record: Record) -> float:
    last_steps = [time for time, _ in record.outcome["living"][-1:]]
    return max([record.number("ended_s") or 0, *last_steps]) if record.has_result else 0


def list_steps(record: Record, horizon: float) -> list[list[float]]:
    """The living nodes, up to the last time at which their number is known."""
    fields, steps = record.outcome["fields"], record.outcome["living"]
    # If only data costs energy, nobody dies once there is nobody to send it to.
    is_final = fields.get("energy_model") == "transmit-only" and bool(fields.get("none_left_s"))
    return [*steps, [horizon if is_final else find_end(record), steps[-1][1]]]


def average_living(records: list[Record], horizon: float) -> Points:
    """The mean ends as soon as one run's number is unknown."""
    known = [record for record in records if record.has_result and record.outcome["living"]]
    runs = [list_steps(record, horizon) for record in known]
    unknown = [None] * (len(records) - len(runs))
    if not runs:
        return [(0, estimate_mean(unknown))]
    most = max(record.number("nodes") or record.outcome["living"][0][1] for record in known)
    start, end = max(run[0][0] for run in runs), min(run[-1][0] for run in runs)
    times = sorted({time for run in runs for time, _ in run if start <= time <= end})
    times = times[:-1:1 + len(times) // TIME_STEPS] + times[-1:]
    return [(time, estimate_mean([
        *(run[bisect.bisect_right(run, time, key=lambda step: step[0]) - 1][1] for run in runs),
        *unknown], most)) for time in times]


def chart_living(study: Study, records: list[Record], figure: Figure) -> list[Chart]:
    parts = Arrangement(study, figure, records)
    charts = []
    for title, panel in parts.list_panels():
        horizon = max(map(find_end, panel))
        series = parts.trace_lines(panel, lambda part: average_living(part, horizon))
        charts.append(Chart(figure, title, "Time (s)", "Living (nodes)", series))
    return finish(charts)
