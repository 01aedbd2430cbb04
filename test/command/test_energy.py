# SPDX-License-Identifier: GPL-2.0-only
"""Batteries, chips and energy models, against arithmetic from their data."""

import math
import re

import pytest
from common import AGENT, MODELS, read_frames, write_row

CC2420_MA = {-25: 8.5, -15: 9.9, -10: 11.2, -7: 12.5, -5: 13.9, -3: 15.2, -1: 16.5, 0: 17.4}
PAIR = ("lifetime", "--generate=path", "--nodes=2", "--energy=first-order", "--until=0")


def write_line(minmax, *metres):
    rows = "".join(f"n{i},{x},0\n" for i, x in enumerate(metres))
    return "lifetime", "--topology=" + minmax.write("line.csv", "id,x,y\n" + rows)


@pytest.mark.parametrize("text, least, most", [
    ("2500mAh@3V", 27e3, 27e3), ("2.5 Ah @ 3 V", 27e3, 27e3), ("7.5Wh", 27e3, 27e3),
    ("27kJ", 27e3, 27e3), ("2e3mJ", 2, 2), ("1:2kJ", 1e3, 2e3), ("500J:1Wh", 500, 3600),
    ("2000:2500mAh@3V", 21.6e3, 27e3), ("1000mAh:2500mAh@3V", 10.8e3, 27e3),
    ("1000mAh@1.5V:1kWh", 5400, 3.6e6),
])
def test_a_battery_is_read_in_its_unit(minmax, text, least, most):
    draw = minmax.json(*PAIR, "--battery=1:2")["energy"][0]["battery_j"] - 1
    joules = minmax.json(*PAIR, f"--battery={text}")["energy"][0]["battery_j"]
    assert joules == pytest.approx(least + draw * (most - least))


@pytest.mark.parametrize("text, cause", [
    ("2500mAh", "voltage"), ("2500mAh@3", "voltage"), ("2500mAh@0V", "voltage"), ("2MJ", "units"),
    ("5Wh@3V", "only mAh"), ("2kJ:1kJ", "MIN <= MAX"), ("1kJ:2000", "unit too"), ("kJ", "number"),
    ("-1Wh", "from 0 up"), ("1e308kWh", "finite"), ("1:2:3", "number"),
])
def test_a_doubtful_battery_is_refused(minmax, text, cause):
    assert cause in minmax.refusal(*PAIR, f"--battery={text}")


@pytest.mark.parametrize("link, sensitivity, metres", [
    ("ideal", -82, [0, 2, 6, 16]), ("lr-wpan", -104, [0, 10, 30, 70]),
])
def test_a_frame_goes_at_the_lowest_level_that_suffices(minmax, link, sensitivity, metres):
    hops = [far - near for near, far in zip(metres, metres[1:])]
    levels = [min(dbm for dbm in CC2420_MA if dbm >= sensitivity + 46.6777 + 30 * math.log10(hop))
              for hop in hops]
    result = minmax.json(
        *write_line(minmax, *metres), f"--range={hops[-1]}", f"--link={link}", "--radio=cc2420",
        "--weight=power", "--battery=1kJ", "--until=20", "--trace=trace.csv")
    assert len(set(levels)) == 3 and result["delivery_ratio"] == 1
    assert (result["energy_model"], result["radio"]) == ("radio", "cc2420")
    for node, level in zip(result["energy"], levels):
        frames = [row for row in read_frames(minmax, "data") if row["sender"] == node["node"]]
        assert {float(row["power_dbm"]) for row in frames} == {level}
        size = int(frames[0]["bytes"])
        airtime = 8 * size / 1e6 if link == "ideal" else 8 * (size + 17) / 250e3
        assert node["transmit_j"] == pytest.approx(20 * airtime * 3e-3 * CC2420_MA[level])
    hellos = [float(row["power_dbm"]) for row in read_frames(minmax, "hello")]
    assert hellos == pytest.approx([levels[-1]] * len(hellos))


def test_links_reach_as_far_as_the_level_that_covers_the_range(minmax):
    line = (*write_line(minmax, 0, 4, 9), "--radio=cc2420", "--until=1")
    result = minmax.json(*line, "--range=4.9")
    # -10 dBm leave 72 dB for the path, which is 6.98 m.
    assert "at -10 dBm" in " ".join(result["derived"]) and "6.98" in " ".join(result["derived"])
    assert result["topology_arcs"] == result["discovered_arcs"] == 4
    assert "250 kbit/s" in result["warnings"][0]
    assert "reaches 15.05 m" in minmax.refusal(*line, "--range=16")


