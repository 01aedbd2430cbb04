# SPDX-License-Identifier: GPL-2.0-only
"""What the figures show, and where their parts stand on the page."""

import csv
import itertools
import json

import pytest
from minmax_study.console import StudyError
from minmax_study.figures import choose_charts
from minmax_study.layout import compose
from minmax_study.results import Record
from minmax_study.runner import interpret
from minmax_study.study_file import read_study

MOVING = """
    command = "lifetime"
    seeds = 3
    [sweep]
    speed = [0, 1, 5, 20]
    destinations = ["random:5", "random:20"]
    tree = ["min-max", "smf", "mpl", "odmrp", "flood"]
    [[figure]]
"""


@pytest.fixture
def make_charts(tmp_path):
    def make(text, make_result):
        (tmp_path / "study.toml").write_text(text)
        study = read_study(tmp_path / "study.toml")
        records = [Record(run, interpret(0, json.dumps({"status": "heuristic"} | make_result(run)),
                                         b"", 1)) for run in study.runs]
        return {panels[0].figure.name: panels for panels in choose_charts(study, records)[0]}
    return make


def means(lines):
    return {line.label: [(x, round(estimate.mean, 2)) for x, estimate in line.points]
            for line in lines}


def move(run):
    speed, is_flood = int(run.case["speed"]), run.case["tree"] == "flood"
    members = int(run.case["destinations"].removeprefix("random:"))
    return {"radiated_j": run.seed * (100 if is_flood else members + speed), "packets": 10,
            "delivery_ratio": 1 - speed * run.seed ** 2 / 200, "ended_s": 3e6,
            "first_death_s": None if run.seed + is_flood == 3 else 1e6 * run.seed / (1 + speed),
            "messages": {"by_type": {"hello": 1}}}


def test_only_search_grow_stands_beside_the_papers_bounds(make_charts):
    def make_result(run):
        nodes, is_paper = int(run.case["nodes"]), run.case["protocol"] == "search-grow"
        return {"nodes": nodes, "arcs": 4 * nodes, "protocol": run.case["protocol"],
                "rounds": run.seed,
                "messages": {"construction": nodes * run.seed, "c1": nodes * is_paper, "c2": 0}}

    charts = make_charts("""
        command = "simulate"
        seeds = 3
        sweep = {protocol = ["search-grow", "probe"], nodes = [100, 10]}""", make_result)
    assert means(charts["messages"][0].series) == {"search-grow": [(10, 20), (100, 200)],
                                                   "probe": [(10, 20), (100, 200)]}
    [messages], [rounds] = charts["paper-messages"], charts["rounds"]
    assert means(messages.series) == {"search-grow": [(10, 10), (100, 100)]}
    assert list(means(messages.bounds).values()) == [[(10, 52.45), (100, 587.66)],
                                                     [(10, 112), (100, 10102)]]
    assert list(means(rounds.series)) == ["search-grow"]
    assert list(means(rounds.bounds).values()) == [[(10, 2.88), (100, 5.18)]]


@pytest.mark.parametrize("stop, energy, living", [
    ("first-death", "radio", None),
    ("none-left", "radio", [(0, 9), (10, 8.5), (20, 8)]),
    ("none-left", "transmit-only", [(0, 9), (10, 8.5), (20, 8), (40, 7.5), (80, 7)])])
def test_lifetimes_are_paired_by_seed_and_end_where_unknown(make_charts, stop, energy, living):
    def make_result(run):
        death = {"min-max": [10, 40], "mst": [5, 10]}[run.case["tree"]][run.seed - 1]
        return {"first_death_s": death, "energy_model": energy, "none_left_s": 2 * death,
                "nodes": 9, "delivery_ratio": 1,
                "living": [{"time_s": death * dead, "nodes": 9 - dead} for dead in range(3)]}

    charts = make_charts(f"""
        command = "lifetime"
        seeds = 2
        options.stop = "{stop}"
        sweep.tree = ["mst", "min-max"]""", make_result)
    assert list(charts) == ["lifetime", "relative-lifetime", "survival", *["living"] * bool(living)]
    assert charts["lifetime"][0].categories == ["mst", "min-max"]
    assert means(charts["lifetime"][0].series) == {"": [(0, 7.5), (1, 25)]}
    assert means(charts["relative-lifetime"][0].series) == {"": [(0, 0.3), (1, 1)]}
    assert means(charts["survival"][0].series)["mst"] == [(0, 1), (5, 0.5), (10, 0)]
    if living:
        assert means(charts["living"][0].series)["min-max"] == living
        assert all(0 <= each.low <= each.high <= 9 for each in charts["living"][0].estimates)


def test_a_figure_follows_its_table(make_charts):
    [[chart]] = make_charts(MOVING + """
        quantity = "radiated_j"
        axis = "destinations"
        lines = "speed"
        only = {tree = "smf", speed = [0, 20]}
        reference = {tree = "flood"}
        scale = {x = "log", y = "log"}
        labels = {title = "SMF", values = {0 = "at rest"}}
        size = [100, 70]""", move).values()
    assert means(chart.series) == {"at rest": [(5, 0.05), (20, 0.2)],
                                   "speed 20 m/s": [(5, 0.25), (20, 0.4)]}
    figure = compose(chart)
    [axes] = figure.axes
    assert list(figure.get_size_inches() * 25.4) == pytest.approx([100, 70])
    assert (axes.get_xscale(), axes.get_yscale(), chart.title) == ("log", "log", "SMF")
    header, first, *_ = csv.reader(chart.format_numbers().decode().splitlines())
    assert header[:3] == ["line", axes.get_xlabel(), axes.get_ylabel()] == [
        "line", "Group size (destinations)", "Radiated (flood = 1)"]
    assert first[:3] == ["at rest", "5.0", "0.05"]


