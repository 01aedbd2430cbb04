# SPDX-License-Identifier: GPL-2.0-only
"""The pictures of one run, as a browser, an XML parser and Graphviz read them."""

import csv
import json
import subprocess
from xml.etree import ElementTree

import pytest
from selenium.webdriver import Keys

IDS = ["<b>x</b>", 'a"b,c', "=1+1", "</script><!--", "é &amp; \\N\\"]
SVG = "{http://www.w3.org/2000/svg}"

# From a copy, since Chromium warns when a canvas is read more than once.
COUNT_PIXELS = """(() => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const {data} = copy.getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter(pixel => pixel === 0xff%s).length;
})()"""
TREE_PIXELS, BOTTLENECK_PIXELS = COUNT_PIXELS % "b27200", COUNT_PIXELS % "005ed5"


def run(program, *arguments, status=0):
    done = subprocess.run([program, *arguments, "--json"], capture_output=True, timeout=120)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)


@pytest.fixture
def chain(tmp_path):
    """A path without positions, whose three rounds have the thresholds 2, 3 and 5."""
    with open(tmp_path / "chain.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows(
            [("source", "target", "weight"), *zip(IDS, IDS[1:], [2, 1, 3, 5])])
    return [f"--topology={tmp_path / 'chain.csv'}", "--undirected"]


@pytest.mark.parametrize("command", ["solve", "simulate"])
def test_the_slider_replays_the_rounds(program, browser, chain, tmp_path, command):
    run(program, command, *chain, f"--report={tmp_path / 'run.html'}")
    browser.open(tmp_path / "run.html")
    assert ("derived from the tree" in browser.find("#notes").text) == (command == "solve")
    assert f"Bottleneck: 5, from {IDS[3]} to {IDS[4]}." in browser.find("#summary").text
    seen = []
    for key in [Keys.HOME, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT]:
        browser.find("#round").send_keys(key)
        seen.append((browser.find("#status").text, browser.evaluate(TREE_PIXELS),
                     browser.evaluate(BOTTLENECK_PIXELS) > 0))
    statuses, tree, bottleneck = zip(*seen)
    assert statuses == ("Round 0 of 3: 1 of 5 nodes joined",
                        "Round 1 of 3, threshold 2: 3 of 5 nodes joined",
                        "Round 2 of 3, threshold 3: 4 of 5 nodes joined",
                        "Round 3 of 3, threshold 5: 5 of 5 nodes joined")
    assert 0 == tree[0] < tree[1] < tree[2] and bottleneck == (False, False, False, True)

    for name in IDS:
        browser.find("#find").clear()
        browser.find("#find").send_keys(name)
        assert browser.find("#details").text.splitlines()[0].endswith(f": {name}")
    assert ("Frames sent: " in browser.find("#details").text) == (command == "simulate")
    assert browser.evaluate("document.querySelectorAll('b').length") == 0
    assert browser.complaints() == []


@pytest.mark.parametrize("generator", ["geometric", "gnp"])
def test_ten_thousand_nodes(program, browser, tmp_path, generator):
    result = run(program, "solve", f"--generate={generator}", "--nodes=10000",
                 f"--report={tmp_path / 'run.html'}")
    assert (tmp_path / "run.html").stat().st_size < 3_000_000
    browser.open(tmp_path / "run.html")
    assert browser.find("#status").text.endswith("10000 of 10000 nodes joined")
    assert browser.evaluate(BOTTLENECK_PIXELS) > 0
    browser.find("#to-bottleneck").click()
    [child] = [arc["child"] for arc in result["tree"] if arc["weight"] == result["bottleneck"]]
    assert browser.find("#details").text.startswith(f"Destination: {child}\n")
    zoom = browser.evaluate("view.zoom")
    browser.evaluate("canvas.dispatchEvent(new WheelEvent('wheel', {deltaY: -400}))")
    assert browser.evaluate("view.zoom") > 2 * zoom
    browser.find("#round").send_keys(Keys.HOME)
    assert browser.evaluate(TREE_PIXELS) == 0
    assert browser.complaints() == []


def test_one_node_alone(program, browser, tmp_path):
    (tmp_path / "one.csv").write_text("id,x,y\na,3,4\n")
    run(program, "solve", f"--topology={tmp_path / 'one.csv'}", f"--report={tmp_path / 'run.html'}",
        f"--draw={tmp_path / 'run.svg'}")
    browser.open(tmp_path / "run.html")
    assert browser.find("#summary").text.endswith("The tree is empty.")
    assert browser.evaluate(COUNT_PIXELS % "000000") > 0 and browser.complaints() == []
    assert "nan" not in (tmp_path / "run.svg").read_text()


def test_ids_stay_text_in_svg_and_dot(program, chain, tmp_path):
    run(program, "solve", *chain, f"--draw={tmp_path / 'run.svg'}")
    nodes = ElementTree.parse(tmp_path / "run.svg").findall(f".//{SVG}path[@class='node']")
    assert [node.findtext(f"{SVG}title") for node in nodes] == IDS

    run(program, "solve", *chain, f"--draw={tmp_path / 'run.dot'}")
    drawn = subprocess.run(["dot", "-Tsvg", tmp_path / "run.dot"], capture_output=True, check=True)
    assert drawn.stderr == b""
    picture = ElementTree.fromstring(drawn.stdout)
    groups = [(group.get("class"), group) for group in picture.iter(f"{SVG}g")]
    assert sorted(group.findtext(f"{SVG}text") for kind, group in groups
                  if kind and kind.startswith("node")) == sorted(IDS)
    assert sorted(kind for kind, _ in groups if kind and kind.startswith("edge")) == [
        "edge bottleneck", "edge tree", "edge tree", "edge tree"]
