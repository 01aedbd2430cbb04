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
GRAFT_PIXELS = COUNT_PIXELS % "739e00"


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
    assert "the bottleneck are in the unit of the network's own" in browser.find("#notes").text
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


@pytest.mark.parametrize("weight, unit", [("distance", "m"), ("power", "W"), ("lifetime", "1/s")])
def test_the_bottleneck_has_its_unit_everywhere(program, browser, tmp_path, weight, unit):
    summary = subprocess.run(
        [program, "solve", "--generate=geometric", "--nodes=9", f"--weight={weight}",
         f"--report={tmp_path / 'run.html'}", f"--draw={tmp_path / 'run.svg'}"],
        capture_output=True, text=True, check=True).stdout
    assert f" {unit}, on the arc " in summary
    assert f" {unit}, from " in (tmp_path / "run.svg").read_text()
    browser.open(tmp_path / "run.html")
    browser.find("#to-bottleneck").click()
    assert f" {unit}, from " in browser.find("#summary").text
    assert f" {unit}: 9 of 9 nodes joined" in browser.find("#status").text
    assert browser.find("#details").text.splitlines()[1].endswith(f" {unit}")


def read_node(browser, name):
    """The lines that the page shows for a node, by their labels."""
    browser.find("#find").clear()
    browser.find("#find").send_keys(name)
    return dict(line.partition(": ")[::2] for line in browser.find("#details").text.splitlines())


def read_plot(browser, name):
    """The heights of a plot's line, as shares of the plot's."""
    return browser.evaluate(
        f"[...document.querySelector('#{name} .line').getAttribute('d').matchAll(/ ([^ML]+)/g)]"
        ".map(([, y]) => 1 - (y - PLOT.top) / PLOT.height)")


def step_through_events(browser):
    browser.find("#round").send_keys(Keys.HOME)
    while browser.find("#later").is_enabled():
        browser.find("#later").click()
        yield browser.find("#event").text


def test_the_slider_replays_a_lifetime(program, browser, tmp_path):
    arguments = ["lifetime", "--generate=geometric", "--nodes=12", "--protocol=probe",
                 "--interval=10", "--rebuild=1500"]
    result = run(program, *arguments, f"--report={tmp_path / 'run.html'}")
    assert result == run(program, *arguments), "the recorder must not change the run"
    browser.open(tmp_path / "run.html")
    assert browser.find("#status").text.startswith("0 ")
    assert browser.find("#summary").text.endswith(f"1 death, {result['trees'] - 1} rebuilds.")
    for arc in result["tree"][:3]:
        parent, _, weight, unit = read_node(browser, arc["child"])["Parent"].split()
        assert (parent, unit) == (f"{arc['parent']},", "1/s")
        assert float(weight) == pytest.approx(arc["weight"], rel=1e-5)
    browser.find("#fit").click()
    assert browser.evaluate(TREE_PIXELS) > 0

    # A second run, which ends there, tells what the batteries held half way.
    half = run(program, *arguments, f"--until={result['ended_s'] / 2}")
    browser.evaluate("(slider.value = 500, slider.dispatchEvent(new Event('input')))")
    assert "12 of 12 nodes live" in browser.find("#status").text
    for shown, node in zip(browser.evaluate("joules.values"), half["energy"], strict=True):
        assert shown == pytest.approx(node["left_j"], abs=0.003 * node["battery_j"])

    events = list(step_through_events(browser))
    assert sum(": rebuild" in event for event in events) == result["trees"] - 1 > 1
    assert events[-1].endswith(f"node {result['first_dead']} died with an empty battery")
    assert "11 of 12 nodes live" in browser.find("#status").text
    assert read_node(browser, result["first_dead"])["Battery left (J)"] == "0"
    assert browser.evaluate("joules.values") == pytest.approx(
        [node["left_j"] for node in result["energy"]], rel=1e-4)
    assert read_plot(browser, "living")[-1] == pytest.approx(11 / 12)
    assert set(read_plot(browser, "delivery")) == {result["delivery_ratio"]}

    browser.find("#living").click()
    assert 400 < int(browser.find("#round").get_attribute("value")) < 450
    browser.find("#play").click()
    browser.driver.execute_async_script(
        "const wait = () => slider.value > 460 ? arguments[0]() : setTimeout(wait, 20); wait()")
    assert browser.complaints() == []


