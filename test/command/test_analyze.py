# SPDX-License-Identifier: GPL-2.0-only
"""analyze: its counts against pandas, and what it says of a trace that is not whole."""

import gzip
import io
import os
import pty
import random
import subprocess
import time

import pandas
import pytest
from common import PHASES

HEADER = "version,time_s,session,phase,round,type,sender,receiver,bytes,power_dbm,c1,c2\n"
ROW = "1,0.5,1,construction,2,grow-request,a,b,20,-3.5,1,2\n"
END = "1,0.5,0,,0,end,,,0,,0,0\n"


def make_trace(frames):
    draw = random.Random(1)
    names = ["a", '"a""b,c"', "=1+1", "<b>x</b>", "Zürich", '"two\nlines"']
    rows = [
        f"1,{step / 8},{draw.randrange(3)},{draw.choice(PHASES)},{draw.randrange(30)},"
        f"t{draw.randrange(4)},{draw.choice(names)},{draw.choice(names + [''])},"
        f"{draw.randrange(100)},,{draw.randrange(3)},{draw.randrange(5)}\n"
        for step in range(frames)
    ]
    return HEADER + "".join(rows) + END


def test_every_breakdown_agrees_with_pandas(minmax):
    text = make_trace(3000)
    result = minmax.json("analyze", minmax.write("trace.csv", text))
    frames = pandas.read_csv(io.StringIO(text))[:-1].rename(columns={"sender": "node"})
    frames["frames"] = 1
    sums = ["frames", "bytes", "c1", "c2"]
    for keys in (["type"], ["node"], ["session"], ["session", "round"]):
        expected = frames.groupby(keys)[sums].sum()
        found = pandas.DataFrame(result["by_" + keys[-1]]).set_index(keys).sort_index()
        assert found[sums].equals(expected)
    assert result["rounds"] == frames.groupby("session")["round"].max().sum()
    messages = result["messages"]
    assert {phase: messages[phase] for phase in PHASES} == dict(frames.phase.value_counts())
    assert messages["by_type"] == dict(frames.type.value_counts())
    assert (messages["c1"], messages["c2"]) == (frames.c1.sum(), frames.c2.sum())
    load = frames[frames.phase == "construction"].node.value_counts()
    assert load[messages["busiest_node"]] == messages["busiest_node_frames"] == load.max()


@pytest.mark.parametrize(
    "ids, version, cells", [(["=1+1", "'a", "-3"], 2, ["'=1+1", "''a", "-3"]),
                            (["b", "'a", "-3"], 1, ["b", "'a", "-3"])])
def test_a_formula_stays_text_and_comes_back(minmax, ids, version, cells):
    network = minmax.write_arcs([(a, b, 1) for a in ids for b in ids if a != b])
    result = minmax.json("simulate", network, "--trace=trace.csv")
    rows = pandas.read_csv(minmax.folder / "trace.csv", dtype={"sender": str, "receiver": str})
    assert set(rows.version) == {version} and ("id_escape" in rows) == (version == 2)
    assert set(rows.sender.dropna()) == set(cells) >= set(rows.receiver.dropna())
    counts = minmax.json("analyze", "trace.csv")
    assert {row["node"] for row in counts["by_node"]} == set(ids)
    assert counts["messages"] == result["messages"]
    cut = (minmax.folder / "trace.csv").read_text()[:-3]
    assert "truncated" in minmax.refusal("analyze", minmax.write("cut", cut))


def test_however_it_was_saved(minmax):
    text = HEADER + ROW * 3 + END
    expected = minmax.json("analyze", minmax.write("plain", text))
    assert expected["messages"]["c2"] == 6
    for content in (
        gzip.compress(text.encode()),
        gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode()),
        "\ufeff" + text.replace("\n", "\r\n"),
        text.replace("\n", "\r"),
        text.replace("\n", "\n\n"),
        text.rstrip(),
        pandas.read_csv(io.StringIO(text)).to_csv(index=False, quoting=1),
    ):
        assert minmax.json("analyze", minmax.write("variant", content)) == expected
    assert minmax.json("analyze", "-", input=text) == expected
    assert minmax.json("--command=analyze", "--trace=plain") == expected


def test_a_run_without_frames(minmax):
    result = minmax.json("analyze", minmax.write("trace", HEADER + END))
    assert (result["rounds"], result["frames"], result["by_node"]) == (0, 0, [])


def test_summary_limits_its_rows(minmax):
    name = minmax.write("trace", make_trace(3000))
    assert "and 80 more" in minmax.run("analyze", name).stdout
    everything = minmax.run("analyze", name, "--rows=0").stdout
    assert "3000 frames from 6 nodes" in everything and "more" not in everything


BROKEN = [
    ("", "t:1: the file is empty"),
    (HEADER + ROW, "t:2: the trace is truncated"),
    (HEADER + ROW + ROW[:20], "t:3: the trace is truncated"),
    (gzip.compress(make_trace(500).encode())[:-4], "truncated"),
    (gzip.compress((HEADER + END).encode())[:-8] + bytes(8), "damaged"),
    (HEADER + ROW + HEADER + END, "t:3: a second header"),
    (HEADER + END + ROW, "t:3: a row after"),
    ("source,target,weight\na,b,1\n", "t:1: this is no trace"),
    (HEADER + "2" + ROW[1:] + END, "t:2: the trace has version 2"),
    ("version,other\n3,x\n", "t:2: the trace has version 3"),
    (HEADER + ROW.replace(",b,", ",") + END, "t:2: the row has 11 fields"),
    (HEADER + ROW.replace(",20,", ",2x,") + END, "t:2: bytes is"),
    (HEADER + ROW.replace(",20,", ",4294967296,") + END, "t:2: bytes is"),
    (HEADER + ROW.replace(",1,2", ",-1,2") + END, "t:2: c1 is"),
    (HEADER + ROW.replace("0.5", "nan") + END, "t:2: time_s is"),
    (HEADER + ROW.replace("construction", "building") + END, "t:2: phase is"),
    (HEADER + ROW.replace(",a,", ",,") + END, "t:2: sender is"),
    (HEADER + "x" * 2**21, "t:2: the row is longer"),
]


@pytest.mark.parametrize("content, cause", BROKEN, ids=[cause for _, cause in BROKEN])
def test_broken_trace_is_named(minmax, content, cause):
    assert cause in minmax.refusal("analyze", minmax.write("t", content))


def test_no_trace(minmax):
    assert "name a trace" in minmax.refusal("analyze")
    assert "gone: cannot read" in minmax.refusal("analyze", "gone")
    assert "directory" in minmax.refusal("analyze", ".")
    assert "unexpected argument 'b'" in minmax.refusal("analyze", "a", "b")


@pytest.mark.parametrize("open_channel, shows", [(pty.openpty, True), (os.pipe, False)])
def test_progress_only_on_a_terminal(minmax, open_channel, shows):
    reader, writer = open_channel()
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": writer}
    with subprocess.Popen([minmax.path, "analyze", "-"], **streams) as process:
        # More than a pipe holds, so the program is running by the time that the pause begins.
        process.stdin.write((HEADER + ROW * 20000).encode())
        time.sleep(1.1)
        process.stdin.write((ROW * 60000 + END).encode())
    assert process.returncode == 0
    os.write(writer, b"|")
    shown = b""
    while not shown.endswith(b"|"):
        shown += os.read(reader, 1000)
    os.close(reader)
    os.close(writer)
    assert (b"65536 frames\r " in shown) if shows else (shown == b"|")
