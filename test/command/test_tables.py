# SPDX-License-Identifier: GPL-2.0-only
"""Tables as people save them give the same network as a clean one, or a clear refusal."""

import csv
import gzip
import math
import random
import re

import pytest
import tree_judge

CLEAN = "source,target,weight\na,é,1.5\né,c,-2\na,c,1250.25\n"
ARCS = [("a", "c", 1250.25), ("a", "é", 1.5), ("é", "c", -2.0)]
ROWS = CLEAN.split("\n", 1)[1]


def solve(minmax, content, *options):
    return minmax.json("solve", "--topology=" + minmax.write("t", content), *options)


def read_arcs(minmax, content, *options):
    """Return the arcs that a file gives, and the warnings."""
    file = "--topology=" + minmax.write("t", content)
    done = minmax.run("solve", file, "--json", "--save-graph=g.csv", *options, status=(0, 2))
    return sorted(tree_judge.read_arcs(minmax.folder / "g.csv")), done.stderr


SAME = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "two gzips, padded": gzip.compress(CLEAN[:9].encode()) + gzip.compress(CLEAN[9:].encode())
    + bytes(70000),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN[:-1],
    "tabs": CLEAN.replace(",", "\t"),
    "aligned tabs": CLEAN.replace(",1", "\t\t1").replace(",", "\t"),
    "blanks": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " ,\u00a0"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "blanks and decimal commas": ROWS.replace(",", " ").replace(".", ","),
    "thousands": 'source,target,weight\na,é,1.5\né,c,\u22122\na,c,"1,250.25"\n',
    "german thousands": "source;target;weight\na;é;1,5\né;c;-2\na;c;1.250,25\n",
    "quotes": '"source","target","weight"\n"a","é","1,5"\n"é", "c" ,-2\n"a","c","1250,25"\n',
    "comments": '# it\'s "odd, this\n' + CLEAN.replace("\né", " # remark\n% more\né"),
    "empty rows": "\n,,\n" + CLEAN.replace("\n", ",\n \n,,\n"),
    "title": "Links from A to B\nMeasured,2024\n\n" + CLEAN,
    "commented header": "# to from weight\né a 1.5\nc é -2\nc a 1250.25\n",
    "other names": "Note,Cost (ms),DST,From Node\nx,1.5,é,a\n,-2,c,é\ny,1250.25,c,a\n",
    "index column": ",source,target,weight\n0,a,é,1.5\n1,é,c,-2\n2,a,c,1250.25\n",
    "neighbour table": CLEAN.replace("source,target", "Node ID,neighbor_id"),
    "pandas' header": "0,1,2\n" + ROWS,
    "no header": ROWS,
    "units": CLEAN.replace("weight\n", "weight\n,,ms\n"),
    "no units": CLEAN.replace("weight\n", "weight\n-,-,-\n"),
    "fenced": f"```csv\n{CLEAN}```\n",
    "joined": CLEAN + CLEAN,
    "loops and parallels": CLEAN + "a,a,0\na,é,7\n",
}


@pytest.mark.parametrize("name", SAME)
def test_same_arcs_without_a_warning(minmax, name):
    assert read_arcs(minmax, SAME[name]) == (ARCS, "")


@pytest.mark.parametrize(
    "content, warning",
    [
        (CLEAN.encode("cp1252"), "--encoding"),
        (CLEAN + "c,a,\nc,é\né,a,NA\n", "3 links without a value"),
        (CLEAN + "#1,a,3\n", "line 5"),
        (CLEAN + "Total,,1249.75\n", "line 5 as a row of totals"),
        ("Campus\n\n" + ROWS, "line 1 as a title"),
    ],
)
def test_same_arcs_with_one_warning(minmax, content, warning):
    arcs, warnings = read_arcs(minmax, content)
    assert arcs == ARCS
    assert warning in warnings and len(warnings.splitlines()) == 1


