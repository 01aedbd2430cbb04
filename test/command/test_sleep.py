# SPDX-License-Identifier: GPL-2.0-only
"""Sleeping radios, judged by arithmetic from the chips' data and by what arrives."""

import pytest

FIELD = ("--generate=geometric", "--nodes=20", "--side=90", "--range=40", "--exponent=2",
         "--protocol=probe")
FRAME_BITS = 96 * 8
# Node 0 reaches node 3 through 1 or through 2, and node 4 hangs on node 3.
DIAMOND = "id,x,y\n0,0,0\n1,7,4\n2,7,-5\n3,14,0\n4,22,0\n"


def sleep(minmax, *arguments):
    result = minmax.json("lifetime", "--sleep", *arguments)
    for node in result["energy"]:
        assert node["spent_j"] + node["left_j"] == pytest.approx(node["battery_j"], rel=1e-9)
    return result


def diamond(minmax):
    return f"--topology={minmax.write('diamond.csv', DIAMOND)}", "--range=9.5", "--protocol=probe"


def test_under_first_order_sleep_only_removes_overhearing(minmax):
    setting = (*FIELD, "--energy=first-order", "--battery=5", "--until=99.9",
               "--destinations=random:12")
    awake = minmax.json("lifetime", *setting)
    asleep = sleep(minmax, *setting)
    assert asleep["tree"] == awake["tree"]
    assert asleep["delivery_ratio"] == 1
    assert asleep["idle_j"] == 0
    assert asleep["transmit_j"] == pytest.approx(awake["transmit_j"], rel=1e-6)
    one_frame_each = 100 * FRAME_BITS * 50e-9
    children = {arc["child"] for arc in asleep["tree"]}
    assert awake["receive_j"] > 1.3 * len(children) * one_frame_each
    for node in asleep["energy"]:
        frames = node["receive_j"] / one_frame_each
        assert frames == pytest.approx(1 if node["node"] in children else 0, abs=0.1)


def test_a_relay_draws_what_the_data_of_its_chip_say(minmax):
    row = minmax.write("row.csv", "id,x,y\n0,0,0\n1,9,0\n2,18,0\n")
    setting = (f"--topology={row}", "--range=10", "--link=lr-wpan", "--radio=cc2420",
               "--battery=100", "--fast-forward=off")
    early, late = (sleep(minmax, *setting, f"--until={end}") for end in (50, 450))
    assert late["delivery_ratio"] == 1
    watts = (late["energy"][1]["spent_j"] - early["energy"][1]["spent_j"]) / 400
    frame = (96 + 11 + 6) * 32e-6
    # Turning on, the mean back-off, the assessment and the turnaround.
    access = 192e-6 + 3.5 * 320e-6 + 128e-6 + 192e-6
    guard = 200e-6 + 80e-6
    listening = guard + access + frame + access + 8 * 500e-6
    expected = 3 * (18.8e-3 * listening + 8.5e-3 * frame + 20e-6)
    assert watts == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("link", ["ideal", "lr-wpan", "wifi"])
def test_a_dead_relay_is_replaced_and_a_member_joins_while_radios_sleep(minmax, link):
    setting = (*diamond(minmax), f"--link={link}", "--energy=radio", "--battery=1000",
               "--destinations=3", "--stop=none-left", "--fast-forward=off", "--join=4@60",
               "--ns3::minmax::MinMaxApplication::KeepAliveInterval=2s")
    steady = sleep(minmax, *setting, "--until=400")
    assert steady["delivery_ratio"] > 0.99
    assert steady["radio_on_share"] < 0.05
    relay = next(arc["parent"] for arc in steady["tree"] if arc["child"] == "3")
    mended = sleep(minmax, *setting, "--until=400", f"--fail={relay}@100")
    assert 0.8 < mended["delivery_ratio"] < 1
    assert mended["radio_on_share"] < 0.15


@pytest.mark.parametrize("energy", ["first-order", "radio"])
def test_rebuilds_lose_no_packet_on_a_lossless_link(minmax, energy):
    result = sleep(minmax, *FIELD, f"--energy={energy}", "--battery=1000", "--rebuild=60",
                   "--until=200")
    assert result["trees"] == 4
    assert result["delivery_ratio"] == 1


def test_lost_frames_are_sent_again(minmax):
    result = sleep(minmax, *FIELD, "--energy=radio", "--battery=1000", "--loss=0.1", "--until=300")
    assert result["messages"]["by_type"]["repair"] > 100
    assert result["delivery_ratio"] > 0.99


def test_the_guard_time_covers_the_drift_of_a_long_period(minmax):
    result = sleep(minmax, *FIELD, "--energy=radio", "--battery=1e5", "--interval=1000",
                   "--until=20500", "--fast-forward=off")
    assert result["delivery_ratio"] == 1
    assert result["radio_on_share"] < 0.006


@pytest.mark.parametrize("tree", ["mst", "flood", "smf", "mpl", "odmrp"])
def test_baselines_and_engines_sleep_too(minmax, tree):
    result = sleep(minmax, *diamond(minmax), f"--tree={tree}", "--energy=radio", "--battery=1000",
                   "--until=200")
    assert result["delivery_ratio"] > 0.98
    assert result["radio_on_share"] < (0.03 if tree == "mst" else 0.7)


def test_a_flood_sleeps_as_well_under_either_name(minmax):
    setting = (*FIELD, "--energy=radio", "--battery=1000", "--until=100")
    flood = sleep(minmax, *setting, "--tree=flood")
    classical = sleep(minmax, *setting, "--tree=smf",
                      "--ns3::minmax::SmfEngine::RelayAlgorithm=cf")
    assert flood["delivery_ratio"] == classical["delivery_ratio"] == 1
    assert flood["radio_on_share"] == pytest.approx(classical["radio_on_share"], rel=0.2)


@pytest.mark.parametrize("tree", ["min-max", "odmrp"])
def test_the_check_interval_counts_for_every_engine(minmax, tree):
    setting = (*diamond(minmax), f"--tree={tree}", "--energy=radio", "--battery=1000", "--until=50")
    often = sleep(minmax, *setting, "--ns3::minmax::MinMaxApplication::ChannelCheckInterval=20ms")
    assert not any("ChannelCheckInterval" in warning for warning in often["warnings"])
    assert often["radio_on_share"] != sleep(minmax, *setting)["radio_on_share"]


def test_a_stream_too_fast_for_slots_arrives_behind_preambles(minmax):
    result = sleep(minmax, *diamond(minmax), "--energy=radio", "--battery=1000", "--interval=0.05",
                   "--until=20")
    assert result["delivery_ratio"] > 0.99
    assert result["messages"]["by_type"]["wake-up"] > 200


def test_fast_forward_agrees_with_the_whole_run(minmax):
    setting = (*diamond(minmax), "--link=lr-wpan", "--radio=cc2420", "--battery=2:3")
    whole, scaled = (sleep(minmax, *setting, f"--fast-forward={mode}") for mode in ("off", "on"))
    assert scaled["scaled_s"] > scaled["simulated_s"]
    assert scaled["first_death_s"] == pytest.approx(whole["first_death_s"], rel=0.02)


def test_a_link_that_cannot_sleep_is_refused(minmax):
    refusal = minmax.refusal("lifetime", *FIELD, "--sleep", "--link=ideal-unicast")
    assert "radios sleep only on" in refusal
