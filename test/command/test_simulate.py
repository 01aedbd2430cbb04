# SPDX-License-Identifier: GPL-2.0-only
"""simulate on lossless links: the paper's rounds and counts, the trace, and bad options."""

import math
import random
from collections import Counter

import pytest
from common import PHASES, PROTOCOLS, read_trace

IDEAL_LINKS = ["ideal", "ideal-unicast"]


def both_ways(edges):
    return [arc for tail, head, w in edges for arc in ((tail, head, w), (head, tail, w))]


def rising_path(nodes):
    return both_ways((node, node + 1, node) for node in range(nodes - 1))


@pytest.mark.parametrize("link", IDEAL_LINKS)
@pytest.mark.parametrize("generator", ["geometric", "gnp", "grid", "path", "complete"])
def test_generators_follow_the_papers_schedule(minmax, link, generator):
    for seed, destinations in enumerate(["all", "random:5", "random:1"], 1):
        for objective in ["min-max", "max-min"]:
            result = minmax.judged(
                "simulate", f"--link={link}", f"--generate={generator}", "--nodes=36",
                f"--destinations={destinations}", f"--objective={objective}", f"--RngRun={seed}",
                schedule=True)
            assert result["discovered_arcs"] == result["topology_arcs"] == result["arcs"]
            assert not {"ack", "retransmission"} & set(result["messages"]["by_type"])


@pytest.mark.parametrize("link", IDEAL_LINKS)
@pytest.mark.parametrize("seed", range(12))
def test_awkward_weights_follow_the_papers_schedule(minmax, link, seed):
    dice = random.Random(seed)
    weights = [[0.0, -0.0, 1, -1], [-1e308, 5e-324, 1e308, 2], range(-20, 20)][seed % 3]
    pairs = {(dice.randrange(16), dice.randrange(16)) for _ in range(20)} | {(0, 1), (20, 21)}
    arcs = [(a, b, dice.choice(weights)) for pair in sorted(pairs) for a, b in (pair, pair[::-1])]
    result = minmax.judged(
        "simulate", f"--link={link}", minmax.write_arcs(arcs), "--source=0",
        f"--objective={['min-max', 'max-min'][seed % 2]}", schedule=True, status=2)
    assert {"20", "21"} <= set(result["unreachable"])


@pytest.mark.parametrize("link", IDEAL_LINKS)
def test_equal_weights_take_one_round(minmax, link):
    """Equation 30."""
    edges = [(a, b, 7) for a in range(9) for b in range(a)]
    result = minmax.judged("simulate", f"--link={link}", minmax.write_arcs(both_ways(edges)))
    assert (result["rounds"], result["messages"]["c1"]) == (1, 0)
    assert result["messages"]["c2"] <= result["arcs"]


@pytest.mark.parametrize("link", IDEAL_LINKS)
def test_a_rising_path_is_the_worst_case(minmax, link):
    """Equation 31, and equation 27 round by round."""
    n = 25
    result = minmax.judged(
        "simulate", f"--link={link}", minmax.write_arcs(rising_path(n)), "--trace=trace.csv")
    assert (result["rounds"], result["messages"]["c1"]) == (n - 1, (n - 1) * (n - 2))
    by_round = Counter()
    for row in read_trace(minmax):
        by_round[int(row["round"])] += int(row["c1"])
    assert by_round == Counter({i: 2 * (i - 1) for i in range(1, n)})


def test_a_search_that_starts_no_round_is_not_in_c1(minmax):
    topology = minmax.write_arcs(rising_path(4) + both_ways([(8, 9, 1)]))
    result = minmax.judged("simulate", topology, "--trace=trace.csv", schedule=True, status=2)
    reports = [row for row in read_trace(minmax) if row["type"] == "search-report"]
    assert [(row["round"], row["c1"]) for row in reports[-3:]] == [("0", "0")] * 3
    assert result["messages"]["c1"] == 6


@pytest.mark.parametrize("options", [
    ["--link=ideal"], ["--link=ideal-unicast"], ["--loss=0.2"], ["--link=wifi"],
    ["--link=lr-wpan", "--protocol=probe"], ["--fail=3@0.1"], ["--protocol=collect"]])
def test_the_trace_recounts_and_repeats(minmax, options):
    arguments = ["simulate", "--generate=geometric", "--nodes=25", "--json", *options]
    first = minmax.run(*arguments, "--trace=trace.csv", status=(0, 2)).stdout
    assert minmax.run(*arguments, "--trace=again.csv", status=(0, 2)).stdout == first
    assert (minmax.folder / "trace.csv").read_bytes() == (minmax.folder / "again.csv").read_bytes()

    result = minmax.json(*arguments[:3], *options, status=(0, 2))
    recount = minmax.json("analyze", "trace.csv")
    assert (recount["rounds"], recount["messages"]) == (result["rounds"], result["messages"])
    rows = read_trace(minmax)
    assert Counter(row["phase"] for row in rows) == +Counter(
        {phase: result["messages"][phase] for phase in PHASES})
    assert max(int(row["bytes"]) for row in rows) <= 114
    times = [float(row["time_s"]) for row in rows]
    assert times == sorted(times)
    if "--link=ideal-unicast" in options:
        assert all(row["receiver"] for row in rows)


