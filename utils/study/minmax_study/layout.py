# SPDX-License-Identifier: GPL-2.0-only
"""Sets a chart out for a paper: the legend above the plot, the counts of runs below it."""

import io
import itertools
import textwrap
import warnings
from typing import Any, Callable

import matplotlib
import matplotlib.figure
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.transforms import blended_transform_factory

from .charts import Chart
from .estimates import Estimate, Kind
from .plotting import (POINTS_AN_INCH, draw_data, find_least_gap, is_joined, list_legend, pen,
                       set_scales)
from .study import TIME

CREATOR = "minmax-tree study"

STYLE = {
    "font.size": 8,
    "text.parse_math": False,  # A user's $ is a $.
    "text.usetex": False,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": CREATOR,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": "#e5e7eb",
    "grid.linewidth": 0.5,
    "xtick.minor.width": 0.4,
    "ytick.minor.width": 0.4,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "legend.frameon": False,
    "legend.fontsize": 7,
    "lines.linewidth": 1.0,
    "lines.markeredgewidth": 0.7,
}

# Lengths are in points.
POINTS_A_MILLIMETRE = POINTS_AN_INCH / 25.4
EDGE, RIGHT, ROW, LETTER = 3, 10, 9, 4.5
LEAST_PLOT_HEIGHT, USUAL_PLOT_HEIGHT = 50, 130


def wrap(text: str, length: float) -> str:
    """Break a label before its unit, if it must be broken."""
    letters = max(8, int(length / LETTER))
    parts = [text] if len(text) <= letters else text.replace(" (", "\n(", 1).split("\n")
    return "\n".join(textwrap.fill(part, letters) for part in parts)


def list_counts(chart: Chart) -> list[tuple[str, Callable[[Estimate], int]]]:
    """The counts of runs that a reader needs beside the means, each with its heading."""
    if chart.figure.axis == TIME:
        return []
    runs = max(each.runs for each in chart.estimates)
    has_arrows = any(each.kind in (Kind.LOWER_BOUND, Kind.UPPER_BOUND) for each in chart.estimates)
    counts: list[tuple[str, Callable[[Estimate], int]]] = [
        (f"Runs that outlived the study, of {runs}" + "; arrows mark bounds" * has_arrows,
         lambda each: each.outlived),
        (f"Runs without a value, of {runs}", lambda each: each.runs - each.used)]
    return [(heading, count) for heading, count in counts if any(map(count, chart.estimates))]


