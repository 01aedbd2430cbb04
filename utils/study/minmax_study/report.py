# SPDX-License-Identifier: GPL-2.0-only
"""The report: one page that works offline, its figures as PDF, and the means as a table."""

import base64
import math
from collections import Counter
from html import escape
from pathlib import Path
from typing import Iterable

from .charts import Chart
from .comparison import Pairing, choose_reference, group
from .estimates import AtLeast, Estimate, Kind
from .figures import choose_charts
from .layout import CREATOR, render
from .metrics import Metric, choose_metrics, field
from .results import Record, list_cautions
from .runner import Build
from .store import write_whole
from .study import TIME, Study, describe
from .summary import format_summary

MOST_FIGURES_OF_A_METRIC = 12
MOST_LISTED = 200
PIXELS_A_MILLIMETRE = 6

HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>
body { max-width: 1120px; margin: 24px auto; padding: 0 16px; color: #1b1f24; background: #fff;
       font: 15px/1.5 system-ui, sans-serif; }
h1, p, li, code { overflow-wrap: anywhere; }
h2 { margin-top: 32px; font-size: 19px; border-bottom: 1px solid #d5d9de; }
.figures { display: flex; flex-wrap: wrap; gap: 16px 32px; }
figure { margin: 0; max-width: 100%; break-inside: avoid; }
figure img { width: 100%; }
figcaption, small { color: #555; font-size: 13px; }
figcaption { text-align: center; }
.table, pre { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 7px; text-align: left; border-bottom: 1px solid #e5e7eb; }
th { vertical-align: bottom; }
.estimates td { vertical-align: top; white-space: nowrap; }
.estimates small, .estimates b { display: block; }
.caution { padding: 8px 12px; border-left: 4px solid #d55e00; background: #fdf1e7; }
b { color: #a34700; }
pre { padding: 12px; background: #f4f5f7; }
</style>
"""


def tag(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>"


def format_table(name: str, header: list[str], rows: Iterable[list[str]]) -> str:
    """The header is text; the cells are HTML."""
    body = "\n".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    head = "".join(tag("th", cell) for cell in header)
    return f'<div class="table"><table id="{name}"><tr>{head}</tr>\n{body}</table></div>'


def format_number(value: float, digits: int) -> str:
    return f"{value:,.0f}" if 10 ** digits <= abs(value) < 1e12 else f"{value:,.{digits}g}"


def format_estimate(estimate: Estimate) -> str:
    if not estimate.used:
        return "–"
    mean, low, high = (format_number(x, 4) for x in (estimate.mean, estimate.low, estimate.high))
    text, interval = {Kind.ESTIMATE: (mean, f"{low} to {high}"),
                      Kind.LOWER_BOUND: (f"at least {mean}", f"{low} or more"),
                      Kind.UPPER_BOUND: (f"at most {mean}", f"{high} or less"),
                      Kind.UNKNOWN: ("unknown", "")}[estimate.kind]
    if not (math.isnan(estimate.low) and math.isnan(estimate.high)):
        text += f" <small>({interval})</small>"
    if estimate.outlived:
        text += f" <b>({estimate.outlived} of {estimate.used} outlived)</b>"
    if estimate.used < estimate.runs:
        text += f" <b>({estimate.used} of {estimate.runs} runs)</b>"
    return text


def count_statuses(records: list[Record]) -> str:
    counts = Counter(record.outcome["status"] for record in records)
    return ", ".join(f"{count} {status}" for status, count in counts.most_common())


def introduce(study: Study, records: list[Record]) -> list[str]:
    parts = [tag("h1", study.title),
             tag("p", f"{len(records)} runs of {study.command}, with seeds 1 to {study.seeds}: "
                      f"{count_statuses(records)}. Fixed options: "
                      f"{describe(study.options) or 'none'}."),
             tag("p", "Points are means over the seeds, and bars are 95 % confidence intervals. "
                      "Every case has the same seeds, and a seed fixes the network.")]
    if failed := sum(not record.has_result for record in records):
        parts.append(f'<p class="caution">{failed} of {len(records)} runs have no result. They are '
                     'in no mean, so the means that lack them may be biased; each such mean says '
                     'how many runs it has. <a href="#failures">They are listed below.</a></p>')
    if partial := sum(record.outcome["status"] == "partial" for record in records):
        parts.append(f'<p class="caution">{partial} of {len(records)} runs could not reach every '
                     "destination. Their trees serve the others, and are in the means.</p>")
    if outlived := sum(isinstance(field("first_death_s")(record), AtLeast) for record in records):
        parts.append(f'<p class="caution">{outlived} of {len(records)} runs outlived the study: '
                     "they ended before any battery was empty. Each counts with the time at which "
                     "it ended, so a mean lifetime that includes one is a lower bound.</p>")
    return parts + [f'<p class="caution">{caution}</p>' for caution in list_cautions(records)]


def write_caption(chart: Chart) -> str:
    if chart.is_survival:
        return "Kaplan–Meier curves; a stroke marks runs that outlived the study."
    if chart.figure.axis == TIME:
        return "A mean ends where one run's number is unknown."
    caption = "Ratios of means, paired by seed. " if chart.figure.reference else ""
    return caption + "Points that would cover each other are set side by side." * (
        len(chart.series) > 1)


def draw_figures(figures: list[list[Chart]]) -> tuple[dict[str, bytes], list[str]]:
    """Return the files of the figures by name, and the page's part."""
    files: dict[str, bytes] = {}
    parts, notes = [], []
    for panels in figures:
        for number, chart in enumerate(panels[:MOST_FIGURES_OF_A_METRIC], 1):
            svg, pdf = render(chart)
            stem = f"figures/{chart.figure.name}" + f"-{number}" * (len(panels) > 1)
            files |= {f"{stem}.pdf": pdf, f"{stem}.csv": chart.format_numbers()}
            parts.append(f'<figure style="width: {PIXELS_A_MILLIMETRE * chart.figure.width_mm}px">'
                         f'<img alt="{escape(chart.y_label)} by {escape(chart.x_label)}. '
                         f'{escape(chart.title)}" src="data:image/svg+xml;base64,'
                         f'{base64.b64encode(svg).decode()}"><figcaption>{write_caption(chart)}<br>'
                         f'<a href="{stem}.pdf">{stem}.pdf</a>, <a href="{stem}.csv">{stem}.csv</a>'
                         "</figcaption></figure>")
        if len(panels) > MOST_FIGURES_OF_A_METRIC:
            notes.append(tag("p", f"{panels[0].figure.name}: only the first {number} of "
                                  f"{len(panels)} figures are drawn."))
    return files, ["<h2>Figures</h2>", '<div class="figures">', *parts, "</div>", *notes]


def write_figures(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        write_whole(folder / name, content)
    # A figure from an earlier form of the study could be taken for a current one.
    for stale in set(folder.glob("figures/*.pdf")) - {folder / name for name in files}:
        if f"/Creator ({CREATOR})".encode() in stale.read_bytes():
            stale.unlink()
            stale.with_suffix(".csv").unlink(missing_ok=True)


def show_estimates(study: Study, records: list[Record], metrics: list[Metric]) -> list[str]:
    cases = group(records, list(study.sweep)).items()
    means = ([*(escape(value) for value in case), count_statuses(runs),
              *(format_estimate(metric.estimate(runs)) for metric in metrics)]
             for case, runs in cases)
    header = [*study.sweep, "Runs", *(metric.label for metric in metrics)]
    parts = ['<div class="estimates"><h2>Means and 95 % intervals</h2>',
             format_table("means", header, means)]
    if reference := choose_reference(study):
        pairing = Pairing(records, reference)
        ratios = ([*(escape(value) for value in case),
                   *(format_estimate(pairing.compare(metric, runs)) for metric in metrics)]
                  for case, runs in cases if not reference.items() <= runs[0].run.options.items())
        parts += [tag("h2", f"Ratios to {describe(reference)}, paired by seed"),
                  format_table("ratios", [*study.sweep, *(m.label for m in metrics)], ratios)]
    return [*parts, "</div>"]


def show_failures(records: list[Record], program: str) -> list[str]:
    failed = [record for record in records if not record.has_result]
    rows = ([escape(describe(r.run.case | {"seed": str(r.run.seed)})), escape(r.outcome["status"]),
             escape(r.outcome["error"]), tag("code", r.run.reproduction(program))]
            for r in failed[:MOST_LISTED])
    rest = [tag("p", "The others are in results.csv.")] if len(failed) > MOST_LISTED else []
    table = format_table("failures", ["Run", "Status", "Cause", "Command"], rows)
    return ["<h2>Runs without a result</h2>", table, *rest] if failed else []


def show_warnings(records: list[Record]) -> list[str]:
    counts = Counter(str(text) for r in records if (text := r.outcome["fields"].get("warnings")))
    rows = ([str(count), escape(text)] for text, count in counts.most_common(MOST_LISTED))
    table = format_table("warnings", ["Runs", "Warning"], rows)
    return ["<h2>Warnings</h2>", table] if counts else []


def show_provenance(study: Study, build: Build) -> list[str]:
    return ["<h2>How it was made</h2>",
            tag("p", f"{build['version']}, build {build['digest']}"),
            *(tag("p", f"{name}: SHA-256 {file.digest}") for name, file in study.inputs.items()),
            tag("pre", study.text)]


def write_report(folder: Path, study: Study, records: list[Record], build: Build) -> None:
    metrics = choose_metrics(study.command, records)
    figures, omissions = choose_charts(study, records)
    files, pictures = draw_figures(figures)
    write_whole(folder / "summary.csv", format_summary(study, records, metrics))
    write_figures(folder, files)
    page = [HEAD, tag("title", study.title), *introduce(study, records), *pictures,
            *(tag("p", note) for note in omissions), *show_estimates(study, records, metrics),
            *show_failures(records, build["path"]), *show_warnings(records),
            *show_provenance(study, build), "</html>\n"]
    write_whole(folder / "report.html", "\n".join(page).encode(errors="replace"))
