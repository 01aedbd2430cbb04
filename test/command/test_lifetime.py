# SPDX-License-Identifier: GPL-2.0-only
"""The lifetime subcommand, against closed forms and its own trace."""

import math
from collections import Counter

import pytest
from common import AGENT, AIRTIME, BRIEF, MODELS, SMALL, needed_watts, read_frames, write_row


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_first_death_is_predicted_and_no_baseline_lasts_longer(minmax, seed):
    options = (*BRIEF, f"--RngRun={seed}", "--destinations=random:6")
    best = minmax.judged(*options, schedule=True)
    assert best["predicted_first_death_s"] == 1 / best["bottleneck"]
    assert abs(best["first_death_s"] - 1 / best["bottleneck"]) < 0.6
    assert [step["nodes"] for step in best["living"]] == [20, 19]
    for tree in ["mip", "mst", "spt", "steiner", "flood"]:
        other = minmax.json(*options, f"--tree={tree}")
        assert (other["status"], other["cut"], other["tree_kind"]) == ("heuristic", None, tree)
        assert other["central"] == (tree != "flood")
        assert other["messages"]["construction"] == 0
        assert other["delivery_ratio"] == best["delivery_ratio"] == 1
        assert abs(other["first_death_s"] - other["predicted_first_death_s"]) < 0.6
        assert other["first_death_s"] < best["first_death_s"] + 1


@pytest.mark.parametrize("link", ["ideal", "ideal-unicast"])
def test_the_trace_shows_each_relay_sending_once_at_the_power_it_needs(minmax, link):
    result = minmax.json(
        *SMALL, f"--link={link}", "--weight=power", "--until=5", "--trace=trace.csv"
    )
    needs = {}
    for arc in result["tree"]:
        key = arc["parent"], "" if link == "ideal" else arc["child"]
        needs[key] = max(needs.get(key, 0), arc["weight"])
    frames = read_frames(minmax, "data")
    assert Counter((row["sender"], row["receiver"]) for row in frames) == dict.fromkeys(needs, 5)
    spent = Counter()
    for row in frames:
        watts = 10 ** (float(row["power_dbm"]) / 10 - 3)
        assert watts == pytest.approx(needs[row["sender"], row["receiver"]], rel=1e-5)
        spent[row["sender"]] += watts * 8 * int(row["bytes"]) / 1e6
    for node in result["energy"]:
        assert math.isclose(node["spent_j"], spent[node["node"]], rel_tol=1e-5)
    assert minmax.json("analyze", "trace.csv")["messages"] == result["messages"]


def test_first_order_is_the_textbook_formula(minmax):
    result = minmax.json(*write_row(minmax, 1, 1), "--energy=first-order", "--until=10")
    source, member = result["energy"]
    bits = 10 * 8 * (64 + 32)
    assert source["transmit_j"] == pytest.approx(bits * (50e-9 + 100e-12 * 10**2), rel=1e-6)
    assert member["receive_j"] == pytest.approx(bits * 50e-9, rel=1e-6)
    assert member["control_j"] > 0 and member["idle_j"] == 0


@pytest.mark.parametrize("link", ["ideal", "ideal-unicast", "wifi", "lr-wpan"])
@pytest.mark.parametrize("model", MODELS)
def test_energy_is_conserved_up_to_a_death(minmax, link, model):
    result = minmax.judged(
        "lifetime", "--generate=grid", "--nodes=4", f"--link={link}", f"--energy={model}"
    )
    for node in result["energy"]:
        parts = sum(node[f"{part}_j"] for part in ["transmit", "receive", "idle", "control"])
        assert math.isclose(parts + node["left_j"], node["battery_j"], rel_tol=1e-9)
        assert (node["left_j"] == 0) == (node["node"] in result["dead"])
    assert result["first_dead"] in result["dead"]
    assert result["delivery_ratio"] > 0.95
    assert any("idling" in line for line in result["warnings"]) == (model == "radio")


@pytest.mark.parametrize("protocol", ["search-grow", "probe"])
def test_rebuilding_pays_and_drops_nothing(minmax, protocol):
    options = (*BRIEF, f"--protocol={protocol}", "--destinations=random:4", "--RngRun=2")
    once = minmax.json(*options)
    again = minmax.judged(*options, f"--rebuild={once['first_death_s'] / 10}")
    assert again["first_death_s"] > 1.2 * once["first_death_s"]
    assert again["tree"] == once["tree"] and again["delivery_ratio"] == 1
    assert again["messages"]["construction"] > 5 * once["messages"]["construction"]


@pytest.mark.parametrize("tree", ["min-max", "mip"])
def test_a_period_shorter_than_a_construction_makes_progress(minmax, tree):
    result = minmax.json(*SMALL, f"--tree={tree}", "--rebuild=1e-9", "--interval=0.01", "--until=2")
    assert result["trees"] > 3 and result["delivery_ratio"] == 1