def test_movement_and_lost_packets_are_replayed(program, browser, tmp_path):
    """Node 1 walks east at 1 m/s from 20 m, and leaves the source's range at 30 s."""
    starts = [f"$node_({n}) set X_ {x}\n$node_({n}) set Y_ 0\n" for n, x in enumerate([0, 20, -9])]
    (tmp_path / "walk.ns2").write_text("".join(starts) + '$ns_ at 0 "$node_(1) setdest 200 0 1"\n')
    result = run(program, "lifetime", f"--topology={tmp_path / 'walk.ns2'}", "--range=50",
                 "--tree=flood", "--until=80", "--battery=100", f"--report={tmp_path / 'run.html'}")
    browser.open(tmp_path / "run.html")
    for step in (0, 333, 1000):
        browser.evaluate(f"(slider.value = {step}, slider.dispatchEvent(new Event('input')))")
        assert browser.evaluate("(nodes[1].x - nodes[0].x) * scene.metres") == pytest.approx(
            20 + result["finished_s"] + 0.08 * step, abs=0.01)
    assert browser.evaluate("nodes[1].x") == pytest.approx(1), "the view holds the whole walk"
    delivery = read_plot(browser, "delivery")
    assert (delivery[0], delivery[-1]) == (1, 0.5)
    expected, arrived = (sum(sample[name] for sample in browser.evaluate("samples"))
                         for name in ("expected", "arrived"))
    assert arrived / expected == result["delivery_ratio"]
    assert browser.evaluate(TREE_PIXELS) == 0 and browser.complaints() == []


def test_a_run_of_years_fits_a_small_page(program, browser, tmp_path):
    result = run(program, "lifetime", "--generate=geometric", "--nodes=12", "--protocol=probe",
                 "--battery=500:1500", "--fast-forward=on", "--rebuild=2e7",
                 f"--report={tmp_path / 'run.html'}")
    assert (tmp_path / "run.html").stat().st_size < 200_000
    browser.open(tmp_path / "run.html")
    assert f"In {result['ended_s'] / 86400 / 365.25:.6g} years: 1 death" in (
        browser.find("#summary").text)
    assert "were fast-forwarded" in browser.find("#notes").text
    assert browser.evaluate("skipped") == pytest.approx(result["scaled_s"])
    assert sum(sample["arrived"] for sample in browser.evaluate("samples")) == pytest.approx(
        11 * result["ended_s"], rel=1e-7), "one packet a second, skipped or not, to 11 members"
    browser.find("#round").send_keys(Keys.END)
    assert browser.evaluate("joules.values") == pytest.approx(
        [node["left_j"] for node in result["energy"]], rel=1e-4)
    assert browser.complaints() == []


def test_a_graft_follows_its_death(program, browser, tmp_path):
    """The arc to d needs 5, so once one of the relays a and b dies, the other can take over."""
    (tmp_path / "net.csv").write_text(
        "source,target,weight\ns,a,1\na,<b>,1\ns,b,2\nb,<b>,2\n<b>,d,5\n")
    arguments = ["lifetime", f"--topology={tmp_path / 'net.csv'}", "--undirected", "--battery=1",
                 "--energy=first-order", "--destinations=d", "--until=200"]
    [relay] = {arc["child"] for arc in run(program, *arguments)["tree"]} & {"a", "b"}
    run(program, *arguments, f"--fail={relay}@20", f"--report={tmp_path / 'run.html'}")
    browser.open(tmp_path / "run.html")
    seen = [(event.partition(": ")[2], read_node(browser, "<b>")["Parent"][0],
             "Destination" in read_node(browser, "d"), browser.evaluate(GRAFT_PIXELS) > 0)
            for event in step_through_events(browser)]
    assert seen[:2] == [(f"node {relay} failed or left", relay, False, False),
                        (f"graft for the death of node {relay}", "ab".strip(relay), True, True)]
    assert browser.find("#summary").text.endswith("1 death, 1 graft.")
    assert browser.evaluate("document.querySelectorAll('b').length") == 0
    assert browser.complaints() == []
