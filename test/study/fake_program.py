#!/usr/bin/python3 -IS
# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for minmax-tree where a test needs runs that are slow, fail, or can be counted.

Each run appends its arguments to the file FAKE_LOG as it starts. While the file FAKE_LOG.hold
exists, runs with the seed FAKE_HOLD_SEED or a later one wait.
"""

import json
import os
import sys
import time

NAMES = ["topology", "nodes", "source"]
command = sys.argv[1]
if command == "--version":
    print("fake 1")
    sys.exit()
if command != "solve":
    NAMES += ["protocol", "tree", "fault", "bad-seed"]
if "--PrintHelp" in sys.argv:
    print("Program Options:", *(f"    --{name}:  text" for name in NAMES), sep="\n")
    sys.exit()
options = dict(word[2:].partition("=")[::2] for word in sys.argv[2:])
for name in options:
    if name not in [*NAMES, "RngRun", "json"]:
        sys.exit(f"unknown option --{name}")
if command == "solve":
    sys.exit()

seed, nodes = int(options["RngRun"]), int(options.get("nodes", 10))
if log := os.environ.get("FAKE_LOG"):
    with open(log, "a") as file:
        file.write(json.dumps({"pid": os.getpid(), **options}) + "\n")
    while seed >= int(os.environ.get("FAKE_HOLD_SEED", 1)) and os.path.exists(log + ".hold"):
        time.sleep(0.02)

fault = options.get("fault") if seed == int(options.get("bad-seed", seed)) else None
if fault == "hang":
    time.sleep(60)
if fault == "crash":
    os.abort()
if fault == "refuse":
    sys.exit("no <b>such</b> network")
if fault == "garble":
    print('{"status": "opti')
    sys.exit()

protocol = options.get("protocol", "search-grow")
is_paper = protocol == "search-grow"
lifetime = seed * (100 if options.get("tree", "min-max") == "min-max" else 50)
result = {
    "status": {"give-up": "failed", "partial": "partial"}.get(fault, "optimal"),
    "nodes": nodes, "arcs": 4 * nodes, "source": options.get("source", "0"), "bottleneck": seed,
    "protocol": protocol, "tree": [], "cut": ["0"], "rounds": seed + nodes // 10,
    "messages": {"construction": nodes * (nodes if is_paper else 4) + seed * seed,
                 "c1": nodes * seed if is_paper else 0, "c2": nodes if is_paper else 0,
                 "by_type": {"prune": 3} if seed == 1 else {}},
}
if "topology" in options:
    with open(options["topology"]) as file:
        result["content"] = file.read()
if command == "lifetime":
    result |= {"first_death_s": lifetime, "delivery_ratio": 1.0,
               "living": [{"time_s": lifetime * dead, "nodes": nodes - dead} for dead in range(4)]}
print(json.dumps(result))
sys.exit({"give-up": 3, "partial": 2}.get(fault, 0))
