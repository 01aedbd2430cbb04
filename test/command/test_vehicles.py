# SPDX-License-Identifier: GPL-2.0-only
"""A vehicle takes part only while it is on the road."""

import pandas
import pytest

# Where each enters, and its first and last time. They drive east at 1 m/s, with a range of 50 m.
# "far" can be reached only through "relay".
ROAD = {"source": (0, 0, 60), "near": (-30, 0, 60), "relay": (50, 10, 29), "far": (100, 20, 60)}


def list_positions(road):
    return [(time, name, x + time - first) for time in range(61)
            for name, (x, first, last) in road.items() if first <= time <= last]


def write_fcd(road):
    steps = {time: "" for time in range(61)}
    for time, name, x in list_positions(road):
        steps[time] += f'<vehicle id="{name}" x="{x}" y="0"/>'
    body = "".join(f'<timestep time="{time}">{step}</timestep>' for time, step in steps.items())
    return f"<fcd-export>{body}</fcd-export>"


def write_ns2(road):
    lines = []
    for time, name, x in list_positions(road):
        if time == road[name][1]:
            lines += [f"$node_({name}) set X_ {x}", f"$node_({name}) set Y_ 0"]
        lines.append(f'$ns_ at {time} "$node_({name}) setdest {x} 0 1"')
    return "\n".join(lines)


def options(minmax, write=write_fcd, road=ROAD):
    return ["--topology=" + minmax.write("road", write(road)), "--range=50", "--source=source"]


@pytest.mark.parametrize("write", [write_fcd, write_ns2])
def test_frames_come_only_from_the_road(minmax, write):
    network = options(minmax, write)
    assert "enter at different times" in minmax.run("solve", *network, status=(0, 2)).stderr

    both = minmax.json("simulate", *network, "--until=28")
    assert {(arc["parent"], arc["child"]) for arc in both["tree"]} == {
        ("source", "near"), ("source", "relay"), ("relay", "far")}

    late = minmax.json("simulate", *network, "--until=45", "--trace=trace.csv", status=2)
    assert (late["destinations"], late["unreachable"]) == (["near", "far"], ["far"])
    times = pandas.read_csv(minmax.folder / "trace.csv").groupby("sender").time_s
    for name, (_, first, last) in ROAD.items():
        assert first <= times.min()[name] < first + 2 and times.max()[name] <= last + 1


def test_a_run_that_ends_early_says_who_was_missing(minmax):
    result = minmax.json("simulate", *options(minmax))
    assert result["destinations"] == ["near"]
    assert any("2 nodes had yet to enter" in warning for warning in result["warnings"])
    later = minmax.json("simulate", *options(minmax), "--source=far")
    assert later["started_s"] >= 20 and len(later["tree"]) == 3
    assert "leaves at 30 s" in minmax.refusal(
        "simulate", *options(minmax), "--source=relay", "--start=30")


@pytest.mark.parametrize("tree", ["min-max", "flood"])
def test_data_and_energy_count_only_on_the_road(minmax, tree):
    road = {"source": (0, 0, 60), "early": (-30, 0, 19), "late": (60, 30, 60)}
    result = minmax.json("lifetime", *options(minmax, road=road), "--link=lr-wpan",
                         "--energy=radio", "--battery=100", "--until=50", f"--tree={tree}")
    assert (result["ended_by"], result["first_death_s"], result["none_left_s"]) == (
        "until", None, None)
    assert [step["nodes"] for step in result["living"]] == [2, 1, 2]
    assert result["delivery_ratio"] > 0.8, "the newcomer loses the packets of its discovery"
    end = result["finished_s"] + 50
    spent = {node["node"]: node["spent_j"] for node in result["energy"]}
    # Listening is nearly all that a radio spends, so the joules follow the time on the road.
    assert spent["early"] / spent["source"] == pytest.approx(20 / end, rel=0.03)
    assert spent["late"] / spent["source"] == pytest.approx((end - 30) / end, rel=0.03)
