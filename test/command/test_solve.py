# SPDX-License-Identifier: GPL-2.0-only
"""solve, and the result and output files that it shares with the other subcommands."""

import gzip
import itertools
import math
import os
import random
import resource

import pytest
import tree_judge

ALGORITHMS = ["grow", "prim", "dijkstra", "mst", "camerini", "gabow-tarjan", "contraction"]
DIAMOND = [("s", "a", 3), ("s", "b", 2), ("a", "t", 1), ("b", "t", 5)]
GRID = ["solve", "--generate=grid", "--nodes=900"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("generator", ["geometric", "gnp", "grid", "path", "complete"])
def test_every_algorithm_on_every_generator(minmax, algorithm, generator):
    network = ["solve", f"--generate={generator}", "--nodes=36", f"--algorithm={algorithm}"]
    assert minmax.judged(*network)["algorithm"] == algorithm
    minmax.judged(*network, "--destinations=random:3", "--objective=max-min")


@pytest.mark.parametrize("seed", range(20))
def test_directed_graphs_with_ties_and_unreachable_nodes(minmax, seed):
    draw = random.Random(seed)
    pairs = draw.sample(list(itertools.permutations("abcdefgh", 2)), 14)
    arcs = [(*pair, draw.choice([-2.5, -0.0, 0.0, 1, 1, 1e300])) for pair in pairs]
    objective = "--objective=" + draw.choice(["min-max", "max-min"])
    result = minmax.json("solve", minmax.write_arcs(arcs), objective, status=(0, 2))
    tree_judge.judge_tree(arcs, result)


def test_unreachable_destination(minmax):
    arguments = ["solve", minmax.write_arcs(DIAMOND), "--source=a"]
    result = minmax.judged(*arguments, status=2)
    assert (result["status"], result["unreachable"]) == ("partial", ["s", "b"])
    assert minmax.json(*arguments, "--allow-partial") == result
    assert "unreachable  s, b" in minmax.run(*arguments, status=2).stdout


def test_source_as_only_destination(minmax):
    result = minmax.judged("solve", minmax.write_arcs(DIAMOND), "--destinations=s")
    assert (result["tree"], result["bottleneck"], result["status"]) == ([], None, "optimal")


def test_summary_and_shape(minmax):
    arguments = ["solve", minmax.write_arcs(DIAMOND), "--destinations=t"]
    assert "3, on the arc s -> a" in minmax.run(*arguments).stdout
    result = minmax.json(*arguments)
    assert (result["depth"], result["relays"], result["total_weight"]) == (2, 2, 4)


def test_flow_beside_the_best_tree(minmax):
    result = minmax.judged("solve", minmax.write_arcs(DIAMOND), "--destinations=t", "--flow")
    assert (result["multicast_flow"], result["bottleneck"]) == (3, 2)
    assert sorted(result["flow_cut"]) == ["a", "s"]
    assert "min-max" in minmax.refusal(*GRID, "--flow", "--objective=min-max")


def test_refusals_of_a_solver_name_the_nodes(minmax):
    network = minmax.write_arcs([("x", "y", -1)])
    for option in ("--algorithm=mst", "--flow"):
        assert "'x' -> 'y'" in minmax.refusal("solve", network, option)


def test_names_and_weights_come_back_exactly(minmax):
    names = ["<b>x</b>", 'a"b,c', "=1+1", "Zürich", "back\\slash", "#1", "007", "a b;c", "x\ny"]
    weights = [0.1 + 0.2, -0.0, 5e-324, 1.7976931348623157e308, 1e22, 1.2345678901234568e20, 1, -7]
    arcs = list(zip(names, names[1:], weights))
    result = minmax.judged("solve", minmax.write_arcs(arcs))
    found = [(arc["parent"], arc["child"], arc["weight"].hex()) for arc in result["tree"]]
    assert found == [(tail, head, float(weight).hex()) for tail, head, weight in arcs]
    assert minmax.json("solve", "--topology=judged.csv") == result


def test_positions_without_a_range(minmax):
    draw = random.Random(1)
    points = [(draw.uniform(0, 99), draw.uniform(0, 99)) for _ in range(40)]
    rows = "".join(f"{name},{x},{y}\n" for name, (x, y) in enumerate(points))
    network = "--topology=" + minmax.write("p.csv", "id,x,y\n" + rows)
    result = minmax.judged("solve", network)
    assert result["arcs"] == len(tree_judge.read_arcs(minmax.folder / "judged.csv")) == 40 * 39
    assert minmax.json("solve", network)["bottleneck"] == result["bottleneck"]
    assert any(
        math.isclose(math.dist(*pair), result["bottleneck"])
        for pair in itertools.combinations(points, 2)
    )


def test_warnings_reach_both_streams(minmax):
    network = "--topology=" + minmax.write("w.csv", "source,target,weight\na,b,1\nb,a,\n")
    (warning,) = minmax.json("solve", network)["warnings"]
    assert minmax.run("solve", network).stderr == f"minmax-tree: warning: {warning}\n"


def test_pictures(minmax):
    minmax.run(*GRID, "--report=r.html", "--draw=d.svg")
    minmax.run(*GRID, "--draw=d.dot")
    for name, mark in (("r.html", "<html"), ("d.svg", "<svg"), ("d.dot", "digraph")):
        assert mark in (minmax.folder / name).read_text()
    assert ".svg or .dot" in minmax.refusal(*GRID, "--draw=d.png")


def test_output_to_streams_and_gzip(minmax):
    summary = minmax.run(*GRID, "--save-graph=plain.csv").stdout
    table = (minmax.folder / "plain.csv").read_text()
    assert minmax.run(*GRID, "--save-graph=/dev/stdout").stdout == table + summary
    assert minmax.run(*GRID, "--save-graph=/dev/null", "--report=/dev/null").stdout == summary
    with open(minmax.folder / "redirected", "w") as file:
        minmax.run(*GRID, "--save-graph=/dev/stdout", stdout=file)
    assert (minmax.folder / "redirected").read_text() == table + summary
    minmax.run(*GRID, "--save-graph=g.csv.gz")
    assert gzip.decompress((minmax.folder / "g.csv.gz").read_bytes()).decode() == table


def test_an_output_never_replaces_a_file_in_use(minmax):
    network = minmax.write_arcs(DIAMOND)
    os.link(minmax.folder / "arcs.csv", minmax.folder / "other-name")
    for output in ("arcs.csv", "./arcs.csv", "other-name"):
        assert "will not overwrite" in minmax.refusal("solve", network, f"--save-graph={output}")
    assert "will not overwrite" in minmax.refusal("solve", network, "--save-graph=x", "--report=x")
    assert sorted(os.listdir(minmax.folder)) == ["arcs.csv", "other-name"]


def limit(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


def test_a_failed_run_leaves_the_earlier_file(minmax):
    saving = "--save-graph=" + minmax.write("kept.csv", "earlier")
    minmax.refusal(*GRID, saving, "--source=nobody")
    assert "kept.csv" in minmax.refusal(*GRID, saving, **limit(resource.RLIMIT_FSIZE, 1000))
    # These are found before the missing network is.
    absent = ["solve", "--topology=absent"]
    assert "kept.csv" in minmax.refusal(*absent, saving, **limit(resource.RLIMIT_FSIZE, 0))
    assert "no/g.csv: cannot write" in minmax.refusal(*absent, "--save-graph=no/g.csv")
    assert os.listdir(minmax.folder) == ["kept.csv"]
    assert (minmax.folder / "kept.csv").read_text() == "earlier"


def test_full_disk(minmax):
    assert "No space left" in minmax.refusal(*GRID, "--save-graph=/dev/full")
    with open("/dev/full", "w") as full:
        assert "No space left" in minmax.refusal(*GRID, "--json", stdout=full)


@pytest.mark.skipif("MINMAX_SANITIZED" in os.environ, reason="the sanitizer needs the addresses")
def test_out_of_memory(minmax):
    arguments = ["solve", "--generate=complete", "--nodes=5000"]
    assert "out of memory" in minmax.refusal(*arguments, **limit(resource.RLIMIT_AS, 300 << 20))


@pytest.mark.parametrize("joules", ["0", "1e-320"])
def test_empty_batteries_are_named_as_the_cause(minmax, joules):
    result = minmax.json("solve", "--generate=grid", "--nodes=4", "--weight=lifetime",
                         f"--battery={joules}", status=2)
    assert len(result["unreachable"]) == 3
    assert result["warnings"] == ["arcs are left out at 4 nodes with no energy to send"]
