# SPDX-License-Identifier: GPL-2.0-only
"""The paper's average case, taken exactly over every order of a path's weights."""

import itertools
import math
from fractions import Fraction

import tree_judge

EULER = 0.5772156649015329


def simulate_path(minmax, weights):
    arcs = [(a, b, w) for i, w in enumerate(weights) for a, b in ((i, i + 1), (i + 1, i))]
    return minmax.json("simulate", minmax.write_arcs(arcs), "--source=0")


def bound_rounds(n):
    return EULER + math.log(n)


def bound_messages(n, m):
    return 2 * (n - 1 - EULER) - 2 * math.log(n - 1) + m


def test_the_average_case_holds_on_a_path(minmax):
    """Observation 2, Lemma 2, and Theorems 6 and 7."""
    n = 5
    orders = list(itertools.permutations(range(1, n)))
    starts = [0] * (n - 1)
    c1 = c2 = 0
    for weights in orders:
        result = simulate_path(minmax, weights)
        assert result["thresholds"] == sorted(set(itertools.accumulate(weights, max)))
        for threshold in result["thresholds"]:
            starts[weights.index(threshold)] += 1
        c1 += result["messages"]["c1"]
        c2 += result["messages"]["c2"]

    chances = [Fraction(count, len(orders)) for count in starts]
    assert chances == [Fraction(1, i) for i in range(1, n)]
    assert Fraction(c1, len(orders)) == 2 * (n - 1) - 2 * sum(chances)
    assert sum(chances) <= bound_rounds(n)
    assert (c1 + c2) / len(orders) <= bound_messages(n, 2 * (n - 1))


def test_the_average_case_fails_on_a_random_network(minmax):
    n = 200
    for seed in range(1, 4):
        result = minmax.json("simulate", "--generate=gnp", f"--nodes={n}", f"--RngRun={seed}")
        assert result["rounds"] > 2 * bound_rounds(n)
        assert result["messages"]["c1"] > bound_messages(n, result["arcs"])


def test_the_summary_prints_the_papers_bounds(minmax):
    summary = minmax.run("simulate", "--generate=path", "--nodes=50").stdout
    assert f"{bound_rounds(50):.1f} (Theorem 6)" in summary
    assert f"{bound_messages(50, 98):.0f} on average (Theorem 7), {49 * 48 + 98} at" in summary
    assert "averages assume" in summary


def test_a_tie_saves_the_round_of_the_later_arc(minmax):
    """Equation 38: the j-th arc takes the weight of the one before it."""
    weights = [1, 3, 4, 2, 5]
    distinct = simulate_path(minmax, weights)["messages"]["c1"]
    for j, starts_a_round in [(3, True), (4, False)]:
        tied = [*weights[:j - 1], weights[j - 2], *weights[j:]]
        saving = 2 * (j - 1) if starts_a_round else 0
        assert simulate_path(minmax, tied)["messages"]["c1"] == distinct - saving


def test_a_tie_can_also_add_rounds(minmax):
    """Against equation 37: without the 5, both arcs after it are the heaviest so far."""
    assert simulate_path(minmax, [1, 5, 3, 4])["messages"]["c1"] == 2
    assert simulate_path(minmax, [1, 1, 3, 4])["messages"]["c1"] == 4 + 6


def test_every_path_of_dijkstras_tree_is_optimal(minmax):
    """Equation 15."""
    result = minmax.judged("solve", "--generate=gnp", "--nodes=200", "--algorithm=dijkstra")
    costs = tree_judge.get_costs(tree_judge.read_arcs(minmax.folder / "judged.csv"), result)
    along_the_tree = {result["source"]: -math.inf}
    for arc in result["tree"]:
        along_the_tree[arc["child"]] = max(along_the_tree[arc["parent"]], arc["weight"])
    assert along_the_tree == tree_judge.find_levels(costs, result["source"])