def test_losses_are_repaired_and_the_repairs_charged(minmax):
    options = (*write_row(minmax, 1, 1, 1, 1, 1), "--loss=0.2", "--until=200", "--trace=trace.csv")
    result = minmax.json(*options)
    assert result["delivery_ratio"] > 0.99  # Without repair it would be 0.59.
    frames = [row for kind in ["data", "repair"] for row in read_frames(minmax, kind)]
    sent = sum(row["sender"] == "n0" for row in frames)
    assert sent > 220
    assert result["energy"][0]["transmit_j"] == pytest.approx(
        sent * needed_watts(10) * AIRTIME, rel=1e-5
    )


def test_repair_reaches_across_a_rebuild(minmax):
    options = (*write_row(minmax, 1, 1, 1, 1, 1), "--loss=0.1", "--until=200", "--rebuild=5")
    assert minmax.json(*options)["delivery_ratio"] > 0.98


def test_no_repair_is_asked_for_over_a_one_way_arc(minmax):
    ring = minmax.write("ring.csv", "source,target,gain\ns,a,-60\na,d,-70\nd,s,-65\n")
    options = ("--battery=1e-5", "--loss=0.1", "--until=400", "--trace=trace.csv")
    result = minmax.json("lifetime", f"--topology={ring}", *options)
    assert not read_frames(minmax, "repair-request")
    assert result["energy"][2]["spent_j"] == 0
    assert result["delivery_ratio"] == pytest.approx((0.9 + 0.81) / 2, abs=0.05)


def test_a_request_during_a_rebuild_takes_the_power_of_its_arc(minmax):
    options = ("--loss=0.2", "--until=100", "--interval=0.05", "--rebuild=1", "--trace=trace.csv")
    minmax.json(*write_row(minmax, 1, 1, 1), *options)
    watts = [10 ** (float(row["power_dbm"]) / 10 - 3)
             for row in read_frames(minmax, "repair-request")]
    assert len(watts) > 100 and watts == pytest.approx([needed_watts(10)] * len(watts), rel=1e-5)


def test_failed_rebuilds_are_counted_even_if_the_source_dies(minmax):
    options = ("lifetime", "--generate=grid", "--nodes=9", "--battery=1e-3", "--protocol=ghs")
    for option in ["--rebuild=10", "--stop=cut-off"]:
        assert "ghs cannot rebuild" in minmax.refusal(*options, option)
    # Without a, the others are further away than the bottleneck, so no graft will do.
    kite = minmax.write("kite.csv", "id,x,y\ns,0,0\na,10,0\nb,20,0\nc,10,12\n")
    result = minmax.json("lifetime", f"--topology={kite}", "--range=16", *options[3:],
                         "--fail=a@10", "--fail=s@30")
    assert (result["trees"], result["failed_rebuilds"]) == (1, 1)
    assert "1 rebuild failed; the last cause: ghs refuses" in result["warnings"][-1]
    assert minmax.json(*BRIEF, "--rebuild=20")["failed_rebuilds"] == 0


def write_walk(minmax, start, target):
    """Nodes at 0 and 20 m, and a third that sets out at 10 s, at 5 m/s."""
    lines = [f"$node_({node}) set {axis}_ {value}\n" for node, x in enumerate([0, 20, start])
             for axis, value in [("X", x), ("Y", 0)]]
    lines.append(f'$ns_ at 10 "$node_(2) setdest {target} 0 5"\n')
    name = minmax.write("walk.ns2", "".join(lines))
    return "lifetime", f"--topology={name}", "--range=30", "--destinations=2", "--battery=1"


def test_a_cut_off_by_movement_is_said_to_be_late(minmax):
    result = minmax.json(*write_walk(minmax, 40, 500), "--until=200", "--stop=cut-off")
    assert 11.9 < result["cut_off_s"] < 40 and "later than its loss" in result["warnings"][-1]


def test_moving_nodes_may_begin_apart(minmax):
    walk = write_walk(minmax, 90, 40)
    result = minmax.json(*walk, "--until=100", status=2)
    assert (result["ended_by"], result["none_left_s"], result["cut_off_s"]) == ("until", 0, None)
    # It comes into range at 18 s, and gets the stream from then on.
    assert result["delivery_ratio"] == pytest.approx((100 - 18) / 100, abs=0.03)
    assert minmax.json(*walk, status=2)["ended_by"] == "none-left"


@pytest.mark.parametrize("option", ["--tree=mst", "--tree=flood", "--beamwidth=30"])
def test_a_baseline_warns_of_missed_arcs(minmax, option):
    result = minmax.json(*SMALL, "--loss=0.7", "--until=1", option, status=(0, 2))
    assert result["discovered_arcs"] < result["topology_arcs"]
    assert any("arcs that were discovered" in line for line in result["warnings"])


