# SPDX-License-Identifier: GPL-2.0-only
"""The real program gives the same table on one core, on two, and on Dask workers on loopback."""

import json
import os
import shlex
import shutil
import socket
import subprocess
import sys

import psutil
import pytest

LOOPBACK = ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"]

# Lets the test kill a worker while it certainly has a run.
WRAPPER = """#!/bin/sh
case "$*" in *--RngRun=3*)
    touch "$HOLD.$PPID"
    while [ -e "$HOLD" ]; do sleep 0.02; done
esac
exec {} "$@"
"""


def start_dask(bench, name, *arguments):
    """Each process has its own folder and program, and cannot import the driver."""
    folder = bench.folder / name
    folder.mkdir()
    environment = {"PATH": os.environ["PATH"], "HOLD": str(bench.hold),
                   "MINMAX_TREE": shutil.copy(bench.program, folder),
                   "DASK_TEMPORARY_DIRECTORY": str(folder)}
    with open(folder / "log", "w") as log:
        bench.processes.append(subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *LOOPBACK], cwd=folder, env=environment,
            stdout=log, stderr=log))
    return bench.processes[-1]


def start_worker(bench, name, address):
    return start_dask(bench, name, "worker", address, "--nthreads=1", "--no-nanny")


def wait_for_worker(bench, name):
    bench.wait_until(lambda: "Registered to" in (bench.folder / name / "log").read_text())


@pytest.fixture
def address(bench, program):
    bench.program = bench.folder / "minmax-tree"
    bench.program.write_text(WRAPPER.format(shlex.quote(str(program))))
    bench.program.chmod(0o755)
    bench.environment["HOLD"] = str(bench.hold)
    file = bench.folder / "scheduler.json"
    start_dask(bench, "scheduler", "scheduler", "--port=0", f"--scheduler-file={file}")
    bench.wait_until(lambda: file.exists() and file.read_text().endswith("}"))
    return json.loads(file.read_text())["address"]


def test_the_table_is_the_same_everywhere(bench, address):
    topology = bench.folder / "a net.csv"
    topology.write_text("id,x,y\n" + "".join(f"n{i},{i * i % 37},{i}\n" for i in range(30)))
    bench.write("""
        command = "solve"
        seeds = 5
        options = {topology = "a net.csv", range = 30}
        sweep = {destinations = ["random:1", "random:3"]}""")
    start_worker(bench, "stranger", address)
    with open(bench.folder / "stranger/minmax-tree", "a") as file:
        file.write("# Another build.\n")
    bench.run("--jobs=1", out="one")
    bench.run("--jobs=2", out="two")
    wait_for_worker(bench, "stranger")
    assert "every worker was refused" in bench.run(f"--scheduler={address}", status=1)

    workers = [start_worker(bench, name, address) for name in ("first", "second")]
    wait_for_worker(bench, "first")
    wait_for_worker(bench, "second")
    bench.hold.touch()
    driver = bench.start(f"--scheduler={address}")
    bench.wait_until(lambda: all(os.path.exists(f"{bench.hold}.{w.pid}") for w in workers))
    assert not [connection for connection in psutil.Process(driver.pid).connections()
                if connection.status == psutil.CONN_LISTEN]
    topology.unlink()
    shutil.rmtree(bench.folder / "out/inputs")
    workers[0].kill()
    bench.hold.unlink()
    errors = bench.finish(driver)
    assert "is another build" in errors and "lost the worker" in errors

    tables = {(bench.folder / out / "results.csv").read_bytes() for out in ("one", "two", "out")}
    assert len(tables) == 1
    assert len({row["bottleneck"] for row in bench.table()}) > 1, "seeds must matter"

    bench.write('command = "solve"\nseeds = 3\noptions = {generate = "path", nodes = 3}')
    marker = bench.folder / f"log.hold.{workers[1].pid}"
    marker.unlink()
    bench.hold.touch()
    driver = bench.start(f"--scheduler={address}")
    bench.wait_until(marker.exists)
    scheduler = bench.processes[0]
    scheduler.kill()
    assert "lost the scheduler" in bench.finish(driver, status=1)


def test_a_scheduler_that_is_not_there_is_named(monkeypatch):
    from minmax_study import cluster

    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(cluster.StudyError, match=f"cannot reach the scheduler {address}"):
            cluster.run_on_cluster([], None, None, {}, 1, address, 1)
