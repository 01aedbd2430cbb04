# SPDX-License-Identifier: GPL-2.0-only
"""Draws a chart's lines, intervals and scales on matplotlib's axes."""

import bisect
import itertools
import math
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import ScaledTranslation

from .charts import Chart, Series
from .console import StudyError
from .estimates import Estimate, Kind
from .study import TIME

# Okabe and Ito's palette for colour-blind readers, less its yellow, with the darkest first. Lines
# also differ in marker, fill and dash, so that they can be told apart in black and white.
COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
MARKERS = "osD^vPX*"
DASHES = ("-", (0, (4, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1)), (0, (8, 2)),
          (0, (3, 1, 1, 1, 1, 1)))
BOUND_DASHES = ((0, (6, 3)), (0, (1, 2)))
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
POINTS_AN_INCH = 72


def is_joined(chart: Chart) -> bool:
    """A line between two categories would suggest values between them."""
    return not chart.categories or chart.figure.scales.get("x") == "even"


def pen(chart: Chart, series: Series) -> dict[str, Any]:
    colour, marker = COLOURS[series.style % len(COLOURS)], MARKERS[series.style % len(MARKERS)]
    return {"color": colour, "marker": marker, "markersize": 3.2 if marker == "D" else 3.8,
            "markerfacecolor": "white" if series.style % 2 else colour,
            "linestyle": DASHES[series.style % len(DASHES)] if is_joined(chart) else "none"}


def bound_pen(chart: Chart, bound: Series) -> dict[str, Any]:
    if is_joined(chart) and len(bound.points) > 1:
        return {"color": "#666666", "linewidth": 0.9, "linestyle": BOUND_DASHES[bound.style]}
    return {"color": "#666666", "linestyle": "none", "marker": "_x"[bound.style], "markersize": 8}


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most // 2]}…{text[1 - most // 2:]}"


def list_legend(chart: Chart) -> list[tuple[Any, str]]:
    """Curves over time have no place for counts of runs but their labels."""
    legend = []
    for series in chart.series:
        last = series.points[-1][1]
        notes = [f"{last.outlived} of {last.used} outlived"] if last.outlived else []
        notes += [f"{last.used} of {last.runs} runs"] if last.used < last.runs else []
        label = shorten(series.label, 40)
        if notes and chart.figure.axis == TIME:
            label = f"{label} ({', '.join(notes)})" if label else ", ".join(notes)
        legend.append((Line2D([], [], **pen(chart, series)), label))
    legend += [(Line2D([], [], **bound_pen(chart, bound)), bound.label) for bound in chart.bounds]
    return [(line, label) for line, label in legend if label]


def format_tick(value: float, is_plain: bool) -> str:
    """As 20,000 and 0.002, or as 2×10⁶ and 2×10⁻⁵."""
    if value == 0 or is_plain:
        return f"{value:,.6g}".replace("-", "−")
    mantissa, exponent = f"{value:.3e}".split("e")
    power = "10" + str(int(exponent)).translate(SUPERSCRIPTS)
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}".replace("-", "−")


def label_ticks(axis: Any) -> None:
    """All in one notation, which keeps the longest label short."""
    least, most = axis.get_view_interval()
    is_plain = all(tick == 0 or 1e-3 <= abs(tick) < 1e6
                   for tick in axis.get_majorticklocs() if least <= tick <= most)
    axis.set_major_formatter(FuncFormatter(lambda value, _: format_tick(value, is_plain)))
    axis.set_minor_formatter(NullFormatter())


