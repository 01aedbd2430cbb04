# SPDX-License-Identifier: GPL-2.0-only
"""The formats other than tables, what is refused as no format of ours, and the limits."""

import gzip
import json
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


def sample(name):
    return (SAMPLES / name).read_text()


def graphml(body, keys='<key id="w" for="edge" attr.name="cost"/>'):
    return f'<graphml>{keys}\n<graph edgedefault="directed">\n{body}</graph></graphml>'


def edge(source, target, weight, more=""):
    return f'<edge source="{source}" target="{target}" {more}><data key="w">{weight}</data></edge>'


def node_link(nodes, links, **more):
    links = [dict(zip(("source", "target", "cost"), link)) for link in links]
    return json.dumps({"nodes": nodes, "links": links, **more})


@pytest.mark.parametrize("saved", ["plain", "gzip of UTF-16 with CR LF"])
@pytest.mark.parametrize(
    "name, options, source, nodes, arcs, bottleneck",
    [
        ("links.csv", [], "a", 4, 8, 2.5),
        ("backbone.graphml", ["--weight=bandwidth"], "north", 4, 8, 40),
        ("backbone.graphml", ["--weight=delay"], "north", 4, 8, 4),
        ("mesh.json", [], "10.0.0.1", 3, 6, 2.5),
        ("terminals.stp", [], "4", 5, 10, 5),
        ("gains.txt", [], "0", 3, 6, -70.25),
        ("trace.k7", ["--weight=mean_rssi"], "0", 3, 4, -72.5),
        ("trace.k7", ["--weight=pdr"], "0", 3, 4, 0.75),
        ("walk.ns2", ["--range=60"], "0", 3, 4, 50),
        ("inet.txt", [], "0", 3, 6, 50),
        ("rocketfuel.txt", [], "Old+Town,+AA1", 3, 4, 4),
    ],
)
def test_samples(minmax, saved, name, options, source, nodes, arcs, bottleneck):
    content = sample(name)
    if saved != "plain":
        content = gzip.compress(content.replace("\n", "\r\n").encode("utf-16"))
    result = minmax.judged("solve", "--topology=" + minmax.write("t", content), *options)
    assert (result["source"], result["nodes"], result["arcs"]) == (source, nodes, arcs)
    assert result["bottleneck"] == bottleneck


@pytest.mark.parametrize(
    "content, tree",
    [
        (graphml(edge("a", "b", 1) + edge("c", "b", 2, 'directed="false"')), "a b 1,b c 2"),
        (graphml(edge("a&amp;", "b", " 1 ")), "a& b 1"),
        (
            graphml(
                edge("a", "b", 1) + edge("b", "c", 2.5).replace('"w"', '"v"'),
                '<key id="w" attr.name="weight"/><key id="v" attr.name="weight"/>',
            ),
            "a b 1,b c 2.5",
        ),
        (
            b'<?xml version="1.0" encoding="KOI8-R"?>'
            + graphml(edge("я", "b", 1)).encode("koi8-r"),
            "я b 1",
        ),
        (node_link([{"id": 7}, {"id": "7"}], [("7", 8, 1), (9, "8", "2")]), "7 8 1,8 9 2"),
        (node_link([], [(1, 2, 5), (2, 1, 1)], directed=True), "1 2 5"),
        (node_link([{"name": "a"}, {"name": "b"}], [(1, 0, 3)]), "a b 3"),
        (node_link([{"id": "a"}, {"id": "b"}], [(1, 0, 3)]), "a b 3"),
        (node_link([{"id": 1}, {"id": 0}, {"id": 2}], [(0, 2, 3), (1, 0, 4)]), "0 2 3,1 0 4"),
        ('{"edges": [{"source": "a", "target": "b", "properties": {"etx": 2}}]}', "a b 2"),
        (
            "SECTION Graph\nNodes 2\nArcs 1\nA 1 2 3 4\nEND\n"
            "SECTION Terminals\nRoot 2\nT 1\nEND\nEOF",
            "2 1 4",
        ),
    ],
)
def test_dialects(minmax, content, tree):
    result = minmax.json("solve", "--topology=" + minmax.write("t", content))
    arcs = sorted(f"{a['parent']} {a['child']} {a['weight']:g}" for a in result["tree"])
    assert ",".join(arcs) == tree


