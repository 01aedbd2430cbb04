# SPDX-License-Identifier: GPL-2.0-only
"""Draws a chart with matplotlib, as SVG for the page and as PDF for a paper."""

import io
import math
import textwrap
import warnings
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from .charts import Chart, Series

CREATOR = "minmax-tree study"

# Okabe and Ito's palette for colour-blind readers, less its yellow. Lines also differ in marker
# and dash, so that they can be told apart in grey.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
MARKERS = "os^DvPX*"
DASHES = ("-", (0, (5, 2)), (0, (6, 2, 1, 2)), (0, (1, 1)), (0, (9, 2)), (0, (3, 1, 1, 1, 1, 1)))
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
BOUND_DASHES = ((0, (6, 3)), (0, (1, 2)))

STYLE = {
    "font.size": 9,
    "text.parse_math": False,  # A user's $ is a $.
    "text.usetex": False,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": CREATOR,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e5e7eb",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
}

# In inches. Margins are computed, since a layout engine would double the time to draw.
WIDTH, LEFT, RIGHT, PLOT_HEIGHT, LINE = 5.4, 0.9, 0.2, 2.7, 0.17


def pen(series: Series) -> dict[str, Any]:
    return {"color": COLOURS[series.style % len(COLOURS)],
            "linestyle": DASHES[series.style % len(DASHES)]}


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most // 2]}…{text[1 - most // 2:]}"


def format_tick(value: float, _position: int) -> str:
    """Keep labels within the margin: 20,000 and 0.002, but 2×10⁶ and 2×10⁻⁵."""
    if value == 0 or 1e-3 <= abs(value) < 1e6:
        return f"{value:,.6g}"
    mantissa, exponent = f"{value:.3e}".split("e")
    power = "10" + str(int(exponent)).translate(SUPERSCRIPTS)
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"


def set_scale(axes: Any, name: str, values: list[float], least_ratio: float) -> None:
    """Use a logarithmic scale where the values are positive and far apart."""
    axis = getattr(axes, f"{name}axis")
    known = [value for value in values if not math.isnan(value)]
    if known and min(known) > 0 and max(known) >= least_ratio * min(known):
        getattr(axes, f"set_{name}scale")("log")
        is_wide = max(known) > 300 * min(known)
        axis.set_major_locator(LogLocator(subs=(1,) if is_wide else (1, 2, 5)))
        axis.set_minor_locator(NullLocator())
    elif name == "y" and known and min(known) >= 0:
        # An axis that starts near the values makes a small difference look large.
        axes.update_datalim([(0, 0)], updatex=False)
        axes.autoscale_view()
        axes.set_ylim(bottom=0)
    axis.set_major_formatter(FuncFormatter(format_tick))