@pytest.mark.parametrize(
    "content, option, arcs",
    [
        ("0 1 5\n1 2 3\n", "--input=arcs", [("0", "1", 5), ("1", "2", 3)]),
        ("0 0 0\n1 3 4\n", "--input=positions", [("0", "1", 5), ("1", "0", 5)]),
        ("0.5 0 0\n0.5 3 4\n", "--columns=x,y,z", [("0", "1", 5), ("1", "0", 5)]),
        ("src;dst;cost\na;b;1.234\n", "--decimal=comma", [("a", "b", 1234)]),
        ("src;dst;cost\na;b;1,234\n", "--decimal=point", [("a", "b", 1234)]),
        ("src,dst,cost,delay\na,b,1,2\n", "--weight=delay", [("a", "b", 2)]),
        ("a,b,1,2\n", "--weight=4", [("a", "b", 2)]),
        ("nach,von,wert\nb,a,1\n", "--columns=target,source,weight", [("a", "b", 1)]),
        ("von,nach,wert\na,b,1\n", "--input=arcs", [("a", "b", 1)]),
        ("from,to,x,y,weight\na,b,1,2,3\n", "--input=arcs", [("a", "b", 3)]),
        ("Ќ,b,1\n".encode("cp1251"), "--encoding=cp1251", [("Ќ", "b", 1)]),
    ],
)
def test_a_refusal_names_the_option_that_settles_it(minmax, content, option, arcs):
    refusal = minmax.refusal("solve", "--topology=" + minmax.write("t", content))
    assert option.split("=")[0] in refusal
    assert read_arcs(minmax, content, option)[0] == arcs


@pytest.mark.parametrize(
    "content, cause",
    [(CLEAN + f"c,a,{bad}\n", "t:5: ") for bad in ("abc", "1.5x", "nan", "-inf", "1e999", "0x10")]
    + [
        ("", "empty"),
        ("\ufeff \n\n", "empty"),
        ("source,target,weight\n", "no nodes"),
        ("source,target,weight\na,b,\n", "no link has a value"),
        ("source,target\na,b\n", "no number"),
        ("source,target,weight,weight\na,b,1,2\n", "several values"),
        ("source,from,target,weight\na,b,c,2\n", "--columns"),
        (CLEAN + "c,a,1,5\n", "t:5: the row has 4 cells"),
        (CLEAN + 'c,a,"1,5"\n', "t:5: '1,5'"),
        (CLEAN + 'c,"a,1\nb,c,2\n', "t:5: a quote is never closed"),
        (CLEAN + ",a,1\n", "t:5: a node's id is missing"),
        (CLEAN.encode() + b"c,\xe9,1\n", "t:5: the text is not valid UTF-8"),
        ("id,x,y\na,1,2\na,3,4\n", "t:3: node 'a'"),
        ("1 0.5 2\n2 1.5 2\n1 3 4\n", "t:3: node '1'"),
        ("id,x,y\na,1,\n", "t:2: no value in column 'y'"),
        ("id,x,y\na,1,1e200\n", "t:2: a coordinate"),
        ("id,x,y,energy\na,1,1,-1\n", "t:2: an energy"),
        ("id,lat,lon\na,91,0\n", "t:2: a latitude"),
        ("id,x (px),y (px)\na,1,0\n", "unknown unit"),
        ("id,x,y,lat,lon\na,1,0,2,3\n", "--columns"),
        ("a (1,2)\nb (3,4)\nc (5,?)\n", "t:3: expected a pair"),
        ('run,places\n0,"(1,2),(3,4),(5,6)"\n', "one row for each node"),
        ("0,1,2,3,4,5\n0,4,7,2,9,1\n0,3,6,9,5,1\n", "transposed"),
        (",a,b,c,d\na,0,1,2,3\nb,1,0,2,3\nc,1,2,0,3\n", "4 columns but only 3 rows"),
        (",a,b,c\na,0,1,2\nb,1,0,far\nc,1,2,0\n", "t:3: 'far'"),
        ("a b c\na 0 1 2\nb 2\nc 1 2 0\n", "t:3: the row has 1 value"),
    ],
)
def test_bad_tables(minmax, content, cause):
    assert cause in minmax.refusal("solve", "--topology=" + minmax.write("t", content))