def test_arcs_without_a_way_back_are_those_of_the_first_tree(minmax):
    gains = "source,target,gain\ns,a,-60\na,s,-60\ns,b,-60\nb,s,-60\ns,x,-60\n"
    options = ("--destinations=a,b", "--fail=x@5", "--until=20")
    result = minmax.json("lifetime", "--topology=" + minmax.write("g.csv", gains), *options)
    assert (result["topology_arcs"], result["arcs_without_way_back"]) == (5, 1)


def test_keep_alives_can_be_kept_off(minmax):
    options = (*BRIEF, "--stop=cut-off", AGENT + "KeepAliveInterval=0s")
    result = minmax.json(*options)
    assert result["messages"]["maintenance"] == 0 and "keep-alives are off" in result["warnings"][0]


def test_a_run_may_outlast_deaths(minmax):
    frame = needed_watts(10) * AIRTIME
    row = write_row(minmax, 30.5 * frame, 1, 10.5 * frame, 1)
    cut = minmax.judged(*row, "--stop=cut-off")
    assert cut["ended_by"] == "cut-off" and cut["cut_off_s"] == cut["first_death_s"]
    last = minmax.json(*row, "--stop=none-left")
    assert [(int(s["time_s"]), s["nodes"]) for s in last["living"]] == [(0, 4), (10, 3), (30, 2)]
    assert last["none_left_s"] == last["ended_s"] and last["messages"]["maintenance"] > 0


@pytest.mark.parametrize("tree", ["min-max", "spt"])
def test_data_goes_round_a_failed_relay(minmax, tree):
    name = minmax.write("kite.csv", "id,x,y,energy\ns,0,0,1\na,10,1,1\nb,10,-4,1\nd,20,0,1\n")
    options = ("--range=12", "--destinations=d", f"--tree={tree}", "--fail=a@10", "--until=100")
    result = minmax.json("lifetime", f"--topology={name}", *options)
    assert result["first_death_s"] is None and result["trees"] == 2
    assert 0.9 < result["delivery_ratio"] < 1


def test_an_empty_battery_is_a_death_at_once(minmax):
    result = minmax.json(*write_row(minmax, 1, 1, 0), "--destinations=n1")
    assert (result["first_death_s"], result["first_dead"], result["packets"]) == (0, "n2", 0)
    assert minmax.json(*SMALL, "--battery=0", status=3)["status"] == "failed"
    starved = minmax.json(*SMALL, "--energy=first-order", "--battery=1e-3", status=(0, 2, 3))
    assert starved["first_death_s"] == 0


@pytest.mark.parametrize("link", ["ideal", "lr-wpan"])
def test_beams_reach_all_children_and_keep_below_their_bounds(minmax, link):
    options = ("lifetime", "--generate=geometric", "--nodes=7", f"--link={link}")
    plain = minmax.json(*options, "--until=0")
    result = minmax.json(*options, "--beamwidth=60", "--until=20")
    assert result["status"] == "heuristic" and result["delivery_ratio"] > 0.95
    lifetimes = [result[key] for key in ["predicted_first_death_s", "beam_optimum_s"]]
    assert 1.5 * plain["predicted_first_death_s"] < lifetimes[0] <= lifetimes[1] * (1 + 1e-9)
    assert lifetimes[1] <= result["beam_bound_s"] * (1 + 1e-9)


def test_a_beam_drains_its_battery_as_predicted(minmax):
    row = write_row(minmax, 10.2 * needed_watts(10) * AIRTIME, 1)
    assert minmax.json(*row, "--beamwidth=90")["first_death_s"] == pytest.approx(40.5, abs=0.01)


def test_a_beam_keeps_to_the_least_power(minmax):
    least = "--ns3::minmax::RadioTransceiver::LeastPower=-36"
    options = ("--beamwidth=30", "--link=lr-wpan", "--until=5", "--trace=trace.csv", least)
    result = minmax.json(*write_row(minmax, 1, 1, 1), *options)
    assert {float(row["power_dbm"]) for row in read_frames(minmax, "data")} == {-36}
    assert result["beam_optimum_s"] is None and result["delivery_ratio"] == 1


@pytest.mark.parametrize("setting, factor", [
    (AGENT + "PacketSize=160", 2),
    (AGENT + "PacketInterval=10s", 0.1),
    (AGENT + "PowerMargin=3", 10**0.3),
    ("--ns3::minmax::IdealChannel::BitRate=250000", 4),
])
def test_the_lifetime_weight_follows_the_stream_or_says_that_it_cannot(minmax, setting, factor):
    options = (*write_row(minmax, 1, 1)[1:], "--weight=lifetime", setting)
    weight = minmax.judged("simulate", *options)["bottleneck"]
    assert weight == pytest.approx(needed_watts(10) * AIRTIME * factor, rel=1e-5)
    assert "no effect on solve" in minmax.json("solve", *options)["warnings"][0]


