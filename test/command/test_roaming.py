# SPDX-License-Identifier: GPL-2.0-only
"""--speed and a rectangular --side. The suite minmax-network follows the routes themselves."""

import math

import pytest

STRIP = ["--generate=geometric", "--nodes=30", "--side=900x100", "--range=250"]


def test_a_square_may_be_written_as_a_rectangle(minmax):
    for kind in ("geometric", "grid"):
        network = ["solve", f"--generate={kind}", "--nodes=20"]
        assert minmax.json(*network, "--side=100x100") == minmax.json(*network, "--side=100")


def test_a_grid_fills_its_rectangle(minmax):
    result = minmax.json("solve", "--generate=grid", "--nodes=12", "--side=500x120")
    # Eight columns and two rows, so the second row is 120 m from the first.
    assert result["bottleneck"] == 120
    assert math.isclose(min(arc["weight"] for arc in result["tree"]), 500 / 7)


def test_movement_leaves_the_start_as_it_is(minmax):
    at_rest = minmax.json("solve", *STRIP)
    assert minmax.json("solve", *STRIP, "--speed=5") == at_rest
    assert minmax.json("solve", *STRIP, "--speed=0") == at_rest


def test_a_flood_reaches_moving_nodes(minmax):
    result = minmax.json("lifetime", *STRIP, "--speed=5", "--tree=flood", "--until=30",
                         "--battery=1000")
    assert result["packets"] >= 30 and result["delivery_ratio"] > 0.95
    assert result["topology_arcs"] is None


@pytest.mark.parametrize("option, cause", [
    ("--side=100x", "WIDTHxHEIGHT"), ("--side=x100", "WIDTHxHEIGHT"), ("--side=9x9x9", "number"),
    ("--side=100x0", "height"), ("--side=100x-1", "height"), ("--speed=-1", "0 or more"),
    ("--speed=1e9", "at most"), ("--speed=fast", "number")])
def test_bad_values_are_refused(minmax, option, cause):
    assert cause in minmax.refusal("simulate", "--generate=geometric", "--nodes=9", option)


def test_speed_without_positions_is_told(minmax):
    result = minmax.json("simulate", "--generate=path", "--nodes=3", "--speed=1")
    assert "--speed has no effect on this topology" in result["warnings"]
