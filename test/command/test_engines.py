# SPDX-License-Identifier: GPL-2.0-only
"""SMF, MPL and ODMRP in the command, judged by what a path of nodes must give."""

import pytest

RIVALS = ["smf", "mpl", "odmrp"]
PATH = "id,x,y\n" + "".join(f"n{node},{40 * node},0\n" for node in range(5))


def run_on_path(minmax, tree, *options, **keywords):
    path = minmax.write("path.csv", PATH)
    return minmax.json(
        "lifetime", f"--topology={path}", "--range=50", f"--tree={tree}", *options, **keywords)


@pytest.mark.parametrize("link", ["ideal", "ideal-unicast", "wifi", "lr-wpan"])
@pytest.mark.parametrize("tree", RIVALS)
def test_each_member_has_its_flow(minmax, tree, link):
    result = run_on_path(minmax, tree, f"--link={link}", "--until=10", "--battery=100")
    assert (result["status"], result["tree_kind"]) == ("heuristic", tree)
    assert result["messages"]["discovery"] == result["messages"]["construction"] == 0
    assert result["discovered_arcs"] is result["predicted_first_death_s"] is None
    assert result["delivery_ratio"] == 1
    flows = result["flows"]
    assert [(flow["sender"], flow["member"], flow["mean_hops"]) for flow in flows] == [
        ("n0", f"n{node}", node) for node in range(1, 5)]
    assert all(flow["sent"] == 10 and flow["received"] >= 9 for flow in flows)
    assert sorted(flows, key=lambda flow: flow["mean_delay_s"]) == flows


def test_smf_pays_for_its_hellos_and_its_relays(minmax):
    result = run_on_path(minmax, "smf", "--until=20", "--battery=100")
    assert result["finished_s"] == pytest.approx(4, abs=0.2)
    assert result["messages"]["by_type"]["data"] == 4 * 20
    assert 5 * 24 <= result["messages"]["by_type"]["smf-hello"] <= 5 * (1 + 24.2 / 0.75)
    # Each relay's frame is heard again by the node before it.
    assert [flow["duplicates"] for flow in result["flows"]] == [20, 20, 0, 0]


@pytest.mark.parametrize("tree", RIVALS)
def test_a_death_cuts_members_off(minmax, tree):
    result = run_on_path(minmax, tree, "--battery=100", "--fail=n2@20", "--stop=cut-off",
                         "--until=30")
    assert result["ended_by"] == "cut-off"
    assert result["finished_s"] + result["cut_off_s"] == pytest.approx(20)


@pytest.mark.parametrize("tree", RIVALS)
def test_moving_nodes_get_the_data(minmax, tree):
    result = minmax.json("lifetime", "--generate=geometric", "--nodes=30", "--side=700x300",
                         "--range=250", "--speed=5", "--battery=1000", "--until=30",
                         f"--tree={tree}")
    assert result["delivery_ratio"] > 0.9
    assert result["ended_by"] == "until"
    assert "keep-alive" not in result["messages"]["by_type"]


@pytest.mark.parametrize("tree, options", [
    ("smf", []), ("mpl", []), ("odmrp", ["--ns3::minmax::OdmrpEngine::RefreshInterval=150s"])])
def test_fast_forward_holds_all_that_recurs(minmax, tree, options):
    deaths = [
        run_on_path(minmax, tree, "--energy=first-order", "--exponent=2", "--battery=2",
                    f"--fast-forward={choice}", *options)
        for choice in ("on", "off")]
    assert deaths[0]["scaled_s"] > 0
    assert deaths[0]["first_death_s"] == pytest.approx(deaths[1]["first_death_s"], rel=0.02)


@pytest.mark.parametrize("options, words", [
    (["--tree=smf", "--rebuild=5"], "no tree to rebuild"),
    (["--tree=mpl", "--bound"], "no tree to rebuild"),
    (["--tree=odmrp", "--speed=1", "--stop=cut-off"], "stand still"),
    (["--tree=smf", "--ns3::minmax::SmfEngine::RelayAlgorithm=olsr"], "e-cds, s-mpr or cf"),
    (["--ns3::minmax::MinMaxApplication::Engine=ns3::minmax::SmfEngine"], "use --tree"),
])
def test_misuse_is_refused(minmax, options, words):
    assert words in minmax.refusal("lifetime", "--generate=geometric", "--nodes=9", *options)


def test_an_idle_attribute_gets_a_warning(minmax):
    result = run_on_path(minmax, "mpl", "--until=2", "--ns3::minmax::SmfEngine::HoldIntervals=2",
                         "--ns3::minmax::MplEngine::DataK=2")
    assert ["needs lifetime --tree=smf" in text for text in result["warnings"]] == [True]
