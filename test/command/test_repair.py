# SPDX-License-Identifier: GPL-2.0-only
"""Local repair, told as scenarios in test/repair/ and on every protocol's trees.

A scenario gives a network and what happens to it, and below a line of dashes the frames and the
tree that must follow. With MINMAX_REWRITE=1 the test writes that part anew, for you to review.
"""

import os
import re
from pathlib import Path

import pytest
import tree_judge
from common import PROTOCOLS, read_trace

SCENARIOS = sorted((Path(__file__).resolve().parents[1] / "repair").glob("*.txt"))
LOGGED = ["lifetime", "--generate=grid", "--nodes=9", "--destinations=8", "--until=1"]


def describe_tree(result):
    arcs = sorted(f"{arc['parent']}>{arc['child']}" for arc in result["tree"])
    return f"tree {' '.join(arcs)}, bottleneck {result['bottleneck']:g}"


def tell(minmax, script):
    """Play a scenario, and return its transcript."""
    arcs, options, events = [], ["--source=s"], []
    for line in script.splitlines():
        word, *rest = line.partition("#")[0].split() or [""]
        if word in ("link", "arc"):
            one, other, weight = rest
            arcs += [(one, other, weight)] + ([(other, one, weight)] if word == "link" else [])
        elif word == "members":
            options.append("--destinations=" + ",".join(rest))
        elif word:
            events.append(f"--{word}={rest[0]}@{rest[2]}")
    # Without the ideal link's random delay, frames arrive in the order in which they leave.
    arguments = ["simulate", minmax.write_arcs(arcs), *options,
                 "--ns3::minmax::IdealChannel::MaxDelay=0ns"]
    lines = [describe_tree(minmax.judged(*arguments))]
    result = minmax.judged(*arguments, *events, "--trace=trace.csv", status=(0, 2))
    first = min(repair["time_s"] for repair in result["repairs"])
    for row in read_trace(minmax):
        if float(row["time_s"]) < first or row["type"] == "keep-alive":
            continue
        line = f"  {row['sender']} to {row['receiver'] or 'all'}: {row['type']}"
        if row["phase"] == "construction":
            line = "  (the source builds again)"
        if line != lines[-1] or row["phase"] != "construction":
            lines.append(line)
    lines += [f"{repair['cause']} of {repair['node']}: {repair['remedy']}"
              for repair in result["repairs"]]
    return "\n".join([*lines, describe_tree(result)]) + "\n"


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_a_scenario_goes_as_told(minmax, path):
    script, _, expected = path.read_text().partition("----\n")
    transcript = tell(minmax, script)
    if os.environ.get("MINMAX_REWRITE"):
        path.write_text(f"{script}----\n{transcript}")
    assert transcript == expected


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_graft_stays_local(minmax, protocol):
    network = ["simulate", "--generate=geometric", "--nodes=200", f"--protocol={protocol}"]
    calm = minmax.json(*network, "--save-graph=graph.csv")
    arcs = tree_judge.read_arcs(minmax.folder / "graph.csv")

    def keeps_the_optimum(relay):
        others = [arc for arc in arcs if relay not in arc[:2]]
        rest = minmax.json("solve", minmax.write_arcs(others), "--source=0", status=(0, 2))
        return (rest["status"], rest["bottleneck"]) == ("optimal", calm["bottleneck"])

    relay = next(filter(keeps_the_optimum, (arc["parent"] for arc in calm["tree"][100:])))
    death = round(calm["finished_s"]) + 3
    result = minmax.judged(*network, f"--fail={relay}@{death}", "--trace=trace.csv", status=2)
    (repair,) = result["repairs"]
    assert (repair["remedy"], result["constructions"]) == ("graft", 1)
    assert repair["duration_s"] < 5 and result["bottleneck"] == calm["bottleneck"]
    since = [row for row in read_trace(minmax) if float(row["time_s"]) >= death]
    assert repair["frames"] == sum(row["type"] != "keep-alive" for row in since) < 100
    assert {row["phase"] for row in since} == {"maintenance"}


def test_a_node_sends_one_keep_alive_an_interval_at_most(minmax):
    minmax.json("simulate", "--generate=grid", "--nodes=9", "--until=30", "--trace=trace.csv")
    times = [float(row["time_s"]) for row in read_trace(minmax)
             if (row["sender"], row["type"]) == ("4", "keep-alive")]
    assert len(times) > 25 and min(b - a for a, b in zip(times, times[1:])) >= 1


@pytest.mark.parametrize("arguments", [
    ["lifetime", "--link=wifi", "--fading=1", "--RngRun=4", "--until=100"],
    ["simulate", "--loss=0.55", "--RngRun=7"],
    ["lifetime", "--loss=0.6", "--until=100"],
], ids=["fading", "loss-55", "loss-60"])
def test_poor_links_still_carry_a_tree(minmax, arguments):
    result = minmax.json(*arguments, "--generate=geometric", "--nodes=20")
    assert (result["status"], len(result["tree"])) == ("optimal", 19)
    assert result.get("delivery_ratio", 1) > 0.97


def test_lost_data_bring_a_warning(minmax):
    row = minmax.write("row.csv", "id,x,y\ns,0,0\na,30,0\nb,60,0\n")
    stream = ["lifetime", f"--topology={row}", "--range=40", "--until=40", "--battery=1"]
    assert minmax.json(*stream)["warnings"] == []
    minmax.write("row.csv", "id,x,y\ns,0,0\na,30,0\nb,600,0\n")
    result = minmax.json(*stream, status=2)
    assert result["delivery_ratio"] == 0.5
    assert any("delivery ratio is only 0.5;" in warning and "no usable path" in warning
               for warning in result["warnings"])


@pytest.mark.parametrize("protocol", ["probe", "search-grow"])
@pytest.mark.parametrize("speed", [1, 20])
def test_moving_members_get_their_data(minmax, protocol, speed):
    scenario = ["lifetime", "--generate=geometric", "--nodes=30", "--side=900x300", "--range=250",
                "--destinations=random:6", "--interval=0.25", "--until=30", "--battery=1000",
                f"--speed={speed}"]
    flood = minmax.json(*scenario, "--tree=flood")
    ours = minmax.json(*scenario, f"--protocol={protocol}")
    assert (ours["status"], ours["cut"]) == ("heuristic", None)
    assert ours["delivery_ratio"] >= 0.97 * flood["delivery_ratio"]
    assert ours["messages"]["data"] < 0.4 * flood["messages"]["data"]
    assert (ours["refreshes"] > 15) == (speed == 20)


@pytest.mark.parametrize("carrier", ["--protocol=probe", "--tree=mst"])
def test_discovery_ends_among_moving_nodes_under_fading(minmax, carrier):
    result = minmax.json("lifetime", "--generate=geometric", "--nodes=10", "--side=80",
                         "--range=50", "--speed=2", "--link=wifi", "--fading=1", "--until=5",
                         "--battery=1000", carrier, status=(0, 2), timeout=60)
    assert result["ended_by"] == "until" and result["started_s"] < 3


def test_the_log_follows_a_packet_from_source_to_member(minmax):
    tree = {arc["child"]: arc["parent"] for arc in minmax.json(*LOGGED)["tree"]}
    path = ["8"]
    while path[0] in tree:
        path.insert(0, tree[path[0]])
    log = minmax.run(*LOGGED, env={**os.environ, "NS_LOG": "MinMaxForwarder=level_info"}).stderr
    assert re.findall(r"node (\d+) (\w+) packet 0 ", log) == [
        ("0", "originates"), *((relay, "forwards") for relay in path[:-1]), ("8", "delivers")]
