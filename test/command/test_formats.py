# SPDX-License-Identifier: GPL-2.0-only
"""The formats other than tables, what is refused as no format of ours, and the limits."""

import gzip
import json
import os
import re
import resource
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"


def sample(name):
    return (SAMPLES / name).read_text()


def graphml(body, keys='<key id="w" for="edge" attr.name="cost"/>'):
    return f'<graphml>{keys}\n<graph edgedefault="directed">\n{body}</graph></graphml>'


def edge(source, target, weight, more=""):
    return f'<edge source="{source}" target="{target}" {more}><data key="w">{weight}</data></edge>'


def node_link(nodes, links, **more):
    links = [dict(zip(("source", "target", "cost"), link)) for link in links]
    return json.dumps({"nodes": nodes, "links": links, **more})


def k7(channels, *rows):
    lines = [f"2024-05-01T10:{time}.0,{src},{dst},{channel},{pdr}\n"
             for time, src, dst, channel, pdr in rows]
    return json.dumps({"channels": channels}) + "\ndatetime,src,dst,channel,pdr\n" + "".join(lines)


def cooja(medium, *motes, more=""):
    config = "<interface_config>se.sics.cooja.interfaces.{}</interface_config>".format
    body = "".join(
        f"<mote>{config(f'Position{place}')}{config(f'MoteID<id>{mote}</id>')}</mote>"
        for mote, place in motes)
    return (f"<simconf><simulation><radiomedium>{medium}</radiomedium>{body}</simulation>"
            f"<plugin>TimeLine<plugin_config><mote>0</mote></plugin_config></plugin>"
            f"{more}</simconf>")


def geojson(*features, **more):
    features = [{"geometry": {"type": kind, "coordinates": place}, **rest}
                for kind, place, rest in features]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def solve_tree(minmax, content, *options):
    """Return the tree as text, and the warnings."""
    result = minmax.json("solve", "--topology=" + minmax.write("t", content), *options)
    arcs = sorted(f"{a['parent']} {a['child']} {a['weight']:.4g}" for a in result["tree"])
    return ",".join(arcs), " ".join(result["warnings"])


# The format, the file, options, and then the source, the nodes, the arcs and the bottleneck.
ANSWERS = [
    ("arcs", "links.csv", [], "a", 4, 8, 2.5),
    ("arcs", "neighbours.csv", [], "1", 3, 5, 2.25),
    ("positions", "points.txt", [], "0", 3, 6, 50),
    ("matrix", "distances.csv", [], "gate", 4, 12, 45.5),
    ("matrix", "adjacency.txt", [], "0", 5, 10, 1),
    ("waypoints", "walk.csv", [], "ann", 3, 6, 50),
    ("graphml", "backbone.graphml", ["--weight=bandwidth"], "north", 4, 8, 40),
    ("graphml", "backbone.graphml", ["--weight=delay"], "north", 4, 8, 4),
    ("gml", "ring.gml", [], "0", 4, 8, 4.5),
    ("networkx", "graph.edgelist", [], "a", 3, 6, 2.5),
    ("json", "mesh.json", [], "10.0.0.1", 3, 6, 2.5),
    ("json", "meshviewer.json", [], "aa01", 3, 4, 0.75),
    ("json", "meshviewer.json", ["--weight=tq", "--source=aa03"], "aa03", 3, 4, 0.3),
    # A degree of longitude at 60 degrees north is 55,800 m on WGS 84.
    ("geojson", "masts.geojson", [], "quay", 3, 6, pytest.approx(55.8, rel=1e-6)),
    ("olsr", "olsr.txt", [], "10.0.0.1", 3, 6, 2.5),
    ("stp", "terminals.stp", [], "4", 5, 10, 5),
    ("tossim", "gains.txt", [], "0", 3, 6, -70.25),
    ("castalia", "castalia.txt", [], "0", 3, 6, 62.5),
    ("k7", "trace.k7", ["--weight=mean_rssi"], "0", 3, 4, -72.5),
    ("k7", "trace.k7", ["--weight=pdr"], "0", 3, 4, 0.75),
    ("cooja", "motes.csc", [], "1", 3, 4, 50),
    ("cooja", "motes.csc", ["--range=100"], "1", 3, 6, 50),
    ("cooja", "motes.dat", [], "0", 3, 6, 50),
    ("ns2", "walk.ns2", ["--range=60"], "0", 3, 4, 50),
    ("bonnmotion", "walk.movements", [], "0", 3, 6, 50),
    ("sumo", "road.xml", ["--destinations=van"], "bus", 3, 6, pytest.approx(1000 ** 0.5)),
    ("inet", "inet.txt", [], "0", 3, 6, 50),
    ("rocketfuel", "rocketfuel.txt", [], "Old+Town,+AA1", 3, 4, 4),
]


