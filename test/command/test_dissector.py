# SPDX-License-Identifier: GPL-2.0-only
"""Wireshark's reading of our pcap files is an independent count of the frames."""

import re
import shutil
import subprocess
from collections import Counter
from itertools import groupby
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DISSECTOR = ROOT / "utils/wireshark/minmax-tree.lua"


def dissect(path, *fields):
    command = ["tshark", "-n", "-r", path, "-X", f"lua_script:{DISSECTOR}", "-T", "fields"]
    for field in fields:
        command += ["-e", field]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    return [line.split("\t") for line in done.stdout.splitlines()]


@pytest.mark.parametrize("link, mac_number", [
    (["--link=ideal", "--loss=0.3"], "frame.number"),
    (["--link=wifi"], "wlan.seq"),
    (["--link=lr-wpan", "--protocol=probe"], "wpan.seq_no"),
], ids=["ideal", "wifi", "lr-wpan"])
def test_tshark_counts_what_we_count(minmax, link, mac_number):
    assert shutil.which("tshark"), "install tshark"
    positions = minmax.write("nodes.csv", "id,x,y\na,0,0\nb,30,0\nc,30,35\nd,70,0\n")
    result = minmax.json("simulate", f"--topology={positions}", "--range=50", "--pcap=run", *link)
    counted = Counter()
    for node in range(4):
        (path,) = minmax.folder.glob(f"run-{node}-*.pcap")
        rows = dissect(path, "minmax.sender", "minmax.type", mac_number, "minmax.checksum")
        # A MAC's own retries repeat its sequence number.
        sent = [row for row, _ in groupby(row for row in rows if row[0] == str(node))]
        assert all(checksum for *_, checksum in sent)
        counted.update(row[1] for row in sent)
    assert counted == result["messages"]["by_type"]


def test_the_dissector_names_every_message():
    sources = "".join(path.read_text() for path in ROOT.glob("model/**/minmax-*"))
    ours = re.findall(r'MessageType \w+\{(\d+), "([a-z-]+)"\}', sources)
    assert len(ours) > 30
    assert sorted(re.findall(r'\[(\d+)\] = "([a-z-]+)"', DISSECTOR.read_text())) == sorted(ours)