@pytest.mark.parametrize(
    "content, metres",
    [
        ("id,x,y\na,1,1\nb,4,5\n", 5),
        ("Y;X;Mote\n1,5;1;a\n5,5;4;b\n", 5),
        ("mac,x,y,z\na,0,0,0\nb,2,3,6\n", 7),
        ("x_km,y [cm]\n0,0\n0.003,400\n", 5),
        ("id,x,y\n,km,m\na,0,0\nb,0.003,4\nTotal,0.003,400\n", 5),
        ("1 0.5 1\n2 3.5 5\n", 5),
        ("# x y positions\n1 0.5 1\n2 3.5 5\n", 5),
        ("a 1 1\nb 4 5\n", 5),
        ("0.5\t1\n3.5\t5\n", 5),
        ("2\n0.5 1\n3.5 5\n", 5),
        ("time,id,x,y\ns,-,km,m\n0,a,0,0\n0,b,0.003,4\n1,a,0,0\n", 5),
        ("0,5;1,5\n3,5;5,5\n", 5),
        ("0,5 1,5\n3,5 5,5\n", 5),
        ("1.0e+01 2.5e+00\n1.3e+01 6.5e+00\n", 5),
        ("0,1\n100.5,1.0\n103.5,5.0\n", 5),
        (",0,1\n0,100.5,1\n1,103.5,5\n2,103.5,6\n", 5),
        ("1\t[1, 1]\t20\n2\t[4, 5]\t21\n", 5),
        ("a (1.5,1) 80\nb (4.5,5) 80\n", 5),
        ("a\t1.5,1\t80\nb\t4.5,5\t80\n", 5),
        ("(0.5, 1)\n(3.5, 5)\n", 5),
        ('Mote,Location,Kind\n0,"(1.5, 1)",leaf\n1,"(4.5, 5)",leaf\n', 5),
        ("Mote,Location,Kind\n0,(1.5, 1),leaf\n1,(4.5, 5),leaf\n", 5),
        ("id;position\na;1.5,1\nb;4.5,5\n", 5),
        ("id,pos (km)\na,[0 0 0]\nb,[ 0.002  0.003  0.006 ]\n", 7),
        ("id x y\na [1, 1]\nb [4, 5]\n", 5),
        ("WKT,name\nPOINT (1 1),a\nPOINT (4 5),b\n", 5),
        ('site,"lat, lon"\na,"60,10"\nb,"60,10.001"\n', 55.8),
        ('id,x,y,colour\na,1,1,"(1, 0, 0)"\nb,4,5,"(0, 1, 0)"\n', 5),
        ("id,x,y,time\na,1,1,monday\nb,4,5,friday\n", 5),
        ("id,x,y,neighbor\na,1,1,b\nb,4,5,a\n", 5),
        ("t,id,x,y\n9,a,50,50\n0,a,1,1\n0,b,4,5\n9,b,4,5\n", 5),
        # A chord of the equator, across the date line.
        ("id,lat,lon\na,0,179.9995\nb,0,-179.9995\n", 2 * 6378137 * math.sin(math.radians(5e-4))),
        # A degree of longitude at 60 degrees north is 55,800 m on WGS 84.
        ("id,lng,latitude\na,10,60\nb,10.001,60\n", 55.8),
    ],
)
def test_positions(minmax, content, metres):
    assert solve(minmax, content)["bottleneck"] == pytest.approx(metres, rel=1e-6)


@pytest.mark.parametrize(
    "one, other",
    [("ab", "Ab"), ("AB", "Ab"), ("a", "a."), ("7", "7.0"), ("\u00e9", "e\u0301"), ("a", "\uff41")],
)
def test_ids_that_look_alike_get_a_warning(minmax, one, other):
    arcs, warnings = read_arcs(minmax, f"from,to,cost\n{one},z,1\nz,{other},2\n")
    assert set(arcs) == {(one, "z", 1), ("z", other, 2)}
    assert "look alike" in warnings


def test_a_first_row_with_a_bad_number_is_no_header(minmax):
    file = "--topology=" + minmax.write("t", "a,b,nan\nb,c,1\nc,a,2\n")
    assert "t:1: 'nan'" in minmax.refusal("solve", file, "--input=arcs")


def test_degrees_called_x_and_y_get_a_warning(minmax):
    assert "degrees" in read_arcs(minmax, "id,x,y\na,5.1,52.1\nb,5.11,52.1\nc,5.1,52.12\n")[1]


@pytest.mark.parametrize(
    "name, objective",
    [("Speed", "max-min"), ("mean_rssi", "max-min"), ("loss rate", "min-max"), ("w", "min-max")],
)
def test_the_weights_name_sets_the_objective(minmax, name, objective):
    result = solve(minmax, f"from,to,{name}\na,b,1\na,b,2\n")
    assert result["objective"] == objective
    assert result["bottleneck"] == (2 if objective == "max-min" else 1)


def test_no_link_and_undirected(minmax):
    arcs, _ = read_arcs(minmax, "a,b,0\nb,c,2\nc,b,3\n", "--no-link=0", "--undirected")
    assert arcs == [("b", "c", 2), ("c", "b", 2)]