def draw_means(axes: Any, chart: Chart) -> list[tuple[Any, str]]:
    legend = []
    for index, series in enumerate(chart.series):
        shift = (index - (len(chart.series) - 1) / 2) * min(0.15, 0.7 / len(chart.series))
        xs = [x + (shift if chart.categories else 0) for x, _ in series.points]
        estimates = [estimate for _, estimate in series.points]
        style = pen(series) | {"marker": MARKERS[series.style % len(MARKERS)]}
        if series.is_companion:
            style |= {"markerfacecolor": "white", "linewidth": 0.7}
        if chart.categories:
            style |= {"linestyle": "none", "markersize": 6}
        [line] = axes.plot(xs, [estimate.mean for estimate in estimates], **style)
        legend.append((line, series.label))
        for x, estimate in zip(xs, estimates):
            if estimate.used > 1:
                axes.plot([x, x], [estimate.low, estimate.high], color=style["color"], marker="_",
                          linewidth=0.8, zorder=1.9)
            if estimate.used < estimate.runs:
                # A point with no run at all is marked at the foot of the plot.
                y, frame = (estimate.mean, "data") if estimate.used else (0, "axes fraction")
                lift = 4 if estimate.used else 4 + 8 * index
                axes.annotate(f"{estimate.used}/{estimate.runs}", (x, y), (4, lift),
                              xycoords=("data", frame), textcoords="offset points", fontsize=7,
                              color=style["color"], annotation_clip=False)
                axes.update_datalim([(x, 0)], updatey=False)
    for bound in chart.bounds:
        [line] = axes.plot([x for x, _ in bound.points], [each.mean for _, each in bound.points],
                           color="#444444", linewidth=1, linestyle=BOUND_DASHES[bound.style],
                           marker="+x"[bound.style] if chart.categories else "")
        legend.append((line, bound.label))

    points = [point for series in chart.series + chart.bounds for point in series.points]
    set_scale(axes, "y", [estimate.mean for _, estimate in points], 20)
    if chart.categories:
        most = max(8, 64 // len(chart.categories))
        axes.set_xticks(range(len(chart.categories)), [shorten(c, most) for c in chart.categories],
                        rotation=30 if len(chart.categories) > 8 else 0)
        axes.set_xlim(-0.5, len(chart.categories) - 0.5)
        axes.grid(False, axis="x")
    else:
        swept = sorted({x for x, _ in points})
        set_scale(axes, "x", swept, 10)
        if len(swept) <= 6 and axes.get_xscale() == "log":
            axes.set_xticks(swept)
    return legend


def draw_living(axes: Any, chart: Chart) -> list[tuple[Any, str]]:
    legend = []
    for series in chart.series:
        style = pen(series)
        for run in series.runs:
            axes.step(*zip(*run), where="post", color=style["color"], linewidth=0.4, alpha=0.25)
        times = [time for time, _ in series.points]
        estimates = [estimate for _, estimate in series.points]
        lows, highs = [each.low for each in estimates], [each.high for each in estimates]
        axes.fill_between(times, lows, highs, step="post", color=style["color"], alpha=0.15, lw=0)
        [line] = axes.step(times, [each.mean for each in estimates], where="post", zorder=3,
                           marker=MARKERS[series.style % len(MARKERS)], markevery=[-1], **style)
        lacking = [f" ({each.used}/{each.runs})" for each in estimates[:1] if each.used < each.runs]
        legend.append((line, series.label + "".join(lacking)))
    axes.xaxis.set_major_formatter(FuncFormatter(format_tick))
    axes.yaxis.get_major_locator().set_params(integer=True)
    return legend


def compose(chart: Chart) -> Any:
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    drawn = draw_living(axes, chart) if chart.is_over_time else draw_means(axes, chart)
    # matplotlib leaves out a label that starts with an underscore.
    legend = {f" {shorten(label, 36)}": line for line, label in drawn if label}
    columns = 2 if any(len(label) > 18 for label in legend) else 3
    is_lacking = any(each.used < each.runs for s in chart.series for _, each in s.points)
    title = textwrap.fill(chart.title, 70)

    foot = 0.05 + LINE * is_lacking
    ticks_and_label = 0.75 if len(chart.categories) > 8 else 0.55
    bottom = foot + LINE * math.ceil(len(legend) / columns) + ticks_and_label
    height = bottom + PLOT_HEIGHT + 0.15 + LINE * len(title.splitlines())
    figure.set_size_inches(WIDTH, height)
    axes.set_position((LEFT / WIDTH, bottom / height, 1 - (LEFT + RIGHT) / WIDTH,
                       PLOT_HEIGHT / height))
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.set_title(title, fontsize=9, y=1)
    if legend:
        figure.legend(list(legend.values()), list(legend), ncol=columns, loc="lower center",
                      bbox_to_anchor=(0.53, foot / height), borderaxespad=0, handlelength=3)
    if is_lacking:
        figure.text(0.53, 0.06 / height, "k/n: only k of n runs gave this value", ha="center",
                    fontsize=7)
    return figure


def render(chart: Chart) -> tuple[bytes, bytes]:
    """Return the SVG and the PDF. Neither carries a date, so equal results give equal bytes."""
    svg, pdf = io.BytesIO(), io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = compose(chart)
        figure.savefig(svg, format="svg", metadata={"Date": None})
        figure.savefig(pdf, format="pdf", metadata={"Creator": CREATOR, "CreationDate": None})
    return svg.getvalue(), pdf.getvalue()
