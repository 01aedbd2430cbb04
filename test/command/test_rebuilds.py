# SPDX-License-Identifier: GPL-2.0-only
"""Rebuilds that the nodes ask for, and the weights that they measure."""

import pytest
from common import AGENT, SMALL, read_frames, write_kite, write_row

AUTO = ("--protocol=probe", "--rebuild=auto")


@pytest.mark.parametrize("tree", ["min-max", "mst"])
def test_relays_take_turns_until_both_are_empty(minmax, tree):
    kite = write_kite(minmax, 400, 300)
    result = minmax.json(*kite, *AUTO, f"--tree={tree}", "--baseline-weight=lifetime", "--bound")
    assert 0.97 * 700 < result["first_death_s"] <= result["lifetime_bound_s"] <= 701
    assert result["delivery_ratio"] == 1 and result["trees"] < 20


def test_the_weakest_relay_asks_and_nothing_is_discovered_again(minmax):
    kite = write_kite(minmax, 400, 300)
    once = minmax.json(*kite, "--protocol=probe")
    result = minmax.json(*kite, *AUTO, "--trace=trace.csv")
    calls = read_frames(minmax, "roll-call")
    assert calls[0]["sender"] == "a" and float(calls[0]["time_s"]) == pytest.approx(200, abs=2)
    assert len(calls) == 4 * (result["trees"] - 1)
    assert result["messages"]["by_type"]["hello"] == once["messages"]["by_type"]["hello"]


def test_a_weak_bystander_is_spared_from_overhearing(minmax):
    """Only the better relay, a, is heard by w, which is on no tree."""
    rows = "id,x,y,energy\ns,0,0,9\na,8,5,9\nb,8,-6,9\nd,16,0,9\nw,8,14,0.02\n"
    options = ("lifetime", "--topology=" + minmax.write("t.csv", rows), "--range=11",
               "--exponent=2", "--destinations=d", "--energy=first-order", "--until=2000")
    assert minmax.json(*options, "--protocol=probe")["first_dead"] == "w"
    for rebuild in ["auto", "100"]:
        spared = minmax.json(*options, "--protocol=probe", f"--rebuild={rebuild}")
        assert spared["first_dead"] is None and spared["delivery_ratio"] == 1


def test_rebuilds_that_cannot_help_cost_little(minmax):
    row = (*write_row(minmax, 1, 0.1, 1), "--energy=first-order", "--protocol=probe")
    once = minmax.json(*row)["first_death_s"]
    assert 0.98 * once < minmax.json(*row, *AUTO)["first_death_s"] <= once
    listening = minmax.json(*write_row(minmax, 9, 5, 9), "--radio=cc2420", *AUTO)
    assert listening["trees"] == 1


@pytest.mark.parametrize("options", [["--loss=0.1"], ["--link=lr-wpan"]])
def test_they_pay_where_frames_get_lost(minmax, options):
    kite = (*write_kite(minmax, 400, 400), *options, "--protocol=probe", "--fast-forward=on")
    result = minmax.json(*kite, *AUTO)
    assert result["first_death_s"] > 1.6 * minmax.json(*kite)["first_death_s"]
    assert result["delivery_ratio"] > 0.97


def test_a_construction_is_no_louder_than_its_recipients_need(minmax):
    minmax.json(*SMALL, "--protocol=probe", "--until=0", "--trace=trace.csv")
    full = float(read_frames(minmax, "hello")[0]["power_dbm"])
    powers = [float(row["power_dbm"]) for row in read_frames(minmax, "probe-prune")]
    assert max(powers) <= full and sum(powers) / len(powers) < full - 3


@pytest.mark.parametrize("options, cause", [
    (["--weight=power"], "lifetime weights"), (["--tree=flood"], "flood"), (["--tree=smf"], "smf"),
    (["--protocol=ghs", "--battery=1"], "ghs"), ([AGENT + "AutoRebuild=true"], "--rebuild"),
])
def test_what_cannot_rebuild_is_refused(minmax, options, cause):
    assert cause in minmax.refusal(*SMALL, "--rebuild=auto", *options)
