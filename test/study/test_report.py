# SPDX-License-Identifier: GPL-2.0-only
"""The numbers of a study's report, and the page in a browser."""

import json
import shlex

import pandas
import pytest

IDS = ["<b>x</b>", 'a"b,c', "=1+1", r"$\frac$ `id` 'q'"]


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
    assert rows == [[name, "2 optimal, 1 refused", "150 (2.171 to 10,363) (2 of 3 runs)"]
                    for name in IDS]
    assert "4 of 12 runs have no result" in browser.find(".caution").text
    assert "no <b>such</b> network" in browser.find("#failures").text
    assert browser.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 4
    files = browser.evaluate("[...document.querySelectorAll('figure a')].map(a => a.text)")
    assert [(out / file).read_bytes()[:4] for file in files] == [b"%PDF", b"line"] * 4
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
        "messages", "frames-per-node", "paper-messages", "rounds", "busiest-node", "bytes", "time",
        "bottleneck"}
    frames = table.groupby("link")["messages.construction"].sum()
    assert summary["ratio"]["messages.construction", "ideal-unicast"] == pytest.approx(
        frames["ideal-unicast"] / frames["ideal"])


def test_runs_that_outlive_the_study_are_counted_and_bound_the_mean(bench, program):
    bench.program = program
    study = """
        command = "lifetime"
        seeds = 4
        options = {{generate = "geometric", nodes = 6, interval = 20, until = {}}}
        figure = [{{quantity = "{}"}}]"""
    bench.write(study.format(1e6, "first_death_s"))
    bench.run()
    deaths = sorted(float(row["first_death_s"]) for row in bench.table())
    until = (deaths[1] + deaths[2]) / 2
    bench.write(study.format(until, "lifetime"))
    bench.run()
    [row] = [row for row in bench.table("summary.csv") if row["quantity"] == "first_death_s"]
    assert [row[name] for name in ("used", "outlived", "mean_is", "high")] == [
        "4", "2", "lower bound", ""]
    assert float(row["mean"]) == pytest.approx((deaths[0] + deaths[1] + 2 * until) / 4)
    assert "(2 of 4 outlived)" in (bench.folder / "out/report.html").read_text()
    assert sorted(path.name for path in (bench.folder / "out/figures").iterdir()) == [
        "lifetime.csv", "lifetime.pdf"]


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


def test_fast_forward_changes_no_quantity_per_packet(bench, program):
    bench.program = program
    bench.write("""
        command = "lifetime"
        seeds = 1
        options = {generate = "geometric", nodes = 6, bound = true}
        sweep.fast-forward = ["off", "on"]
        figure = [{quantity = "lifetime"}]""")
    bench.run()
    off, on = bench.table()
    assert int(on["scaled_packets"]) > int(on["packets"])
    rows = {row["quantity"]: row for row in bench.table("summary.csv")
            if row["fast-forward"] == "on"}
    assert float(rows["Energy spent (J per packet sent)"]["ratio"]) == pytest.approx(1, abs=0.01)
    assert rows["All frames (per packet sent)"]["used"] == "0"
    assert [row["Time to the first death (s)"] for row in bench.table("figures/lifetime.csv")] == [
        row[name] for name in ("first_death_s", "lifetime_bound_s") for row in (off, on)]


@pytest.mark.parametrize("option", ["", ', baseline-weight = "lifetime"'])
def test_baselines_that_cannot_see_the_batteries_are_named(bench, program, option):
    bench.program = program
    bench.write(f"""
        command = "lifetime"
        seeds = 1
        options = {{generate = "geometric", nodes = 4, until = 5{option}}}
        sweep.tree = ["min-max", "mst"]
        figure = [{{quantity = "power"}}]""")
    told = bench.run()
    assert ("Only the min-max tree sees the batteries" in told) == (not option)
    assert "rebuild" not in told
