# SPDX-License-Identifier: GPL-2.0-only
"""The judge of the other tests accepts a right result and rejects each kind of wrong one."""

import pytest
import tree_judge

ARCS = [("a", "b", 1), ("b", "c", 2), ("a", "c", 3), ("a", "d", 1), ("c", "b", 1), ("e", "a", 1)]


def tree(*arcs):
    return [{"parent": tail, "child": head, "weight": weight} for tail, head, weight in arcs]


RIGHT = {
    "status": "optimal",
    "objective": "min-max",
    "source": "a",
    "destinations": ["c"],
    "unreachable": [],
    "bottleneck": 2,
    "tree": tree(*ARCS[:2]),
    "cut": ["a", "b", "d"],
    "rounds": 2,
    "thresholds": [1, 2],
    "messages": {"c1": 4, "c2": 3},
}


def judge(result):
    tree_judge.judge_tree(ARCS, result)
    tree_judge.judge_schedule(ARCS, result)


def test_right_result_passes():
    judge(RIGHT)


@pytest.mark.parametrize(
    "change",
    [
        {"tree": tree(ARCS[2]), "bottleneck": 3},
        {"tree": tree(*ARCS[:2], ARCS[3])},
        {"tree": tree(ARCS[1], ARCS[4])},
        {"tree": tree(("a", "c", 2))},
        {"tree": []},
        {"bottleneck": 1},
        {"cut": ["a"]},
        {"cut": ["a", "b", "c"]},
        {"status": "partial"},
        {"destinations": ["c", "e"]},
        {"objective": "max-min"},
        {"rounds": 3},
        {"thresholds": [2]},
        {"messages": {"c1": 2, "c2": 3}},
        {"messages": {"c1": 4, "c2": 4}},
    ],
)
def test_wrong_result_fails(change):
    with pytest.raises(AssertionError):
        judge({**RIGHT, **change})