@pytest.mark.parametrize(
    "content, cause",
    [
        (sample("backbone.graphml"), "--weight: 'bandwidth', 'delay'"),
        (sample("trace.k7"), "--weight: 'mean_rssi', 'pdr'"),
        (sample("backbone.graphml")[:-30], "not well-formed"),
        (graphml(edge("a", "b", 1) + "\n" + edge("b", "c", "fast")), "t:4: 'cost'"),
        (graphml('<edge source="a" target="b"/>'), "no number"),
        (graphml(edge("&#xD800;", "b", 1)), "Unicode"),
        (graphml("<hyperedge/>"), "hyperedges"),
        (graphml('</graph><graph edgedefault="directed">'), "more than one graph"),
        (sample("mesh.json")[:-20], "cut short"),
        (sample("mesh.json").replace("2.5", "NaN"), "t:9: not valid JSON"),
        (sample("mesh.json").replace("2.5", "1e999"), "not finite"),
        (sample("mesh.json").replace("2.5", "true"), "link 2: 'cost'"),
        (node_link([{"name": "a"}], [(0, 5, 1)]), "no place 5"),
        (sample("terminals.stp").replace("E 4 5 9\n", ""), "declares 5 lines but has 4"),
        (sample("terminals.stp").replace("T 4", "T 6"), "t:15: node '6'"),
        (sample("terminals.stp").split("END")[0], "cut short"),
        (sample("gains.txt") + "gain 0 1 x\n", "t:10: a gain"),
        (sample("walk.ns2").replace("$node_(1) set Y_ 40.0\n", ""), "node '1'"),
        (sample("walk.ns2") + '$ns_ at 3 "$node_(0) set X_ 5"', "t:9: "),
        (sample("inet.txt").replace("3 3", "3 4"), "fewer lines"),
        (sample("inet.txt").replace("3 3", "3 2"), "t:7: more links"),
        (gzip.compress(sample("links.csv").encode(), mtime=0)[:-5], "cut short"),
        (gzip.compress(sample("links.csv").encode(), mtime=0)[:-8] + bytes(8), "damaged"),
    ],
)
def test_bad_files(minmax, content, cause):
    assert cause in minmax.refusal("solve", "--topology=" + minmax.write("t", content))


FOREIGN = {
    "Matrix Market": "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n1 3 1.5\n",
    "Pajek": "*Vertices 3\n*Arcs\n1 2 5\n1 3 4\n2 3 1\n",
    "DIMACS": "c roads\np sp 3 2\na 1 2 5\na 2 3 4\n",
    "GML": "graph [\n node [ id 1 ]\n edge [ source 1 target 2 weight 3 ]\n]\n",
    "GML, bracket below": "graph\n[\n node\n [\n id 1\n ]\n]\n",
    "DOT": "digraph G {\n a -> b [weight=2];\n}\n",
    "GEXF": '<?xml version="1.0"?>\n<gexf><graph/></gexf>\n',
    "TSPLIB": "NAME : t\nNODE_COORD_SECTION\n1 0.5 1\n2 3.5 5\n3 1 1\nEOF\n",
    "matrix": "0 1 2\n1 0 3\n2 3 0\n",
    "labelled matrix": ",a,b\na,0,1\nb,1,0\n",
    "counts first": "3 3\n1 2 5\n1 3 4\n2 3 1\n",
    "one count first": "3\n1 2 5\n1 3 4\n2 3 1\n",
    "pairs": "1 2\n2 3\n",
    "other JSON": '{"type": "FeatureCollection", "features": []}',
    "zip": b"PK\x03\x04\x14\x00\x00\x00\x08\x00" + bytes(range(256)),
    "prose": "Nothing to see here.\nMove along.\n",
}


@pytest.mark.parametrize("name", FOREIGN)
def test_other_formats_are_refused_with_the_list_of_ours(minmax, name):
    refusal = minmax.refusal("solve", "--topology=" + minmax.write("t", FOREIGN[name]))
    assert "arcs, positions, graphml" in refusal


PAST_A_LIMIT = {
    "STP nodes": lambda: "SECTION Graph\nNodes 4000000000\n",
    "Inet nodes": lambda: "4000000000 1\n0 1 1\n1 2 2\n2 3 3\n",
    "JSON depth": lambda: '{"a":' * 100000,
    "XML depth": lambda: graphml("<a>" * 100000 + "</a>" * 100000),
    "line": lambda: "source,target,weight\n" + "a" * 2000000,
    "id": lambda: "source,target,weight\n" + "a" * 2000 + ",b,1\n",
    "gzip": lambda: gzip.compress(b"a,b,1\n" + (b"# " + b"x" * 999 + b"\n") * 1000) * 1000,
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_limits(minmax, name):
    file = minmax.write("t", PAST_A_LIMIT[name]())
    assert "limit" in minmax.refusal("solve", "--topology=" + file)


def test_files_that_cannot_be_read(minmax):
    assert "missing.csv: cannot open" in minmax.refusal("solve", "--topology=missing.csv")
    assert "folder" in minmax.refusal("solve", "--topology=.")
    assert "not a text file" in minmax.refusal("solve", "--topology=/dev/zero")


def test_documents_on_one_long_line(minmax):
    links = [(i, i + 1, i) for i in range(10000)]
    xml = '<?xml version="1.0"?>\n' + graphml("".join(edge(*x) for x in links)).replace("\n", "")
    for content in (xml, "\n" + node_link([], links)):
        assert minmax.json("solve", "--topology=" + minmax.write("t", content))["nodes"] == 10001


def test_a_pipe(minmax):
    assert minmax.json("solve", "--topology=/dev/stdin", input=sample("links.csv"))["arcs"] == 8