@pytest.mark.parametrize("form, name, options, source, nodes, arcs, bottleneck", ANSWERS)
def test_samples(minmax, form, name, options, source, nodes, arcs, bottleneck):
    result = minmax.judged("solve", f"--topology={SAMPLES / name}", *options)
    assert (result["source"], result["nodes"], result["arcs"]) == (source, nodes, arcs)
    assert result["bottleneck"] == bottleneck
    text = sample(name)
    for content, more in [
        (text, [f"--input={form}"]),
        (("\n" + text.replace("\n", "\n\n")).encode("utf-8-sig"), []),
        (gzip.compress(text.replace("\n", "\r\n").encode("utf-16")), []),
    ]:
        again = minmax.json("solve", "--topology=" + minmax.write("t", content), *options, *more)
        assert (again["tree"], again["warnings"]) == (result["tree"], result["warnings"])


@pytest.mark.parametrize(
    "name", ["points.txt", "distances.csv", "adjacency.txt", "walk.csv", "motes.dat",
             "walk.movements", "neighbours.csv"])
def test_other_separators(minmax, name):
    expected = solve_tree(minmax, sample(name))
    for separator in (",", ", ", ";", "\t", "  ", "|"):
        assert solve_tree(minmax, re.sub("[ ,]", separator, sample(name))) == expected, separator


def test_each_format_has_a_row_in_the_manual_and_a_tested_sample(minmax):
    refusal = minmax.refusal("solve", f"--topology={SAMPLES / 'links.csv'}", "--input=?")
    formats = set(re.search("one of (.*), not", refusal)[1].split(", "))
    manual = (ROOT / "doc/files.rst").read_text()
    rows = re.findall(r"\* - ``(\w+)``\n +- (``\w+\.\w+``.*)", manual)
    assert {form for form, _ in rows} == formats == {answer[0] for answer in ANSWERS}
    named = {name for _, cell in rows for name in re.findall("``(.*?)``", cell)}
    assert named == {path.name for path in SAMPLES.glob("*.*")}
    assert formats <= set(re.findall(r"\w+", minmax.run("solve", "--help").stdout))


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
        (node_link([{"id": 7}, {"id": "7"}, 8, 9], [("7", 8, 1), (9, "8", "2")]), "7 8 1,8 9 2"),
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
        # NetJSON: a cost for each direction, but a pair that is listed once goes both ways.
        (node_link([], [("a", "b", 9), ("b", "a", 1), ("c", "b", 3)], type="NetworkGraph"),
         "a b 9,b c 3"),
        (node_link([{"node_id": 1}, {"node_id": 0}], [(0, 1, 3)]), "1 0 3"),
        ('[{"from": "a", "to": "b", "etx": 2}]', "a b 2"),
        ('[{"X": 0, "Y": 0}, {"X": "3", "Y": 4}]', "0 1 5"),
        ('{"nodes": [{"id": 5, "pos": [0, 0, 0]}, {"id": 6, "pos": [2, 3, 6]}], "links": []}',
         "5 6 7"),
        (json.dumps({"nodes": [{"name": name, "location": {"latitude": 60, "longitude": east}}
                               for name, east in [("a", 10), ("b", 10.001)]]}), "a b 55.8"),
        (json.dumps({"vis": [
            {"primary": "a", "neighbors": [{"router": "a", "neighbor": "b2", "metric": "1.5"}]},
            {"primary": "b", "secondary": ["b2"], "neighbors": []}]}), "a b 1.5"),
        ('{"links": [], "topology": [{"lastHopIP": "a", "destinationIP": "b", "tcEdgeCost": 9}]}',
         "a b 9"),
        (geojson(("Point", [10, 60, 0], {"id": 7}), ("Point", [10, 60, 12], {"id": 8})), "7 8 12"),
        (geojson(("MultiPoint", [[10, 60], [10.001, 60]], {"id": 7})), "0 1 55.8"),
        ('graph\n[\n# note\nnode [ id 1 graphics [ x 1 ] ] node [ id 2 label "a ] b" ]\n'
         'edge [ source 2 target 1 w "3" ] edge [ source 1 target 2 w 8 ] directed 1 ]', "1 2 8"),
        ('graph [ node [ id 0 label "5" ] node [ id 1 label "0" ] edge [ source 1 target 0 w 2 ] ]',
         "5 0 2"),
        ("a b {'w': 9}\nb a {'w': 1}\n", "a b 9"),
        ("a,b,{'path': [1, 2], 'note': \"it's: 3\", 'w': np.float64(2.5)}\n", "a b 2.5"),
        ("New York\tb\t{'w': 2}\n", "New York b 2"),
        ("(0, 0) (0, 1) {'w': 2}\n", "(0, 0) (0, 1) 2"),
        (cooja("UDGM", (4, "<x>0</x><y>0</y><z>0</z>"), (9, "<x>2</x><y>3</y><z>6</z>")), "4 9 7"),
        ("#3D\n0.0 0 0 0 9 1 1 1\n0.0 2 3 6\n", "0 1 7"),
        ("0.0 0.5 0\n0.0 3.5 4\n0.0 3.5 6\n", "0 1 5,1 2 2"),
        ('<!-- <fcd-output.geo value="true"/> --><fcd-export><timestep time="00:00:01">'
         '<vehicle id="a" x="10" y="60"/><vehicle id="b" x="10.001" y="60"/></timestep>'
         "</fcd-export>",
         "a b 55.8"),
        ('$ns_ at 0 "$node_(0) set X_ 3"\n$ns_ at 0 "$node_(0) set Y_ 4"\n'
         '$node_(1) set X_ 0\n$node_(1) set Y_ 0\n$ns_ at 1 "$node_(1) set X_ 90"\n', "0 1 5"),
        # Rows of one burst lie seconds apart, and a burst without a row was lost.
        (k7([11], ("00:00", 0, 1, 11, 1), ("00:08", 0, 2, 11, 0.5), ("05:00", 0, 1, 11, 0.5)),
         "0 1 0.75,0 2 0.25"),
        (k7([11], ("00:00", 0, 1, 11, 1), ("05:00", 0, 2, 11, 1)), "0 1 0.5,0 2 0.5"),
        (k7([11, 12], ("00:00", 0, 1, 11, 1), ("00:10", 0, 1, 12, 1), ("00:20", 1, 2, 12, 1)),
         "0 1 1,1 2 0.5"),
    ],
)
def test_dialects(minmax, content, tree):
    assert solve_tree(minmax, content) == (tree, "")


