# SPDX-License-Identifier: GPL-2.0-only
"""Tables as people save them give the same network as a clean one, or a clear refusal."""

import gzip
import math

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
    "no header": ROWS,
    "units": CLEAN.replace("weight\n", "weight\n,,ms\n"),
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
