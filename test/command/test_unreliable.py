# SPDX-License-Identifier: GPL-2.0-only
"""simulate with loss, radios, fading, failures, changing members and moving nodes."""

import random

import pytest
from common import AGENT, PROTOCOLS


def geometric(nodes, seed):
    return ["--generate=geometric", f"--nodes={nodes}", f"--RngRun={seed}"]


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("link", ["ideal", "ideal-unicast"])
def test_loss_leaves_the_optimum(minmax, protocol, link):
    for seed, loss in enumerate([0.1, 0.3], 1):
        arguments = ["simulate", *geometric(40, seed), f"--protocol={protocol}", f"--link={link}"]
        lossless = minmax.json(*arguments)
        lossy = minmax.judged(*arguments, f"--loss={loss}", schedule=protocol == "search-grow")
        assert lossy["bottleneck"] == lossless["bottleneck"]
        assert lossy["messages"]["by_type"]["retransmission"] > 0


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("link", ["wifi", "lr-wpan"])
def test_radios_find_the_optimum(minmax, protocol, link):
    arguments = ["simulate", *geometric(30, 2), f"--protocol={protocol}"]
    lossless = minmax.json(*arguments)
    result = minmax.judged(*arguments, f"--link={link}", schedule=protocol == "search-grow")
    assert result["bottleneck"] == pytest.approx(lossless["bottleneck"], rel=1e-6)
    assert result["arcs"] == result["discovered_arcs"] == lossless["arcs"]
    if protocol == "search-grow":
        assert result["messages"]["construction"] <= 2 * lossless["messages"]["construction"]


@pytest.mark.parametrize("link", ["wifi", "lr-wpan"])
def test_both_ends_agree_under_fading(minmax, link):
    """The schedule is exact only if each head holds the weight that its tail saved."""
    result = minmax.judged("simulate", *geometric(25, 1), f"--link={link}", "--fading=2")
    assert result["thresholds"] == sorted(set(result["thresholds"]))
    assert result["thresholds"][-1] == result["bottleneck"]


def test_ghs_refuses_measured_weights_that_differ(minmax):
    options = ["--link=wifi", "--fading=2", "--protocol=ghs"]
    result = minmax.json("simulate", *geometric(10, 1), *options, status=3)
    assert "direction" in result["reason"]


def test_a_crowd_outgrows_no_frame(minmax):
    options = ["--link=lr-wpan", "--side=20", "--trace=trace.csv"]
    assert minmax.judged("simulate", *geometric(40, 1), *options)["arcs"] == 40 * 39
    assert minmax.json("analyze", "trace.csv")["frames"] > 0


@pytest.mark.parametrize("protocol", [name for name in PROTOCOLS if name != "ghs"])
def test_one_way_arcs_work_under_loss(minmax, protocol):
    dice = random.Random(1)
    arcs = [(node, (node + step) % 12, dice.random()) for node in range(12) for step in (1, 5, 9)]
    arguments = ["simulate", minmax.write_arcs(arcs), f"--protocol={protocol}"]
    lossless = minmax.judged(*arguments)
    assert minmax.judged(*arguments, "--loss=0.1")["bottleneck"] == lossless["bottleneck"]


def test_poor_links_are_left_out_with_a_warning(minmax):
    arguments = ["simulate", *geometric(12, 1), "--loss=0.5", AGENT + "MinLinkQuality=0.95"]
    result = minmax.judged(*arguments, status=2)
    assert result["discovered_arcs"] == 0
    assert "discovered" in result["warnings"][0]


def test_a_run_that_cannot_finish_fails_by_itself(minmax):
    arguments = ["simulate", *geometric(20, 1), "--loss=0.3", AGENT + "MaxRetries=0"]
    result = minmax.json(*arguments, status=3)
    assert (result["status"], result["tree"], result["cut"]) == ("failed", [], None)
    assert "gave up" in result["reason"]


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("link", [["--link=ideal"], ["--link=ideal-unicast"], ["--loss=0.2"],
                                  ["--link=wifi"], ["--link=lr-wpan"]], ids=lambda link: link[0])
