# SPDX-License-Identifier: GPL-2.0-only
"""The report: one page that works offline, its figures as PDF, and the means as a table."""

import base64
import math
from collections import Counter
from html import escape
from pathlib import Path
from typing import Any, Iterable

from .charts import Chart, chart_living, chart_metric, group
from .estimates import Estimate, estimate_mean
from .metrics import Metric, choose_metrics
from .plotting import CREATOR, render
from .results import Record, doubt_batteries, format_csv, list_fields
from .runner import Build
from .store import write_whole
from .study import Study, describe

MOST_FIGURES_OF_A_METRIC = 12
MOST_LISTED = 200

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
figure { margin: 0; width: 540px; max-width: 100%; break-inside: avoid; }
figure img { width: 100%; }
figcaption, small { color: #555; font-size: 13px; }
figcaption { text-align: center; }
.table, pre { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 7px; text-align: left; border-bottom: 1px solid #e5e7eb; }
th { vertical-align: bottom; }
#means small, #means b, #means span { white-space: nowrap; }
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


def format_estimate(estimate: Estimate, is_share: bool) -> str:
    if not estimate.used:
        return "–"
    text = format_number(estimate.mean, 4)
    if is_share:
        text += f" <small>({estimate.low:.2f} to {estimate.high:.2f})</small>"
    elif estimate.used > 1:
        text += f" <small>± {format_number(estimate.high - estimate.mean, 2)}</small>"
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
    if doubt := doubt_batteries(records):
        parts.append(f'<p class="caution">{doubt}</p>')
    return parts


def show_figures(folder: Path, charts: dict[str, list[Chart]]) -> list[str]:
    """Write the PDFs, and return the page's part."""
    parts = ["<h2>Figures</h2>", '<div class="figures">']
    notes = []
    written = set()
    for name, panels in charts.items():
        for number, chart in enumerate(panels[:MOST_FIGURES_OF_A_METRIC], 1):
            svg, pdf = render(chart)
            file = f"figures/{name}-{number}.pdf" if len(panels) > 1 else f"figures/{name}.pdf"
            write_whole(folder / file, pdf)
            written.add(folder / file)
            caption = ("Thin lines are single runs; a mean ends where one is unknown. "
                       if chart.is_over_time else "")
            parts.append(f'<figure><img alt="{escape(chart.y_label)} by {escape(chart.x_label)}. '
                         f'{escape(chart.title)}" src="data:image/svg+xml;base64,'
                         f'{base64.b64encode(svg).decode()}">'
                         f'<figcaption>{caption}<a href="{file}">{file}</a></figcaption></figure>')
        if len(panels) > MOST_FIGURES_OF_A_METRIC:
            notes.append(tag("p", f"{name}: only the first {MOST_FIGURES_OF_A_METRIC} of "
                                  f"{len(panels)} figures are drawn."))
    # A figure from an earlier form of the study could be taken for a current one.
    for stale in set(folder.glob("figures/*.pdf")) - written:
        if f"/Creator ({CREATOR})".encode() in stale.read_bytes():
            stale.unlink()
    return [*parts, "</div>", *notes]


def show_means(study: Study, cases: dict[tuple[str, ...], list[Record]],
               metrics: list[Metric]) -> list[str]:
    rows = ([*(tag("span", text) for text in (*case, count_statuses(records))),
             *(format_estimate(metric.estimate(records), metric.is_share) for metric in metrics)]
            for case, records in cases.items())
    header = [*study.sweep, "Runs", *(metric.label for metric in metrics)]
    return ["<h2>Means and 95 % intervals</h2>", format_table("means", header, rows)]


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


def format_summary(study: Study, cases: dict[tuple[str, ...], list[Record]], fields: list[str],
                   metrics: list[Metric]) -> bytes:
    """One row for each case and quantity: the report's, and every numeric field."""
    rows: list[list[Any]] = []
    for case, records in cases.items():
        estimates = {name: estimate_mean(r.number(name) for r in records) for name in fields}
        estimates |= {metric.label: metric.estimate(records) for metric in metrics}
        rows += [[*case, name, each.runs, each.used,
                  *(None if math.isnan(x) else x for x in (each.mean, each.low, each.high))]
                 for name, each in estimates.items()]
    return format_csv([*study.sweep, "quantity", "runs", "used", "mean", "low", "high"], rows)


def write_report(folder: Path, study: Study, records: list[Record], build: Build) -> None:
    metrics = choose_metrics(study.command, records)
    charts = {metric.name: chart_metric(study, records, metric) for metric in metrics}
    charts["living"] = chart_living(study, records)
    columns = [each for metric in metrics for each in (metric, metric.beside) if each]
    cases = group(records, list(study.sweep))
    numeric = [name for name in list_fields(records)
               if any(record.number(name) is not None for record in records)]
    write_whole(folder / "summary.csv", format_summary(study, cases, numeric, columns))
    page = [HEAD, tag("title", study.title), *introduce(study, records),
            *show_figures(folder, charts), *show_means(study, cases, columns),
            *show_failures(records, build["path"]), *show_warnings(records),
            *show_provenance(study, build), "</html>\n"]
    write_whole(folder / "report.html", "\n".join(page).encode(errors="replace"))
