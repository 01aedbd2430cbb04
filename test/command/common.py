# SPDX-License-Identifier: GPL-2.0-only
"""Names, small networks and readers of the trace that several tests of the command use."""

import csv

PROTOCOLS = ["search-grow", "probe", "bisect", "relax", "ghs", "collect"]
PHASES = ["discovery", "construction", "maintenance", "data"]
SMALL = ("lifetime", "--generate=geometric", "--nodes=20", "--side=90", "--exponent=2")
BRIEF = (*SMALL, "--battery=1e-5:3e-5")
AIRTIME = 8 * (64 + 32) / 1e6
AGENT = "--ns3::minmax::MinMaxApplication::"
MODELS = ["transmit-only", "first-order", "radio"]


def needed_watts(metres):
    return 10 ** ((-82 + 46.6777 - 30) / 10) * metres**2


def write_row(minmax, *energies):
    """Nodes 10 m apart, of which only neighbours hear each other."""
    rows = "".join(f"n{i},{10 * i},0,{energy!r}\n" for i, energy in enumerate(energies))
    name = minmax.write("row.csv", "id,x,y,energy\n" + rows)
    return "lifetime", f"--topology={name}", "--range=15", "--exponent=2"


def write_kite(minmax, *packets):
    """Either of two relays, with batteries for so many packets, can bring a packet to d."""
    joules = [count * needed_watts(10) * AIRTIME for count in packets]
    rows = f"id,x,y,energy\ns,0,0,1\na,8,6,{joules[0]}\nb,8,-6,{joules[1]}\nd,16,0,1\n"
    name = minmax.write("kite.csv", rows)
    return "lifetime", f"--topology={name}", "--range=11", "--exponent=2", "--destinations=d"


def read_trace(minmax):
    """Return the rows of trace.csv, without the one that marks its end."""
    with open(minmax.folder / "trace.csv", newline="") as file:
        *rows, end = csv.DictReader(file)
    assert end["type"] == "end"
    return rows


def read_frames(minmax, kind):
    return [row for row in read_trace(minmax) if row["type"] == kind]