class Sheet:
    """A figure whose parts are measured and stacked, so that none can cover another."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.width = chart.figure.width_mm * POINTS_A_MILLIMETRE
        # One pixel is one point, so that measures need no conversion.
        self.figure = matplotlib.figure.Figure((self.width / POINTS_AN_INCH, 4), POINTS_AN_INCH)
        self.renderer = FigureCanvasAgg(self.figure).get_renderer()
        self.axes = self.figure.add_axes((0.2, 0.2, 0.75, 0.5))
        self.page = self.figure.dpi_scale_trans  # Inches from the lower left corner.

    def compose(self) -> Any:
        chart, axes = self.chart, self.axes
        set_scales(axes, chart)
        title = textwrap.fill(chart.title, int(self.width / LETTER))
        title_height = (ROW + 1) * len(title.splitlines())
        legend = self._add_legend()
        has_arrows = any(each.kind is Kind.LOWER_BOUND for each in chart.estimates)
        top = (EDGE + 4 + 5 * has_arrows + title_height
               + (legend.get_window_extent(self.renderer).height if legend else 0))
        rows = self._list_rows()
        foot = EDGE + ROW * len(rows)

        axes.set_xlabel(wrap(chart.x_label, 0.8 * self.width))
        self._slant_crowded_ticks()
        bottom = foot + axes.bbox.y0 - axes.xaxis.get_tightbbox(self.renderer).y0
        wish = chart.figure.height_mm
        plot = max(LEAST_PLOT_HEIGHT, wish * POINTS_A_MILLIMETRE - top - bottom if wish
                   else USUAL_PLOT_HEIGHT)
        axes.set_ylabel(wrap(chart.y_label, plot))
        left = EDGE + axes.bbox.x0 - axes.yaxis.get_tightbbox(self.renderer).x0

        height = bottom + plot + top
        self.figure.set_figheight(height / POINTS_AN_INCH)
        axes.set_position((left / self.width, bottom / height, 1 - (left + RIGHT) / self.width,
                           plot / height))
        if title:
            self.figure.text(0.5, 1 - EDGE / height, title, ha="center", va="top")
        if legend:
            legend.set_bbox_to_anchor((0.5, 1 - (EDGE + title_height) / height))
        draw_data(axes, chart)
        for number, row in enumerate(rows, 1):
            row((foot - ROW * number + ROW / 2 - 1) / POINTS_AN_INCH)
        return self.figure

    def _add_legend(self) -> Any:
        """In as few rows as fit the width."""
        entries = list_legend(self.chart)
        for rows in range(1 + (len(entries) - 1) // 6, len(entries) + 1) if entries else []:
            # matplotlib leaves out a label that starts with an underscore.
            legend = self.figure.legend(
                [line for line, _ in entries], [f" {label}" for _, label in entries],
                ncol=-(-len(entries) // rows), loc="upper center", borderaxespad=0, borderpad=0.1,
                handlelength=3 if is_joined(self.chart) else 1, handletextpad=0.1, columnspacing=1,
                labelspacing=0.3)
            fits = legend.get_window_extent(self.renderer).width <= self.width - 4 * EDGE
            if fits or rows == len(entries):
                return legend
            legend.remove()
        return None

    def _slant_crowded_ticks(self) -> None:
        labels = self.axes.get_xticklabels() if self.chart.categories else []
        boxes = [label.get_window_extent(self.renderer) for label in labels]
        if any(a.x1 + 3 > b.x0 for a, b in itertools.pairwise(boxes)):
            for label in labels:
                label.set(rotation=40 if len(labels) < 12 else 90, ha="right", va="center",
                          rotation_mode="anchor")

    def _list_rows(self) -> list[Callable[[float], None]]:
        """The small tables under the axis. Each row draws itself at a height in inches."""
        xs = [x for series in self.chart.series for x, _ in series.points]
        is_crowded = find_least_gap(self.axes, xs) * 0.75 * self.width < 12
        rows: list[Callable[[float], None]] = []
        for heading, count in list_counts(self.chart):
            if is_crowded:
                heading += f": up to {max(map(count, self.chart.estimates))} a point"
            rows += map(self._write_text, textwrap.wrap(heading, int(self.width / 3.9)))
            rows += [self._write_counts(index, count)
                     for index, series in enumerate(self.chart.series)
                     if not is_crowded and any(count(each) for _, each in series.points)]
        return rows

    def _write_text(self, text: str) -> Callable[[float], None]:
        def write(y: float) -> None:
            self.figure.text(EDGE / POINTS_AN_INCH, y, text, fontsize=7, va="center",
                             transform=self.page)
        return write

    def _write_counts(self, index: int,
                      count: Callable[[Estimate], int]) -> Callable[[float], None]:
        def write(y: float) -> None:
            series = self.chart.series[index]
            along = blended_transform_factory(self.axes.transData, self.page)
            if len(self.chart.series) > 1:
                self.axes.plot([(self.axes.bbox.x0 - 8) / POINTS_AN_INCH], [y], clip_on=False,
                               transform=self.page, **pen(self.chart, series))
            for x, estimate in series.points:
                self.figure.text(x, y, str(count(estimate)), fontsize=7, ha="center", va="center",
                                 transform=along)
        return write


def compose(chart: Chart) -> Any:
    with matplotlib.rc_context(STYLE):
        return Sheet(chart).compose()


def render(chart: Chart) -> tuple[bytes, bytes]:
    """Return the SVG and the PDF. Neither carries a date, so equal results give equal bytes."""
    svg, pdf = io.BytesIO(), io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = compose(chart)
        figure.savefig(svg, format="svg", metadata={"Date": None})
        figure.savefig(pdf, format="pdf", metadata={"Creator": CREATOR, "CreationDate": None})
    return svg.getvalue(), pdf.getvalue()