def set_scale(axes: Any, chart: Chart, name: str, values: list[float], prefers_log: bool) -> None:
    """Make room for all the values, so that no interval leaves the plot."""
    axis = getattr(axes, f"{name}axis")
    least, most = min(values, default=1), max(values, default=1)
    room = 0.1 if name == "x" and chart.figure.axis != TIME else 0.05
    wish = chart.figure.scales.get(name)
    if wish == "log" and least <= 0:
        raise StudyError(f"{chart.figure.place}: the runs are stored, but a log scale for {name} "
                         f"cannot show the value {least:g}")
    if wish == "log" or (wish is None and prefers_log and least > 0):
        axes.set(**{f"{name}scale": "log"})
        margin = max((most / least) ** room, 1.6 if most < 2.5 * least else 1)
        limits = (least / margin, most * margin)
        is_wide = most > (400 if name == "y" else 50) * least
        axis.set_major_locator(LogLocator(subs=(1,) if is_wide else (1, 2, 5), numticks=9))
    else:
        # An axis that starts near the values makes a small difference look large.
        is_zoomed = wish == "zoom" and least < most
        least = min(least, 0) if name == "y" and most >= 0 and not is_zoomed else least
        margin = room * (most - least or abs(most) or 1)
        starts_at_zero = least == 0 and (name == "y" or chart.figure.axis == TIME)
        limits = (0 if starts_at_zero else least - margin, most + margin)
        axis.set_major_locator(MaxNLocator(7 if name == "y" else 6, steps=[1, 2, 5, 10]))
    axes.set(**{f"{name}lim": limits})
    label_ticks(axis)


def set_scales(axes: Any, chart: Chart) -> None:
    estimates = [each for panel in chart.panels for each in panel.estimates]
    ends = [x for each in estimates for x in each.list_numbers() if x is not None]
    limits = [each.mean for panel in chart.panels for bound in panel.bounds
              for _, each in bound.points if each.used]
    means = [each.mean for each in estimates if not math.isnan(each.mean)] + limits
    is_over_time = chart.figure.axis == TIME
    # A ratio is read against 1, near which a log scale would crowd the lines.
    tops = [chart.most] if chart.most else [1] if chart.figure.reference else []
    is_spread = bool(means) and max(ends + limits) >= 20 * min(tops or means)
    set_scale(axes, chart, "y", ends + limits + tops, is_spread and not is_over_time)
    if is_over_time and not chart.is_survival:
        axes.yaxis.get_major_locator().set_params(integer=True)

    swept = sorted({x for panel in chart.panels for series in panel.series
                    for x, _ in series.points})
    if chart.categories:
        labels = [shorten(category, 18) for category in chart.categories]
        axes.set_xticks(range(len(labels)), labels)
        axes.set_xlim(-0.5, len(labels) - 0.5)
    elif is_over_time:
        # Every curve starts at time 0, which a log scale leaves out.
        is_log = chart.figure.scales.get("x") == "log"
        set_scale(axes, chart, "x", [x for x in swept if x > 0 or not is_log], False)
    else:
        set_scale(axes, chart, "x", swept, swept[-1] >= 10 * swept[0])
        if len(swept) <= 6 and find_least_gap(axes, swept) > 0.1:
            axes.set_xticks(swept)
            axes.set_xticks([], minor=True)
            label_ticks(axes.xaxis)


def find_least_gap(axes: Any, xs: list[float]) -> float:
    """Between neighbouring places on the axis, as a share of its length."""
    to_axes = axes.get_xaxis_transform() + axes.transAxes.inverted()
    shares = [to_axes.transform((x, 0))[0] for x in sorted(set(xs))]
    return float(min((b - a for a, b in itertools.pairwise(shares)), default=1))


def do_points_collide(axes: Any, chart: Chart) -> bool:
    """Whether a marker or an interval would cover another one."""
    to_axes = axes.get_yaxis_transform() + axes.transAxes.inverted()
    spans: dict[float, list[tuple[float, float]]] = {}
    for x, each in (point for series in chart.series for point in series.points):
        if heights := [to_axes.transform((0, y))[1] for y in each.list_numbers() if y is not None]:
            reach = 0.02 if each.kind is Kind.ESTIMATE else 0.1
            spans.setdefault(x, []).append((min(heights) - reach, max(heights) + reach))
    return any(lower[1] > upper[0] for column in spans.values()
               for lower, upper in itertools.pairwise(sorted(column)))