def test_a_table_of_many_blocks(minmax):
    """Line ends, characters and quoted cells all come to lie across the reader's blocks."""
    arcs = sorted((f"€uro-{i}", f"€uro-{i + 1}", i / 8) for i in range(40000))
    text = "source,target,weight\r\n" + "".join(f'{a},"{b}",{w}\r\n' for a, b, w in arcs)
    for content in (text.encode(), gzip.compress(text.encode("utf-16"), 1)):
        assert read_arcs(minmax, content) == (arcs, "")
    assert "t:40002:" in minmax.refusal("solve", "--topology=" + minmax.write("t", text + "a,b,c"))


def test_a_height_that_is_not_read_gets_a_warning(minmax):
    result = solve(minmax, "id,x,y,height_yd\na,0,0,0\nb,3,4,12\n")
    assert result["bottleneck"] == 5 and "height_yd" in result["warnings"][0]


def both_ways(*edges):
    return sorted([*edges, *((b, a, weight) for a, b, weight in edges)])


@pytest.mark.parametrize("column_labels", [False, True])
@pytest.mark.parametrize("row_labels", [False, True])
@pytest.mark.parametrize("separator", [",", " "])
def test_random_matrices(minmax, column_labels, row_labels, separator):
    draw = random.Random(1)
    for size in (4, 6, 26):
        # The last letters hold the usual names of both arcs and positions.
        labels = list("abcdefghijklmnopqrstuvwxyz"[-size:] if size > 4 else "abcd")
        names = labels if column_labels or row_labels else list(map(str, range(size)))
        weights = [[0 if i == j else draw.choice([0, 1, 2.5, 7, 12]) for j in range(size)]
                   for i in range(size)]
        rows = [[label] * row_labels + list(map(str, row)) for label, row in zip(labels, weights)]
        rows[:0] = [[""] * row_labels + labels] * column_labels
        arcs, _ = read_arcs(minmax, "".join(separator.join(row) + "\n" for row in rows))
        assert arcs == sorted((names[i], names[j], weights[i][j])
                              for i in range(size) for j in range(size) if weights[i][j])


@pytest.mark.parametrize(
    "content",
    [
        "0 1 0\n1 0 2.5\n0 2.5 0\n",
        "3\n0 1 0\n1 0 2.5\n0 2.5 0\n",
        "node,0,1,2\n0,-,1,inf\n1,1,-,2.5\n2,,2.5,\n",
        "Distances\n;0;1;2\n2;0;2,5;0\n0;0;1;0\n1;1;0;2,5\n",
        "0,1,2\n0,1,0\n1,0,2.5\n0,2.5,0\n",
        'edge,cost\n"(0, 1)",1\n"(1, 0)",1\n"(1, 2)",2.5\n"(2, 1)",2.5\n',
        "(0, 1) 1\n(1, 0) 1\n(1, 2) 2.5\n(2, 1) 2.5\n",
    ],
)
def test_other_spellings_of_a_path(minmax, content):
    assert read_arcs(minmax, content) == (both_ways(("0", "1", 1), ("1", "2", 2.5)), "")


@pytest.mark.parametrize(
    "content",
    ["source;target;weight\na;b;0.5\na;c;1,234\n", "id;a;b;c\na;0;0.5;1,234\nb;0;0;0\nc;0;0;0\n"],
    ids=["table", "matrix"],
)
def test_a_comma_that_is_taken_to_part_thousands_gets_a_warning(minmax, content):
    arcs, warnings = read_arcs(minmax, content)
    assert arcs == [("a", "b", 0.5), ("a", "c", 1234)]
    assert "the mark in '1,234' was taken to part thousands" in warnings
    assert "thousands" not in read_arcs(minmax, content, "--decimal=point")[1]


def test_a_matrix_whose_columns_have_other_labels(minmax):
    arcs, warnings = read_arcs(minmax, ",V1,V2,V3\na,0,1,0\nb,1,0,2\nc,0,2,0\n")
    assert arcs == both_ways(("a", "b", 1), ("b", "c", 2)) and "order of the rows" in warnings


def test_pairs_that_are_ids_stay_ids(minmax):
    for content in ('from,to,w\n"(0, 0)","(0, 1)",2\n', "(0, 0)\t(0, 1)\t2\n"):
        assert read_arcs(minmax, content) == ([("(0, 0)", "(0, 1)", 2)], "")


def test_a_matrix_that_is_longer_than_the_head_of_its_file(minmax):
    rows = (" ".join(f"{abs(i - j) * 1.5:.3f}" for j in range(300)) + "\n" for i in range(300))
    result = solve(minmax, "".join(rows))
    assert (result["nodes"], result["arcs"], result["bottleneck"]) == (300, 300 * 299, 1.5)