@pytest.mark.parametrize("radio, listening_watts", [
    ("cc2420", 0.0564), ("cc1000", 0.0222), ("nrf52840", 0.01959), ("at86rf231", 0.0372),
    ("receive:5mA,sleep:1uA,0dBm:10mW,supply:2V", 0.01),
])
def test_a_listening_mote_lasts_its_battery_over_its_current(minmax, radio, listening_watts):
    options = (*write_line(minmax, 0, 5), "--link=lr-wpan", f"--radio={radio}", "--bound")
    result = minmax.json(*options, "--battery=2500mAh@3V")
    assert result["first_death_s"] + result["finished_s"] == pytest.approx(
        27e3 / listening_watts, rel=1e-3)
    assert 0.99 * result["lifetime_bound_s"] < result["first_death_s"] <= result["lifetime_bound_s"]
    assert result["radio_on_share"] == 1 and result["scaled_s"] > 0.99 * result["ended_s"]


def test_the_summary_gives_days(minmax):
    options = ("--link=lr-wpan", "--radio=cc2420", "--battery=2500mAh@3V")
    summary = minmax.run(*write_line(minmax, 0, 5), *options).stdout
    assert re.search(r"first death .* s \(5\.54\d? days\)", summary)


@pytest.mark.parametrize("options, cause", [
    (["--radio=cc2421"], "cc2420, cc1000"),
    (["--radio=cc2420", "--energy=first-order"], "implies"),
    (["--radio=cc2420", "--ns3::minmax::EnergyMeter::IdlePower=0"], "own figures"),
    (["--radio=receive:5mA,0dBm:5mA"], "needs receive, sleep"),
    (["--radio=receive:5,sleep:1uA,0dBm:5mA"], "18.8mA"),
    (["--radio=receive:5mA,sleep:1uA,loud:5mA"], "'loud'"),
    (["--radio=receive:5mA,sleep:1uA,0dBm:5mA,0.0dBm:6mA"], "distinct"),
    (["--radio=receive:5mA,sleep:1uA,0dBm:5mA,3dBm:4mA"], "louder"),
])
def test_a_doubtful_radio_is_refused(minmax, options, cause):
    assert cause in minmax.refusal(*write_line(minmax, 0, 5), *options)


def test_a_chip_needs_a_transmit_power(minmax):
    options = ("lifetime", "--generate=gnp", "--nodes=8", "--radio=cc2420")
    assert "positions" in minmax.refusal(*options)


@pytest.mark.parametrize("link", ["lr-wpan", "wifi"])
@pytest.mark.parametrize("model", MODELS)
def test_a_louder_frame_never_costs_less(minmax, link, model):
    def spend(least):
        options = (f"--link={link}", f"--energy={model}", "--battery=1kJ", "--until=3")
        floor = f"--ns3::minmax::RadioTransceiver::LeastPower={least}"
        result = minmax.json(*write_line(minmax, 0, 2), "--range=30", *options, floor)
        return result["energy"][0]["transmit_j"]

    assert spend(-200) < spend(-25) < spend(-15)


@pytest.mark.parametrize("model", MODELS)
def test_radiated_energy_is_that_of_all_frames_in_the_trace(minmax, model):
    options = (f"--energy={model}", "--until=5", "--trace=trace.csv")
    result = minmax.json(*write_row(minmax, 100, 100, 100), *options)
    frames = [row for kind in result["messages"]["by_type"] for row in read_frames(minmax, kind)]
    joules = sum(10 ** (float(row["power_dbm"]) / 10 - 3) * 8e-6 * int(row["bytes"])
                 for row in frames)
    assert result["radiated_j"] == pytest.approx(joules, rel=1e-6, abs=0)
    assert sum(node["radiated_j"] for node in result["energy"]) == pytest.approx(joules, 1e-6, 0)


@pytest.mark.parametrize("options", [
    ["--energy=first-order", "--link=lr-wpan"], ["--energy=first-order", "--loss=0.1"],
    ["--energy=radio", "--link=lr-wpan", "--interval=0.02"],
])
def test_default_batteries_outlast_the_start(minmax, options):
    network = ("--generate=geometric", "--nodes=30", "--side=100", "--range=50", "--exponent=2")
    result = minmax.json("lifetime", *network, *options, "--until=0")
    assert max(node["spent_j"] / node["battery_j"] for node in result["energy"]) < 0.5


def test_outlasting_deaths_hardly_changes_the_first(minmax):
    options = ("lifetime", "--generate=geometric", "--nodes=15", "--protocol=probe", "--exponent=2",
               "--energy=first-order", "--battery=0.5", "--interval=10", "--fast-forward=on")
    first = minmax.json(*options)["first_death_s"]
    assert minmax.json(*options, "--stop=cut-off")["first_death_s"] > 0.7 * first
    chosen = minmax.json(*options, "--stop=cut-off", AGENT + "KeepAliveInterval=10s")
    assert chosen["first_death_s"] < 0.7 * first