@pytest.mark.parametrize(
    "content, tree, warning",
    [
        (node_link([{"id": "a"}], [("a", "typo", 1)]), "a typo 1", "lacks: 'typo'"),
        (graphml('<node id="a"/>' + edge("a", "typo", 1)), "a typo 1", "lacks: 'typo'"),
        ("graph [ node [ id 1 ] edge [ source 1 target 7 w 1 ] ]", "1 7 1", "lacks: '7'"),
        ('[{"x": 0, "y": 0}, {}, {"x": 3, "y": 4}]', "0 2 5", "1 node without a position"),
        (geojson(("MultiPoint", [[0, 0], [3, 4]], {}), crs={"properties": {"name": "EPSG:32633"}}),
         "0 1 5", "EPSG:32633"),
        (geojson(("LineString", [], {}), ("MultiPoint", [[10, 60], [10.001, 60]], {})),
         "0 1 55.8", "skipped 1 feature"),
        (cooja("UDGM", (1, '<pos x="0" y="0"/>'), (2, '<pos x="3" y="4"/>'),
               more="<plugin>Mobility</plugin>"), "1 2 5", "mobility plugin"),
        (k7([11, 12], ("00:00", 0, 1, 11, 1)), "0 1 0.5", "no row names 1 channel"),
        (k7([11], ("00:00", 0, 1, 11, 1), ("00:00", "", "", 11, 1)), "0 1 1", "skipped 1 row"),
        ("SECTION Graph\nBest 3\nNodes 2\nE 1 2 3\nEND\nSECTION Drawing\nD 1\nEND\nEOF", "1 2 3",
         "'Best'"),
    ],
)
def test_what_is_skipped_or_doubtful_gets_a_warning(minmax, content, tree, warning):
    found, warnings = solve_tree(minmax, content)
    assert found == tree and warning in warnings