@pytest.mark.parametrize(
    "content, given, advice, nodes, bottleneck",
    [
        ("0 1 2\n1 0 3\n9 3 0\n", [], "--input=matrix", 3, 2),
        ("10 10\n13 14\n", [], "--input=positions", 2, 5),
        ("1 1\n4 5 0.5 90\n4 6 0.5 90\n", [], "--columns=x,y", 3, 5),
        ("1 1 8 9\n1 6 8 9\n1 7 8 9\n", ["--weight=distance"], "--columns=x,y", 3, 5),
        ("id,Ort\na,(1 1)\nb,(4 5)\n", [], "--columns=id,x,y", 2, 5),
        ("a sky (1, 1)\nb sky (4, 5)\n", [], "--columns=id,-,x,y", 2, 5),
        ("0 0 1 1\n1 0 4 5\n1 9 7 7\n", [], "--input=cooja", 2, 5),
        ("0 0 1 1\n0 1 4 5\n9 1 7 7\n", ["--input=waypoints"], "--columns=time,id,x,y", 2, 5),
        ("0 0 1 1\n1 0 4 5\n1 9 7 7\n", ["--weight=distance"], "--input=cooja", 2, 5),
        # From here on the file is read, with a warning.
        ("from,to,distance\na,b,9\na,c,1\nb,c,2\n", [], "--undirected", 3, 2),
        (",a,b,c\na,0,9,1\nb,,0,2\nc,,,0\n", [], "--undirected", 3, 2),
        ("a b c\na 0\nb 9 0\nc 1 2 0\n", [], "--undirected", 3, 2),
        ("0 1 -40\n0 2 -90\n1 2 -60\n1 0 -40\n", [], "--objective=max-min", 3, -60),
        ("0 1 -1\n1 0 2\n-1 2 0\n", [], "--no-link=-1", 3, 2),
        ("0 1 999\n1 0 2\n999 2 0\n", ["--objective=max-min"], "--no-link=999", 3, 1),
    ],
)
def test_advice_works_as_it_is_given(minmax, content, given, advice, nodes, bottleneck):
    file = "--topology=" + minmax.write("t", content)
    said = minmax.run("solve", file, *given, status=(0, 1, 2)).stderr
    assert advice in [word.rstrip(",") for word in re.split(r"[\s;]", said)], said
    result = solve(minmax, content, *given, advice)
    assert (result["nodes"], result["bottleneck"]) == (nodes, bottleneck)


def test_a_first_row_that_may_be_pandas_header_gets_a_warning(minmax):
    content = "0,1\n100,100\n103,104\n"
    result = solve(minmax, content, "--columns=x,y")
    assert result["nodes"] == 3 and "put # in front" in result["warnings"][0]
    assert solve(minmax, "# " + content, "--columns=x,y")["bottleneck"] == 5


def test_columns_may_stop_early(minmax):
    result = solve(minmax, '7,"sky",1,1,"hall"\n8,"sky",4,5,"roof"\n', "--columns=id,-,x,y")
    assert result["bottleneck"] == 5 and "4 of 5 columns" in result["warnings"][0]


def test_a_saved_graph_keeps_formulas_from_a_spreadsheet(minmax):
    ids = ["=1+1", "@a", "+b", "-c", " =d", "'e", "-3", "f"]
    arcs = [(tail, head, 1.0) for tail, head in zip(ids, ids[1:])]
    # The table has no column id_escape, so its apostrophe is part of the id.
    quoted = "".join(f'"{tail}","{head}",1\n' for tail, head, _ in arcs)
    assert read_arcs(minmax, "source,target,weight\n" + quoted) == (sorted(arcs), "")
    text = (minmax.folder / "g.csv").read_text()
    header, *rows = csv.reader(text.splitlines())
    assert header == ["source", "target", "weight", "id_escape"]
    assert [row[0] for row in rows] == ["'=1+1", "'@a", "'+b", "'-c", "' =d", "''e", "-3"]
    for content in (text, text.replace(",", ";").replace("\n", "\r\n")):
        assert [arc["child"] for arc in solve(minmax, content)["tree"]] == ids[1:]

    read_arcs(minmax, "source,target,weight\n'e,-3,1\n")
    assert (minmax.folder / "g.csv").read_text() == 'source,target,weight\n"\'e",-3,1\n'