@pytest.mark.parametrize("protocol", PROTOCOLS)
@pytest.mark.parametrize("link", IDEAL_LINKS)
def test_every_protocol_is_optimal(minmax, protocol, link):
    for destinations in ["all", "random:4"]:
        network = ["--generate=gnp", "--nodes=60", f"--destinations={destinations}"]
        result = minmax.judged("simulate", *network, f"--protocol={protocol}", f"--link={link}")
        assert result["bottleneck"] == minmax.json("solve", *network)["bottleneck"]


@pytest.mark.parametrize("link", IDEAL_LINKS + ["wifi", "lr-wpan"])
def test_nothing_to_reach_gives_an_empty_tree(minmax, link):
    alone = minmax.write("alone.csv", "id,x,y\na,0,0\n")
    pair = minmax.write("pair.csv", "id,x,y\na,0,0\nb,3,4\n")
    for options in [[f"--topology={alone}"], [f"--topology={pair}", "--destinations=a"]]:
        result = minmax.judged("simulate", f"--link={link}", *options)
        assert (result["tree"], result["bottleneck"], result["rounds"]) == ([], None, 0)


@pytest.mark.parametrize("link", IDEAL_LINKS)
@pytest.mark.parametrize("n", [3, 40])
def test_a_directed_ring_gives_equation_39(minmax, link, n):
    ring = minmax.write_arcs([(node, (node + 1) % n, node) for node in range(n)])
    result = minmax.judged("simulate", ring, f"--link={link}")
    tree_arcs_in_all_rounds = sum(range(n - 1))
    assert result["messages"]["c1"] == tree_arcs_in_all_rounds * (1 + (n - 1))
    assert (result["rounds"], result["rho"], result["one_way_arcs"]) == (n - 1, n - 1, n)
    assert result["one_way_bound"] == pytest.approx(n * (n - 1.5772156649 - math.log(n - 1)) + n)


def count_hops(arcs, start):
    hops = {start: 0}
    queue = [start]
    for node in queue:
        for tail, head, _ in arcs:
            if tail == node and head not in hops:
                hops[head] = hops[node] + 1
                queue.append(head)
    return hops


@pytest.mark.parametrize("link", IDEAL_LINKS)
@pytest.mark.parametrize("seed", range(6))
def test_c1_counts_the_hops_of_each_reverse_path(minmax, link, seed):
    dice = random.Random(seed)
    pairs = sorted({tuple(dice.sample(range(25), 2)) for _ in range(60)} | {(0, 1)})
    arcs = [(str(tail), str(head), dice.random()) for tail, head in pairs]
    hops = {node: count_hops(arcs, node) for arc in arcs for node in arc[:2]}
    result = minmax.judged(
        "simulate", minmax.write_arcs(arcs), "--source=0", f"--link={link}", "--trace=trace.csv",
        status=(0, 2))
    usable = sum(tail in hops[head] for tail, head, _ in arcs)
    assert (result["arcs"], result["arcs_without_way_back"]) == (usable, len(arcs) - usable)
    assert bool(result["warnings"]) == (usable < len(arcs))

    level = {"0": -math.inf}
    requests = shortest = 0
    is_near = True
    for arc in result["tree"]:
        level[arc["child"]] = max(level[arc["parent"]], arc["weight"])
        later_rounds = sum(t > level[arc["child"]] for t in result["thresholds"])
        requests += later_rounds
        shortest += later_rounds * hops[arc["child"]][arc["parent"]]
        is_near &= hops[arc["child"]][arc["parent"]] <= 4
    taken = sum(row["type"] == "search-report" and row["round"] != "0"
                for row in read_trace(minmax))
    assert result["messages"]["c1"] == requests + taken
    # Only a path of more than four hops may lead through the landmark.
    assert taken == shortest if is_near else taken >= shortest


def test_max_return_hops_leaves_out_long_ways(minmax):
    ring = minmax.write_arcs([(node, (node + 1) % 5, 1) for node in range(5)])
    limit = "--ns3::minmax::MinMaxApplication::MaxReturnHops="
    assert minmax.judged("simulate", ring, limit + "4")["arcs"] == 5
    assert minmax.judged("simulate", ring, limit + "3", status=2)["arcs_without_way_back"] == 5


def test_a_long_search_grow_names_probe(minmax):
    # The source dies at once, so that the test need not wait for the millions of messages.
    result = minmax.json("simulate", minmax.write_arcs(rising_path(1500)), "--fail=0@0", status=3)
    assert "--protocol=probe" in result["warnings"][0]


@pytest.mark.parametrize("option, cause", [
    ("--fail=x@1", "no node 'x'"), ("--fail=1", "ID@SECONDS"), ("--fail=1@-2", "--fail"),
    ("--fail=1@nan", "--fail"), ("--fail=1@1e300", "--fail"), ("--leave=0@1", "is the source"),
    ("--loss=1.5", "loss"), ("--loss=0,5", "--loss"), ("--protocol=x", "search-grow"),
    ("--link=wifi", "ideal"), ("--source=x", "x"), ("--start=-1", "--start"),
    ("--ns3::minmax::MinMaxApplication::Weight=power", "--weight"),
    ("--fail=1@1e9", "keep-alives"), ("--trace=no/such/folder.csv", "no/such")])
def test_bad_options_are_named(minmax, option, cause):
    assert cause in minmax.refusal("simulate", "--generate=path", "--nodes=4", option)


def test_ghs_refuses_weights_that_depend_on_direction(minmax):
    topology = minmax.write_arcs([("a", "b", 1), ("b", "a", 2)])
    assert "a -> b" in minmax.refusal("simulate", topology, "--protocol=ghs")
