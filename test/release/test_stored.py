# SPDX-License-Identifier: GPL-2.0-only
"""The files in stored/, which release 1.0.0 wrote, open whole. They never change.

    minmax-tree simulate --generate=grid --nodes=4 --link=wifi --trace=trace.csv --pcap=run --json
    minmax-tree analyze trace.csv --json
    minmax-tree study study.toml --out=.

In the column `reproduce` of runs.sqlite, the program's folder was then cut from its name.
"""

import contextlib
import csv
import io
import json
import shutil
import sqlite3
import subprocess
from collections import Counter
from itertools import groupby
from pathlib import Path

from minmax_study.results import Record, format_results
from minmax_study.store import Store
from minmax_study.study_file import read_study

STORED = Path(__file__).with_name("stored").resolve()
DISSECTOR = STORED.parents[2] / "utils/wireshark/minmax-tree.lua"


def load(name):
    return json.loads((STORED / name).read_text())


def assert_holds(new, old):
    """Later releases may add fields."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_holds(new[key], value)
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == old


def test_the_trace_gives_the_same_counts(minmax):
    assert_holds(minmax.json("analyze", STORED / "trace.csv"), load("analyze.json"))


def test_the_dissector_reads_every_frame():
    """Node 0 captured what it sent, and what its two neighbours did."""
    fields = ["minmax.sender", "minmax.type", "wlan.seq", "minmax.checksum", "_ws.expert"]
    done = subprocess.run(
        ["tshark", "-n", "-r", STORED / "run-0-0.pcap", "-X", f"lua_script:{DISSECTOR}",
         "-T", "fields", *(word for field in fields for word in ("-e", field))],
        capture_output=True, text=True, check=True, timeout=120)
    rows = [line.split("\t") for line in done.stdout.splitlines() if line[0] != "\t"]
    assert {row[0] for row in rows} == {"0", "1", "2"}
    assert all(kind and checksum and "Lua" not in note for _, kind, _, checksum, note in rows)
    # A MAC's own retries repeat its sequence number.
    sent = Counter(row[1] for row, _ in groupby(row[:3] for row in rows if row[0] == "0"))
    with open(STORED / "trace.csv", newline="") as file:
        assert sent == Counter(row["type"] for row in csv.DictReader(file) if row["sender"] == "0")


def test_the_study_store_gives_the_same_results(tmp_path):
    shutil.copy(STORED / "runs.sqlite", tmp_path)
    with contextlib.closing(sqlite3.connect(tmp_path / "runs.sqlite")) as database:
        query = "SELECT program_version, program_digest FROM runs"
        version, digest = database.execute(query).fetchone()
    study = read_study(STORED / "study.toml", False)
    build = {"path": "minmax-tree", "version": version, "digest": digest}
    with contextlib.closing(Store(tmp_path, build)) as store:
        records = [Record(run, store.find(run)) for run in study.runs]
    table = format_results(study, records, "minmax-tree").decode()
    with open(STORED / "results.csv", newline="") as file:
        assert_holds(list(csv.DictReader(io.StringIO(table))), list(csv.DictReader(file)))