def test_one_tq_for_both_directions_gets_a_warning(minmax):
    tree, warnings = solve_tree(minmax, sample("meshviewer.json"), "--weight=source_tq")
    assert tree == "aa01 aa02 0.9,aa02 aa03 0.3" and "--weight=tq" in warnings


def test_an_edge_list_can_be_read_as_directed(minmax):
    tree, _ = solve_tree(minmax, sample("graph.edgelist"), "--input=arcs")
    assert tree == "a b 1.5,a c 6"


def test_coojas_directed_graph_medium(minmax):
    links = "".join(f"<edge><source>1</source><dest><radio>2</radio><ratio>{ratio}</ratio></dest>"
                    "</edge>" for ratio in (0.25, 0.5))
    content = cooja(links, (1, "<x>0</x><y>0</y>"), (2, "<x>3</x><y>4</y>"))
    assert solve_tree(minmax, content, "--weight=success_ratio") == ("1 2 0.5", "")
    assert solve_tree(minmax, content, "--weight=distance") == ("1 2 5", "")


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
        (sample("walk.ns2") + '$ns_ at 3 "$node_(0) set W_ 5"', "t:9: "),
        (sample("terminals.stp").replace("E 4 5 9", "Link 4 5 9"), "declares 5 lines but has 4"),
        (sample("ring.gml")[:-3], "cut short"),
        (sample("ring.gml").replace("7.5", "NAN"), "t:9: 'delay'"),
        (sample("ring.gml").replace("id 3", "id 2"), "t:7: a second node"),
        (sample("ring.gml") * 2, "more than one graph"),
        (sample("graph.edgelist") + "a b\n", "t:4: expected two nodes"),
        (sample("masts.geojson").replace("10.001, 60.0", "60, 100"), "node 2: a latitude"),
        (sample("motes.csc").replace('x="30.0" y="70.0"', 'x="far"'), "t:17: 'x'"),
        (sample("motes.csc").replace("<id>7", "<id>2"), "has a position already"),
        (sample("road.xml").replace(' y="40.00"', "", 1), "t:5: 'y'"),
        (sample("walk.movements") + "0.0 1 1 9 2 2 8 3 3\n", "t:4: the time '8' goes backwards"),
        (sample("olsr.txt") + "a b 1\n", "t:6: expected"),
        (sample("castalia.txt") + "3>1\n", "t:4: expected"),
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
    "SNDlib": '<?xml version="1.0"?>\n<network><networkStructure/></network>\n',
    "DOT": "digraph G {\n a -> b [weight=2];\n}\n",
    "GEXF": '<?xml version="1.0"?>\n<gexf><graph/></gexf>\n',
    "TSPLIB": "NAME : t\nNODE_COORD_SECTION\n1 0.5 1\n2 3.5 5\n3 1 1\nEOF\n",
    "counts first": "3 3\n1 2 5\n1 3 4\n2 3 1\n",
    "one count first": "3\n1 2 5\n1 3 4\n2 3 1\n",
    "pairs": "1 2\n2 3\n",
    "other JSON": '{"name": "a package"}',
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
    "GML depth": lambda: "graph [ " + "a [ " * 100000,
    "K7 depth": lambda: '{"channels":' + "[" * 100000 + "]" * 100000 + "}\nsrc,dst,pdr\n",
    "matrix": lambda: "".join("1 " * i + "0 " + "1 " * (20000 - i) + "\n" for i in range(20)),
    "labelled matrix": lambda: "".join(f",n{i}" for i in range(6000)) + "".join(
        f"\nn{i}" + ",1" * 6000 for i in range(50)),
    "time": lambda: "0.0 0 0 1e10 1 1\n0.0 1 1\n",
    "line": lambda: "source,target,weight\n" + "a" * 2000000,
    "id": lambda: "source,target,weight\n" + "a" * 2000 + ",b,1\n",
    "gzip": lambda: gzip.compress(b"a,b,1\n" + (b"# " + b"x" * 999 + b"\n") * 1000) * 1000,
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_limits(minmax, name):
    file = minmax.write("t", PAST_A_LIMIT[name]())
    # The sanitizers reserve terabytes of addresses.
    cap = resource.RLIM_INFINITY if "MINMAX_SANITIZED" in os.environ else 1 << 30
    assert "limit" in minmax.refusal(
        "solve", "--topology=" + file,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))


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
