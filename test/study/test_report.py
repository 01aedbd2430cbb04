# SPDX-License-Identifier: GPL-2.0-only
"""The numbers of a study's report, and the page in a browser."""

import json
import shlex

import pandas
import pytest
from minmax_study.charts import chart_living, chart_metric
from minmax_study.estimates import estimate_mean, estimate_share
from minmax_study.metrics import choose_metrics
from minmax_study.results import Record
from minmax_study.runner import interpret
from minmax_study.study_file import read_study

IDS = ["<b>x</b>", 'a"b,c', "=1+1", r"$\frac$ `id` 'q'"]


def make_charts(tmp_path, text, make_result):
    (tmp_path / "study.toml").write_text(text)
    study = read_study(tmp_path / "study.toml")
    outputs = [json.dumps({"status": "optimal"} | make_result(run)) for run in study.runs]
    records = [Record(run, interpret(0, text, b"", 1)) for run, text in zip(study.runs, outputs)]
    return {"living": chart_living(study, records)} | {
        metric.name: chart_metric(study, records, metric)
        for metric in choose_metrics(study.command, records)}


def means(lines):
    return {line.label: [(x, round(estimate.mean, 2)) for x, estimate in line.points]
            for line in lines}


def test_intervals_match_the_tables():
    estimate = estimate_mean([1, 2, 3, None])
    assert (estimate.used, estimate.runs, estimate.mean) == (3, 4, 2)
    assert (estimate.low, estimate.high) == pytest.approx((2 - 2.484138, 2 + 2.484138))
    assert pandas.isna(estimate_mean([5]).high)
    share = estimate_share([True] * 10)
    assert (share.mean, share.low, share.high) == pytest.approx((1, 0.722467, 1), abs=1e-6)


def test_messages_stand_beside_the_bounds(tmp_path):
    def make_result(run):
        nodes, is_paper = int(run.case["nodes"]), run.case["protocol"] == "search-grow"
        return {"nodes": nodes, "arcs": 4 * nodes, "protocol": run.case["protocol"], "rounds": 3,
                "messages": {"construction": nodes * run.seed, "c1": 7 * is_paper, "c2": 0}}

    charts = make_charts(tmp_path, """
        command = "simulate"
        seeds = 3
        sweep = {protocol = ["search-grow", "probe"], nodes = [100, 10]}""", make_result)
    [chart] = charts["messages"]
    assert means(chart.series) == {"search-grow": [(10, 20), (100, 200)],
                                   "search-grow c1 + c2 (messages)": [(10, 7), (100, 7)],
                                   "probe": [(10, 20), (100, 200)]}
    assert list(means(chart.bounds).values()) == [[(10, 52.45), (100, 587.66)],
                                                  [(10, 112), (100, 10102)]]
    assert list(means(charts["rounds"][0].bounds).values()) == [[(10, 2.88), (100, 5.18)]]


@pytest.mark.parametrize("energy, later", [("radio", []),
                                           ("transmit-only", [(40, 7.5), (80, 7)])])
def test_lifetimes_are_paired_by_seed_and_end_where_unknown(tmp_path, energy, later):
    def make_result(run):
        death = {"min-max": [10, 40], "mst": [5, 10]}[run.case["tree"]][run.seed - 1]
        return {"first_death_s": death, "energy_model": energy, "none_left_s": 2 * death,
                "living": [{"time_s": death * dead, "nodes": 9 - dead} for dead in range(3)]}

    charts = make_charts(tmp_path, """
        command = "lifetime"
        seeds = 2
        sweep = {tree = ["min-max", "mst"]}""", make_result)
    assert charts["lifetime"][0].categories == ["min-max", "mst"]
    assert means(charts["lifetime"][0].series) == {"": [(0, 25), (1, 7.5)]}
    assert means(charts["relative-lifetime"][0].series) == {"": [(0, 1), (1, 0.38)]}
    assert means(charts["living"][0].series)["min-max"] == [(0, 9), (10, 8.5), (20, 8), *later]


def test_the_page_works_offline_and_ids_stay_text(bench, browser):
    bench.write(f"""
        title = "</title><script>alert(1)</script>"
        command = "lifetime"
        seeds = 3
        options = {{fault = "refuse", bad-seed = 3}}
        sweep = {{source = {json.dumps(IDS)}}}""")
    out = bench.folder / "out"
    bench.run(status=3)
    table = pandas.read_csv(out / "results.csv")
    assert list(table.columns[:3]) == ["source", "seed", "status"]
    assert list(table["source"].unique()) == [*IDS[:2], "'=1+1", IDS[3]]
    assert list(table["messages.by_type.prune"].fillna(-1)[:3]) == [3, 0, -1]
    assert [shlex.split(command)[4] for command in table["reproduce"].dropna()] == [
        f"--source={name}" for name in IDS]
    assert {run["source"] for run in bench.started()} == set(IDS)

    alone = bench.folder / "alone.html"
    (out / "report.html").rename(alone)
    browser.open(alone)
    assert browser.driver.title == browser.find("h1").text == "</title><script>alert(1)</script>"
    rows = browser.evaluate("[...document.querySelectorAll('#means tr')].slice(1)"
                            ".map(row => [...row.cells].slice(0, 3).map(cell => cell.textContent))")
    assert rows == [[name, "2 optimal, 1 refused", "150 ± 635 (2 of 3 runs)"] for name in IDS]
    assert "4 of 12 runs have no result" in browser.find(".caution").text
    assert "no <b>such</b> network" in browser.find("#failures").text
    assert browser.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 4
    files = browser.evaluate("[...document.querySelectorAll('figure a')].map(a => a.text)")
    assert [(out / file).read_bytes()[:4] for file in files] == [b"%PDF"] * 4
    assert browser.complaints() == []


def test_compared_cases_share_their_networks(bench, program):
    bench.program = program
    bench.write("""
        command = "simulate"
        seeds = 3
        options = {generate = "geometric", nodes = 30}
        sweep = {link = ["ideal", "ideal-unicast"]}""")
    bench.run()
    table = pandas.read_csv(bench.folder / "out/results.csv")
    assert table["bottleneck"].nunique() == 3
    assert (table.groupby("seed")[["arcs", "bottleneck"]].nunique() == 1).all(axis=None)
    summary = pandas.read_csv(bench.folder / "out/summary.csv").set_index(["quantity", "link"])
    for link, mean in table.groupby("link")["messages.construction"].mean().items():
        assert summary["mean"]["Construction (frames per node)", link] == pytest.approx(mean / 30)
    assert {path.stem for path in (bench.folder / "out/figures").iterdir()} == {
        "messages", "frames-per-node", "rounds", "busiest-node", "bytes", "time", "bottleneck"}


@pytest.mark.parametrize("battery, is_doubtful", [("", True), (", battery = 1e-4", False)])
def test_default_batteries_that_cancel_the_sweep_are_named(bench, program, battery, is_doubtful):
    bench.program = program
    bench.write(f"""
        command = "lifetime"
        seeds = 1
        options = {{generate = "grid", nodes = 4{battery}}}
        sweep = {{packet-size = [16, 1000]}}""")
    bench.run()
    assert ("different batteries" in (bench.folder / "out/report.html").read_text()) == is_doubtful