def test_simulate_weighs_lifetime_on_a_radio(minmax):
    options = ("--generate=grid", "--nodes=4", "--weight=lifetime")
    radio = minmax.judged("simulate", *options, "--link=wifi")
    assert radio["bottleneck"] == pytest.approx(minmax.json("solve", *options)["bottleneck"], 1e-3)


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--battery=1000"], "--until"),
        (["--rebuild=-1"], "--rebuild"),
        (["--interval=0"], "--interval"),
        (["--interval=0.0001"], "longer to send"),
        (["--beamwidth=0"], "beamwidth"),
        (["--beamwidth=30", "--link=wifi"], "lr-wpan"),
        (["--tree=flood", "--rebuild=5"], "flood"),
        (["--packet-size=100", "--link=lr-wpan"], "82 bytes"),
    ],
)
def test_bad_options_are_named(minmax, options, cause):
    assert cause in minmax.refusal(*SMALL, *options)


def test_a_link_without_power_names_the_models_that_work(minmax):
    options = ("lifetime", "--generate=gnp", "--nodes=8")
    assert "first-order" in minmax.refusal(*options)
    assert minmax.judged(*options, "--energy=first-order")["first_death_s"] > 0


@pytest.mark.parametrize("seed", range(1, 5))
def test_gains_are_weighed_by_the_batteries(minmax, seed):
    """Two relays have equal links, so the better one is that with the fuller battery."""
    links = [(0, 1, -60), (0, 2, -60), (1, 3, -80), (2, 3, -80)]
    gains = "".join(f"gain {a} {b} {db}\ngain {b} {a} {db}\n" for a, b, db in links)
    options = ["--topology=" + minmax.write("gains.txt", gains), "--destinations=3"]
    result = minmax.judged("lifetime", *options, f"--RngRun={seed}")
    fuller = max(result["energy"][1:3], key=lambda node: node["battery_j"])
    assert result["first_dead"] == fuller["node"]
    assert result["first_death_s"] == pytest.approx(1 / result["bottleneck"], abs=1)
    assert result["discovered_arcs"] == result["topology_arcs"] == 8


def test_gains_leave_no_choice_of_objective(minmax):
    file = "--topology=" + minmax.write("gains.txt", "gain 0 1 -60\ngain 1 0 -60\n")
    plain = minmax.json("lifetime", file)
    assert not plain["warnings"] and not any("max-min" in line for line in plain["derived"])
    assert "no effect" in minmax.json("lifetime", file, "--objective=max-min")["warnings"][0]


def test_values_that_no_path_has_do_not_pass_for_decibels(minmax):
    def write(there, back):
        return "--topology=" + minmax.write("t", f"source,target,rssi\na,b,{there}\nb,a,{back}\n")

    assert "dB" in minmax.refusal("lifetime", write(60, 70))
    assert "dB" in minmax.refusal("simulate", write(0.9, 0.8), "--link=wifi")
    assert "0 dB or more on 1 arc" in minmax.json("solve", write(0, -70))["warnings"][0]


@pytest.mark.parametrize("column, joules", [
    ("energy_uJ", 8e-5), ("Energy (µJ)", 8e-5), ("energy_mJ", 0.08), ("energy_kJ", 8e4),
    ("battery_mWh", 288), ("residual_energy", 80), ("Remaining energy [J]", 80),
    ("REMAINING ENERGY (mJ)", 0.08),
])
def test_energies_are_read_in_their_unit(minmax, column, joules):
    file = "--topology=" + minmax.write("t", f"id,x,y,{column}\na,0,0,80\nb,30,0,20\n")
    result = minmax.json("lifetime", file, "--until=1")
    assert result["energy"][0]["battery_j"] == pytest.approx(joules)
    assert result["default_battery_j"] is None


@pytest.mark.parametrize("column", [
    "battery (%)", "battery_V", "energy (mAh)", "EnergyLevel", "energy (MJ)", "BATTERY_MWH",
])
def test_doubtful_energies_stop_only_a_run_that_needs_them(minmax, column):
    file = "--topology=" + minmax.write("t", f"id,x,y,{column}\na,0,0,80\nb,30,0,20\n")
    assert column in minmax.refusal("lifetime", file)
    assert column in minmax.refusal("solve", file, "--weight=lifetime")
    assert column in minmax.json("solve", file)["warnings"][0]
    assert not minmax.json("lifetime", file, "--battery=1e-5")["warnings"]


def test_control_that_hides_the_tree_is_named(minmax):
    options = ["--generate=geometric", "--nodes=8", "--energy=first-order", "--rebuild=0.5"]
    assert "control frames took" in minmax.json("lifetime", *options)["warnings"][-1]
