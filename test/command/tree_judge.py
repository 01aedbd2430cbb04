# SPDX-License-Identifier: GPL-2.0-only
"""Judge a JSON result against its graph, by methods that the product does not use.

A node's level is the least threshold at which the source reaches it, found by relaxing all arcs
until nothing changes. The optimum, the rounds and c1 all follow from the levels.
"""

import csv
import math


def read_arcs(path):
    with open(path, newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    if header[3:] == ["id_escape"]:
        rows = [(tail.removeprefix("'"), head.removeprefix("'"), w) for tail, head, w, _ in rows]
        header.pop()
    assert header == ["source", "target", "weight"]
    return [(tail, head, float(weight)) for tail, head, weight in rows]


def write_arcs(path, arcs):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(
            [("source", "target", "weight"), *arcs]
        )


def get_sign(result):
    return {"min-max": 1, "max-min": -1}[result["objective"]]


def get_costs(arcs, result):
    """Map (tail, head) to a cost that is better when lower; of parallel arcs the best stays."""
    worst_first = sorted(((get_sign(result) * w, t, h) for t, h, w in arcs if t != h), reverse=True)
    return {(tail, head): cost for cost, tail, head in worst_first}


def find_levels(costs, source):
    levels = {source: -math.inf}
    order = list(costs.items())
    changed = True
    while changed:
        changed = False
        order.reverse()
        for (tail, head), cost in order:
            if tail in levels and max(levels[tail], cost) < levels.get(head, math.inf):
                levels[head] = max(levels[tail], cost)
                changed = True
    return levels


def judge_shape(arcs, result):
    """Assert a pruned tree of the graph, heuristic or not, for every reachable destination."""
    costs = get_costs(arcs, result)
    levels = find_levels(costs, result["source"])
    wanted = set(result["destinations"]) - {result["source"]}
    assert sorted(result["unreachable"]) == sorted(wanted - levels.keys())

    parents = {}
    for arc in result["tree"]:
        assert costs.get((arc["parent"], arc["child"])) == get_sign(result) * arc["weight"], arc
        assert arc["child"] not in parents and arc["child"] != result["source"], arc
        parents[arc["child"]] = arc["parent"]

    on_a_path = {result["source"]}
    for node in wanted & levels.keys():
        path = set()
        while node not in on_a_path:
            assert node in parents and node not in path, f"{node} does not hang from the source"
            path.add(node)
            node = parents[node]
        on_a_path |= path
    assert parents.keys() <= on_a_path, "the tree has a branch without a destination"

    worst = max((get_sign(result) * arc["weight"] for arc in result["tree"]), default=None)
    assert result["bottleneck"] == (None if worst is None else get_sign(result) * worst)
    return costs, levels, wanted & levels.keys()


def judge_tree(arcs, result):
    """Assert an optimal pruned tree, and a cut that proves it."""
    costs, levels, reachable = judge_shape(arcs, result)
    assert result["status"] == ("partial" if result["unreachable"] else "optimal")
    if reachable:
        optimum = max(levels[node] for node in reachable)
        assert get_sign(result) * result["bottleneck"] == optimum
        inside = set(result["cut"])
        assert result["source"] in inside and reachable - inside, "the cut separates nothing"
        leaving = [c for (tail, head), c in costs.items() if tail in inside and head not in inside]
        assert min(leaving) == optimum, "the cut proves another bound"


def judge_schedule(arcs, result):
    """Assert the thresholds, rounds and counts of the paper's Search-and-Grow."""
    costs = get_costs(arcs, result)
    levels = find_levels(costs, result["source"])
    # With an unreachable destination, the search goes on until the cut is empty.
    last = max((levels.get(node, math.inf) for node in result["destinations"]), default=-math.inf)
    joined = {node: level for node, level in levels.items() if level <= last}
    thresholds = sorted(set(joined.values()) - {-math.inf})
    assert [get_sign(result) * threshold for threshold in result["thresholds"]] == thresholds
    assert result["rounds"] == len(thresholds)

    # Equation 27: each round costs two messages for each arc of the tree before it.
    earlier = sum(-math.inf < level < each for each in thresholds for level in joined.values())
    assert result["messages"]["c1"] == 2 * earlier
    # Equation 29: every node is asked, and only over an arc that is open when it joins.
    open_arcs = sum(
        tail in joined and head in joined and max(joined[tail], cost) <= joined[head]
        for (tail, head), cost in costs.items()
    )
    assert len(joined) - 1 <= result["messages"]["c2"] <= open_arcs
