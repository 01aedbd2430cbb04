# SPDX-License-Identifier: GPL-2.0-only
"""Fast-forward against full simulation, the bound against closed forms, and changes of members."""

import math

import pytest
from common import AIRTIME, BRIEF, SMALL, needed_watts, read_trace, write_kite, write_row

PARTS = ["transmit_j", "receive_j", "idle_j", "control_j"]


@pytest.mark.parametrize("options, tolerance", [
    (["--battery=2e-4:6e-4"], 1e-6),
    (["--battery=2e-4:6e-4", "--tree=mst", "--baseline-weight=lifetime", "--rebuild=400"], 0.01),
    (["--energy=first-order", "--battery=0.5:1", "--loss=0.05"], 0.02),
    (["--energy=first-order", "--battery=0.2:0.6", "--stop=cut-off", "--protocol=probe"], 0.02),
])
def test_fast_forward_agrees_with_simulating_everything(minmax, options, tolerance):
    whole = minmax.json(*SMALL, *options)
    fast = minmax.json(*SMALL, *options, "--fast-forward=on")
    assert whole["scaled_s"] == 0 and fast["scaled_s"] > fast["ended_s"] / 4
    assert fast["first_death_s"] == pytest.approx(whole["first_death_s"], rel=tolerance)
    assert fast["delivery_ratio"] == pytest.approx(whole["delivery_ratio"], abs=0.02)
    assert fast["packets"] + fast["scaled_packets"] == pytest.approx(fast["ended_s"], abs=1)
    for node in fast["energy"]:
        assert math.isclose(sum(node[part] for part in PARTS) + node["left_j"], node["battery_j"])


def test_the_result_and_the_trace_say_what_was_scaled(minmax):
    options = (*write_row(minmax, 1, 1, 1), "--until=1e6", "--fast-forward=on", "--fail=n2@5e5")
    result = minmax.json(*options, "--trace=trace.csv")
    rows = read_trace(minmax)
    times = [float(row["time_s"]) for row in rows]
    marks = [time - result["finished_s"] for time, row in zip(times, rows)
             if row["type"] in ("fast-forward", "resume")]
    jumps = [jump["start_s"] + end for jump in result["fast_forward"]
             for end in (0, jump["length_s"])]
    assert times == sorted(times) and len(marks) == 4 and marks == pytest.approx(jumps, abs=1e-6)
    assert result["energy"][2]["death_s"] + result["finished_s"] == pytest.approx(5e5, abs=1e-6)
    assert result["simulated_s"] + result["scaled_s"] == pytest.approx(1e6)
    assert result["energy"][0]["spent_j"] == pytest.approx(1e6 * needed_watts(10) * AIRTIME, 1e-5)
    recount = minmax.json("analyze", "trace.csv")
    assert recount["messages"] == result["messages"]
    assert recount["scaled_s"] == pytest.approx(result["scaled_s"])
    assert "only the simulated part" in minmax.run(*options).stdout


def test_only_a_very_long_run_is_scaled_by_default(minmax):
    row = write_row(minmax, 10, 10)
    assert minmax.json(*row, "--until=1000")["fast_forward"] == []
    long = minmax.json(*row)
    assert long["first_death_s"] == pytest.approx(long["predicted_first_death_s"])
    assert "--until" in minmax.refusal(*row, "--fast-forward=off")


@pytest.mark.parametrize("option", ["--fast-forward=on", "--bound"])
def test_what_needs_fixed_links_refuses_movement(minmax, option):
    assert "stand still" in minmax.refusal(*SMALL, "--speed=1", "--until=5", option)


def test_the_bound_lets_relays_take_turns(minmax):
    kite = (*write_kite(minmax, 100.3, 60.3), "--bound", "--protocol=probe")
    once = minmax.json(*kite)
    assert (once["lifetime_bound_s"], int(once["first_death_s"])) == (161, 100)
    assert 155 < minmax.json(*kite, "--rebuild=2")["first_death_s"] <= 161


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("options", [
    ["--battery=1e-5:3e-5"], ["--energy=first-order", "--battery=0.02:0.06"],
    ["--battery=1e-5:3e-5", "--leave=3@9", "--fail=4@9", "--allow-partial"],
])
def test_no_run_beats_the_bound(minmax, options, seed):
    runs = [minmax.json(*SMALL, *options, f"--RngRun={seed}", "--protocol=probe", "--bound", *more)
            for more in ([], ["--rebuild=15"], ["--tree=mip"], ["--tree=flood"])]
    assert len({run["lifetime_bound_s"] for run in runs}) == 1
    assert all(0 < run["first_death_s"] <= run["lifetime_bound_s"] for run in runs)


@pytest.mark.parametrize("tree", ["mip", "mst", "spt", "steiner"])
def test_a_baseline_can_see_the_batteries_and_rebuild(minmax, tree):
    for packets in [(100.3, 60.3), (60.3, 100.3)]:
        kite = (*write_kite(minmax, *packets), f"--tree={tree}", "--baseline-weight=lifetime")
        once = minmax.json(*kite)
        assert (once["baseline_weight"], int(once["first_death_s"])) == ("lifetime", 100)
    assert minmax.json(*kite, "--rebuild=2")["first_death_s"] > 155


@pytest.mark.parametrize("tree", ["min-max", "spt", "flood"])
def test_members_join_and_leave(minmax, tree):
    options = (*write_row(minmax, 1, 1, 1, 1), f"--tree={tree}", "--destinations=n1", "--until=60")
    result = minmax.json(*options, "--leave=n1@10", "--join=n3@20", "--join=n2@30", "--leave=n3@40")
    assert result["ended_by"] == "until" and 0.97 < result["delivery_ratio"] <= 1
    frames = result["energy"][2]["transmit_j"] / (needed_watts(10) * AIRTIME)
    assert tree == "flood" or frames == pytest.approx(20, abs=1.01)


@pytest.mark.parametrize("option", ["fail", "join", "leave"])
def test_an_event_after_the_end_is_named(minmax, option):
    late = minmax.json(*BRIEF, "--until=5", f"--{option}=3@50")["warnings"]
    assert f"--{option}=3@50 had no effect" in late[0]
    assert not minmax.json(*BRIEF, "--until=5", f"--{option}=3@2", status=(0, 2))["warnings"]


def test_a_repair_is_dated_with_what_was_fast_forwarded(minmax):
    result = minmax.json("lifetime", "--generate=grid", "--nodes=9", "--destinations=8",
                         "--battery=500", "--fast-forward=on", "--until=200000", "--stop=cut-off",
                         "--fail=4@100000", "--join=2@150000")
    assert result["simulated_s"] < 2000
    assert [(repair["cause"], repair["time_s"]) for repair in result["repairs"]] == [
        ("death", pytest.approx(100000)), ("join", pytest.approx(150000))]