def choose_spacing(axes: Any, chart: Chart) -> float:
    """How far apart the lines are set along the axis, in points."""
    if is_joined(chart) and not do_points_collide(axes, chart):
        return 0
    width = axes.get_position().width * axes.figure.get_figwidth() * POINTS_AN_INCH
    gap = find_least_gap(axes, [x for series in chart.series for x, _ in series.points]) * width
    return float(min(3.5 if is_joined(chart) else 12, 0.7 * gap / len(chart.series)))


def draw_interval(axes: Any, x: float, estimate: Estimate, colour: str, transform: Any) -> None:
    """A bound has an arrow on the side on which the true value may lie any distance away."""
    style = {"color": colour, "clip_on": False, "zorder": 2.5}
    if ends := [y for y in (estimate.low, estimate.high) if not math.isnan(y)]:
        ys = [*ends, estimate.mean]
        axes.plot([x] * len(ys), ys, marker="_", markersize=3, markevery=list(range(len(ends))),
                  linewidth=0.7, transform=transform, **style)
    if estimate.kind in (Kind.LOWER_BOUND, Kind.UPPER_BOUND):
        rise = 11 if estimate.kind is Kind.LOWER_BOUND else -11
        axes.annotate("", (x, estimate.mean), (0, rise), xycoords=transform,
                      textcoords="offset points", annotation_clip=False,
                      arrowprops={"arrowstyle": "<-", "color": colour, "linewidth": 0.7,
                                  "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6})


def draw_means(axes: Any, chart: Chart) -> None:
    spacing = choose_spacing(axes, chart)
    for index, series in enumerate(chart.series):
        inches = spacing * (index - (len(chart.series) - 1) / 2) / POINTS_AN_INCH
        shifted = axes.transData + ScaledTranslation(inches, 0, axes.figure.dpi_scale_trans)
        style = pen(chart, series)
        axes.plot([x for x, _ in series.points], [each.mean for _, each in series.points],
                  transform=shifted, clip_on=False, zorder=3, **style)
        for x, estimate in series.points:
            draw_interval(axes, x, estimate, style["color"], shifted)
    for bound in chart.bounds:
        axes.plot([x for x, _ in bound.points], [each.mean for _, each in bound.points],
                  **bound_pen(chart, bound))
    if chart.figure.reference:
        axes.axhline(1, color="#999999", linewidth=0.6, zorder=1)


def draw_steps(axes: Any, chart: Chart) -> None:
    """Each curve has its markers at times of its own, so that equal curves both show."""
    to_data = axes.transAxes + axes.transData.inverted()
    for index, series in enumerate(chart.series):
        style = pen(chart, series)
        times = [time for time, _ in series.points]
        axes.step(times, [each.mean for _, each in series.points], where="post",
                  **style | {"marker": ""})
        shares = [(mark + (index + 0.5) / len(chart.series)) / 5 for mark in range(5)]
        marks = [to_data.transform((share, 0))[0] for share in shares]
        for time in [mark for mark in marks if times[0] <= mark < times[-1]] or times[-1:]:
            estimate = series.points[bisect.bisect_right(times, time) - 1][1]
            axes.plot([time], [estimate.mean], clip_on=False, zorder=3, **style)
            if not chart.is_survival:
                draw_interval(axes, time, estimate, style["color"], axes.transData)
        censored = [(time, after.mean) for (_, before), (time, after)
                    in itertools.pairwise(series.points) if after.outlived > before.outlived]
        if censored:
            axes.plot(*zip(*censored), color=style["color"], linestyle="none", marker="|",
                      markersize=6)


def draw_data(axes: Any, chart: Chart) -> None:
    """The axes have their scales, and their place in the figure."""
    (draw_steps if chart.figure.axis == TIME else draw_means)(axes, chart)
