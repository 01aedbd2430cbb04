# SPDX-License-Identifier: GPL-2.0-only
"""What was run is kept, whatever happens to the study, and is not run again."""

import contextlib
import json
import resource
import shutil
import signal
import sqlite3
import subprocess

import psutil
import pytest

LIFETIME = 'command = "lifetime"\nseeds = {}\n'


def query(bench, statement):
    with contextlib.closing(sqlite3.connect(bench.folder / "out/runs.sqlite")) as database:
        return database.execute(statement).fetchall()


def stored_seeds(bench):
    return {seed for [seed] in query(bench, "SELECT seed FROM runs")}


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_killed_study_loses_and_repeats_nothing(bench):
    bench.write(LIFETIME.format(60))
    bench.environment["FAKE_HOLD_SEED"] = "55"
    bench.hold.touch()
    stored = set()
    for count in (1, 4, 7, 11, None):
        before = len(bench.started())
        driver = bench.start("--jobs=2")
        if count:
            bench.wait_until(lambda: len(bench.started()) >= before + count)
            driver.kill()
            driver.wait()
            bench.wait_until(lambda: not any(is_running(run["pid"]) for run in bench.started()))
        else:
            bench.hold.unlink()
            bench.finish(driver)
        started = [int(run["RngRun"]) for run in bench.started()[before:]]
        assert len(started) == len(set(started)) and not stored & set(started)
        assert stored <= stored_seeds(bench)
        stored = stored_seeds(bench)
        assert len(set(started) - stored) <= 2, "only the runs in progress may be missing"
    assert [(row["seed"], row["first_death_s"]) for row in bench.table()] == [
        (str(seed), str(100 * seed)) for seed in range(1, 61)]


@pytest.mark.parametrize("number, status", [(signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_runs_end_with_their_driver_and_are_no_failures(bench, number, status):
    bench.write(LIFETIME.format(4))
    bench.environment["FAKE_HOLD_SEED"] = "3"
    bench.hold.touch()
    driver = bench.start("--jobs=2")
    bench.wait_until(lambda: len(bench.started()) == 4)
    assert "another study is running" in bench.run(status=1)
    driver.send_signal(number)
    bench.finish(driver, status)
    bench.wait_until(lambda: not any(is_running(run["pid"]) for run in bench.started()))
    assert stored_seeds(bench) == {1, 2}


def test_failures_are_recorded_and_counted(bench):
    statuses = {"partial": "partial", "give-up": "failed", "crash": "crashed", "garble": "crashed",
                "refuse": "refused", "hang": "timeout"}
    bench.write(LIFETIME.format(3) + f"[options]\nbad-seed = 2\n[sweep]\nfault = {[*statuses]}")
    assert "5 of 18 runs have no result" in bench.run("--timeout=1.5", status=3)
    rows = {row["fault"]: row for row in bench.table() if row["seed"] == "2"}
    assert {fault: row["status"] for fault, row in rows.items()} == statuses
    again = subprocess.run(rows["refuse"]["reproduce"], shell=True, capture_output=True, text=True)
    assert again.stderr.strip() == rows["refuse"]["error"] == "no <b>such</b> network"
    used = {row["fault"]: (row["used"], row["runs"]) for row in bench.table("summary.csv")
            if row["quantity"] == "first_death_s"}
    assert used == {fault: ("3" if fault == "partial" else "2", "3") for fault in statuses}

    bench.run("--timeout=1.6", status=3)
    assert [run["fault"] for run in bench.started()[18:]] == ["hang"]
    assert "13 stored, 5 to make" in bench.run("--timeout=0.1", "--retry", status=3)


def test_only_a_new_case_input_or_build_is_run(bench):
    bench.program = shutil.copy(bench.program, bench.folder)
    (bench.folder / "net.csv").write_text("one")
    study = '[options]\ntopology = "net.csv"\n'
    bench.write(LIFETIME.format(1) + study)
    bench.run()
    [(options, digest, version)] = query(bench, "SELECT options, input_digest, program_version "
                                                "FROM runs")
    assert (json.loads(options), version) == ({"topology": "net.csv"}, "fake 1")
    assert digest.startswith("7692c3ad3540bb80")  # Of "one".

    bench.write(LIFETIME.format(2) + study)
    assert "1 stored, 1 to make" in bench.run()
    (bench.folder / "net.csv").write_text("two")
    assert "0 stored, 2 to make" in bench.run()
    assert [row["content"] for row in bench.table()] == ["two", "two"]
    with open(bench.program, "a") as file:
        file.write("# Another build.\n")
    assert "4 stored runs are from another build" in bench.run()
    assert len(bench.started()) == 6

    query(bench, "PRAGMA user_version = 2")
    assert "has version 2 of the format" in bench.run(status=1)


def test_a_write_that_fails_leaves_earlier_results_whole(bench):
    def limit(size):
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    def read_outputs():
        return {path: path.read_bytes() for path in (bench.folder / "out").rglob("*")
                if path.is_file() and "runs.sqlite" not in path.name}

    bench.write(LIFETIME.format(2))
    assert "cannot make the folder study.toml/out" in bench.run(out="study.toml/out", status=1)
    assert not bench.started()
    bench.run()
    outputs = read_outputs()
    assert "cannot write out/report.html" in bench.run(status=1, preexec_fn=limit(40_000))
    bench.write(LIFETIME.format(200))
    assert "cannot write out/runs.sqlite" in bench.run(status=1, preexec_fn=limit(20_000))
    assert read_outputs() == outputs
    assert query(bench, "PRAGMA integrity_check") == [("ok",)]
    assert {1, 2} < stored_seeds(bench) and len(bench.started()) < 200