@pytest.mark.parametrize("table, label", [
    ('quantity = "delivery"', "Delivery ratio (share of packets)"),
    ('quantity = "radiated"\nscale = "log"', "Radiated energy (J per packet sent)"),
    ('quantity = "first_death_s"\nscale.x = "even"', "First death (days)"),
    ('quantity = "lifetime"\naxis = "time"', "No battery empty (share of runs)")])
def test_nothing_covers_the_data_or_leaves_the_page(make_charts, table, label):
    [[chart, *_]] = make_charts(MOVING + table, move).values()
    figure = compose(chart)
    figure.canvas.draw()
    [axes] = figure.axes
    assert chart.y_label == label and figure.get_figwidth() * 25.4 == pytest.approx(84)
    boxes = [part.get_window_extent() for part in
             (axes, axes.xaxis.label, axes.yaxis.label, *figure.legends, *figure.texts)]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    least, most = axes.get_ylim()
    assert all(least <= y <= most for each in chart.estimates for y in each.list_numbers() if y)

    # Four of the five trees have equal results.
    marked = [line for line in axes.lines if line.get_marker() in "osD^v" and line.get_marker()]
    places = {tuple(line.get_transform().transform(line.get_xydata()[0]).round())
              for line in marked}
    assert len(places) == len(marked) and len({line.get_marker() for line in marked}) == 5
    words = " ".join(text.get_text() for text in (*figure.texts, *figure.legends[0].texts))
    assert ("outlived" in words) == ("death" in table or "lifetime" in table)


@pytest.mark.parametrize("table, complaint", [
    ('quantity = "radiated_"', "none has a number for radiated_; did you mean radiated"),
    ('quantity = "delay"', "none has a number for delay"),
    ('quantity = "messages.by_type.helo"', "did you mean messages.by_type.hello?"),
    ('quantity = "delivery"\naxis = "time"', "it has no curve over time"),
    ('quantity = "delivery"\nscale.x = "log"', "a log scale for x cannot show the value 0")])
def test_a_figure_that_the_results_cannot_give_is_named(make_charts, table, complaint):
    with pytest.raises(StudyError, match="study.toml:8: the runs are stored, but") as caught:
        [[chart, *_]] = make_charts(MOVING + table, move).values()
        compose(chart)
    assert complaint in str(caught.value)


@pytest.mark.parametrize("gain, units", [(3, ["days", "days"]), (30, ["s", "days"])])
def test_panels_share_their_scales_unless_one_would_vanish(make_charts, gain, units):
    charts = make_charts("""
        command = "lifetime"
        seeds = 2
        sweep.rebuild = [0, "auto"]
        figure = [{quantity = "lifetime", axis = "time", lines = []},
                  {quantity = "energy", axis = "rebuild"}]""", lambda run: {
            "first_death_s": 5e4 * run.seed * (gain if run.case["rebuild"] == "auto" else 1),
            "spent_j": 2e-5 * run.seed, "packets": 1})
    assert [chart.x_label for chart in charts["lifetime"]] == [f"Time ({unit})" for unit in units]
    first, second = (compose(chart).axes[0].get_xlim() for chart in charts["lifetime"])
    assert (first == second) == (gain == 3)
    [energy] = charts["energy"]
    assert energy.y_label == "Energy spent (µJ per packet sent)"
    assert means(energy.series) == {"": [(0, 30), (1, 30)]}


@pytest.mark.parametrize("speeds, least", [("[0, 1]", 0.8), ("[0]", 0)])
def test_a_zoomed_scale_parts_shares_near_one(make_charts, speeds, least):
    [[chart, *_]] = make_charts(MOVING + f"""
        quantity = "delivery"
        only.speed = {speeds}
        scale = "zoom" """, move).values()
    low, high = compose(chart).axes[0].get_ylim()
    assert low == pytest.approx(least, abs=0.05) and 1 < high <= 1.05


def test_a_panel_has_its_own_unit_and_no_line_for_what_has_no_tree(make_charts):
    def make_result(run):
        has_positions = run.case["generate"] == "geometric"
        return {"weight": "distance" if has_positions else "weight", "bottleneck": run.seed,
                "range_m": 50 if has_positions else None,
                "total_power_w": None if run.case["tree"] == "smf" else run.seed}

    charts = make_charts("""
        command = "lifetime"
        seeds = 2
        sweep = {nodes = [9, 16], generate = ["geometric", "gnp"], tree = ["smf", "mst"]}
        figure = [{quantity = "bottleneck"}, {quantity = "power"}]""", make_result)
    assert [chart.y_label for chart in charts["bottleneck"]] == [
        "Bottleneck (m)", "Bottleneck (units of the weights)"]
    assert list(means(charts["power"][0].series)) == ["mst"]