def test_the_source_rebuilds_for_the_survivors(minmax, protocol, link):
    arguments = ["simulate", *geometric(20, 3), f"--protocol={protocol}", *link]
    calm = minmax.json(*arguments)
    relay = next(arc["parent"] for arc in calm["tree"] if arc["parent"] != calm["source"])
    started, finished = calm["started_s"], calm["finished_s"]
    for moment in [started / 2, (started + finished) / 2, finished + 1]:
        result = minmax.judged(*arguments, f"--fail={relay}@{moment}", status=2)
        assert result["dead"] == [relay] and relay in result["unreachable"]
        assert result["arcs"] == result["topology_arcs"] < calm["arcs"]


@pytest.mark.parametrize("moment", [0, 0.05, 30])
def test_the_death_of_the_source_is_a_failure(minmax, moment):
    result = minmax.json("simulate", *geometric(20, 1), f"--fail=0@{moment}", status=3)
    assert result["reason"] == "the source died"


def test_a_death_on_a_reverse_path_is_noticed(minmax):
    arcs = [("s", "a", 1), ("a", "b", 1), ("b", "s", 1), ("a", "c", 9), ("c", "s", 9)]
    options = ["--destinations=a", "--fail=b@2"]
    result = minmax.judged("simulate", minmax.write_arcs(arcs), *options)
    assert (result["arcs"], result["bottleneck"]) == (3, 1)
    assert result["constructions"] > 1


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("loss", [0, 0.2])
def test_members_join_and_leave(minmax, protocol, loss):
    network = geometric(30, 1)
    changes = ["--destinations=3,4", "--join=7@0.03", "--join=9@0.4", "--leave=3@20"]
    result = minmax.judged(
        "simulate", *network, *changes, f"--protocol={protocol}", f"--loss={loss}")
    assert sorted(result["destinations"]) == ["4", "7", "9"]
    wanted = minmax.json("solve", *network, "--destinations=4,7,9")
    assert result["bottleneck"] == wanted["bottleneck"]


@pytest.mark.parametrize("link", ["ideal", "wifi", "lr-wpan"])
def test_a_rebuild_follows_moving_nodes(minmax, link):
    """Node 2 leaves node 1 for node 0, passing out of everyone's range on the way."""
    starts = [(0, 0), (40, 0), (80, 0)]
    lines = [f"$node_({node}) set {axis}_ {value}" for node, start in enumerate(starts)
             for axis, value in zip("XY", start)]
    lines += ['$ns_ at 30 "$node_(2) setdest 80 300 100"',
              '$ns_ at 80 "$node_(2) setdest -30 0 100"']
    arguments = ["simulate", "--topology=" + minmax.write("moves.tcl", "\n".join(lines) + "\n"),
                 "--range=50", "--source=0", f"--link={link}"]

    def get_parents(until, status):
        result = minmax.judged(*arguments, f"--until={until}", status=status)
        return {arc["child"]: arc["parent"] for arc in result["tree"]}

    assert get_parents(0, 0) == {"1": "0", "2": "1"}
    assert get_parents(70, 2) == {"1": "0"}
    assert get_parents(130, 0) == {"1": "0", "2": "0"}


@pytest.mark.parametrize("start", [5, 1e8])
def test_what_happens_before_the_start_counts(minmax, start):
    network = ["--generate=complete", "--nodes=6"]
    changes = ["--destinations=1,2", "--fail=5@0", "--join=3@1", "--leave=1@2"]
    result = minmax.judged("simulate", *network, *changes, f"--start={start}")
    assert (result["destinations"], result["constructions"]) == (["2", "3"], 1)
    assert start < result["started_s"] < start + 1


@pytest.mark.parametrize("seed", range(1, 11))
def test_a_long_way_back_is_found_under_heavy_loss(minmax, seed):
    ring = minmax.write_arcs([(node, (node + 1) % 4, node) for node in range(4)])
    assert minmax.judged("simulate", ring, "--loss=0.3", f"--RngRun={seed}")["arcs"] == 4


def test_wifi_refuses_a_power_that_it_would_cap(minmax):
    pair = ["simulate", "--topology=" + minmax.write("pair.csv", "id,x,y\na,0,0\nb,13,0\n")]
    result = minmax.judged(*pair, "--link=wifi", "--range=5e4")
    assert result["bottleneck"] == pytest.approx(13)
    assert "PowerDensityLimit" in minmax.refusal(*pair, "--link=wifi", "--range=1e5")
