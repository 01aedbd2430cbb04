# SPDX-License-Identifier: GPL-2.0-only
"""One run of the program, on this machine or on a worker.

Workers receive this module's code with each task. So it imports only the standard library, and
what it takes and returns are plain values.
"""

import hashlib
import json
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path
from typing import Any, Callable, TypedDict

RESULT_STATUSES = ("optimal", "partial", "heuristic")
SENT_FROM_OUTSIDE = (signal.SIGHUP, signal.SIGINT, signal.SIGKILL, signal.SIGTERM)


class Build(TypedDict):
    """A copy of the program."""

    path: str
    version: str
    digest: str
    stamps: dict[str, list[int]]  # By file, what shows cheaply that it was replaced.


class Outcome(TypedDict):
    """What became of a run."""

    status: str
    error: str
    seconds: float
    fields: dict[str, Any]  # The result's scalars.
    living: list[list[float]]  # Steps of [time in seconds, nodes].


def stamp(path: str) -> list[int]:
    status = os.stat(path)
    return [status.st_size, status.st_mtime_ns]


def identify(path: str) -> Build:
    """Digest the executable with our library and ns-3's, since any of them changes results."""
    version = subprocess.run([path, "--version"], capture_output=True, text=True, errors="replace")
    if version.returncode != 0:
        raise OSError(f"{path} does not start: {last_line(version.stderr)}")
    linked = os.fsdecode(subprocess.run(["ldd", path], capture_output=True).stdout)
    libraries = re.findall(r"^\s*(lib(?:minmax|ns3)\S*) => (.+) \(0x", linked, re.MULTILINE)
    files = [path] + [library for _, library in sorted(libraries)]
    stamps = {file: stamp(file) for file in files}
    digest = hashlib.sha256()
    for file in files:
        with open(file, "rb") as content:
            digest.update(hashlib.file_digest(content, "sha256").digest())
    return Build(path=path, version=version.stdout.strip(), digest=digest.hexdigest(),
                 stamps=stamps)


def prepare_worker(path: str, inputs: dict[str, bytes], dask_worker: Any) -> tuple[Build, str]:
    """Find a worker's copy of the program, and put the inputs in its scratch folder."""
    choices = [os.environ.get("MINMAX_TREE"), shutil.which(path), shutil.which("minmax-tree")]
    program = next(filter(None, choices), None)
    if program is None:
        raise OSError(f"it has no {path}; set MINMAX_TREE to its copy of the program")
    folder = Path(dask_worker.local_directory).absolute()
    for name, content in inputs.items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        # Another study may be reading the same input on this worker.
        draft = target.with_name(target.name + ".part")
        draft.write_bytes(content)
        draft.replace(target)
    return identify(os.path.abspath(program)), str(folder)


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2][:1000]


def flatten(result: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Keep the scalars under dotted names, and of the lists their lengths."""
    fields: dict[str, Any] = {}
    for name, value in result.items():
        if isinstance(value, dict):
            fields.update(flatten(value, f"{prefix}{name}."))
        elif name == "warnings":
            fields[prefix + name] = " | ".join(value)
        elif name in ("destinations", "unreachable", "tree"):
            fields[f"{prefix}{name}.count"] = len(value or [])
        elif not isinstance(value, list) and name != "cut":
            fields[prefix + name] = value
    return fields


def without_result(status: str, error: str, seconds: float = 0) -> Outcome:
    return Outcome(status=status, error=error, seconds=seconds, fields={}, living=[])


def interpret(code: int, output: bytes, errors: bytes, seconds: float) -> Outcome:
    """Turn a process's end into an outcome. An unreachable destination is a result."""
    complaint = last_line(errors.decode(errors="replace"))
    if code < 0:
        status = "killed" if -code in SENT_FROM_OUTSIDE else "crashed"
        return without_result(status, f"{signal.strsignal(-code)}. {complaint}".strip(), seconds)
    if code == 1:
        return without_result("refused", complaint, seconds)
    try:
        result = json.loads(output)
        status = result.pop("status")
        living = [[step["time_s"], step["nodes"]] for step in result.get("living") or []]
        fields = flatten(result)
    except (ValueError, KeyError, TypeError, AttributeError):
        error = f"exit status {code} and no result. {complaint}".strip()
        return without_result("failed" if code == 3 else "crashed", error, seconds)
    if code in (0, 2) and status in RESULT_STATUSES:
        return Outcome(status=status, error="", seconds=seconds, fields=fields, living=living)
    error = fields.get("reason") or complaint or f"exit status {code}"
    return Outcome(status="failed" if code == 3 else "crashed", error=error, seconds=seconds,
                   fields=fields, living=living)


def check_unchanged(build: Build) -> None:
    for file, expected in build["stamps"].items():
        if stamp(file) != expected:
            raise OSError(f"{file} changed while the study ran")


def die_with_parent() -> list[str]:
    """The words before a command that make it die with this process, however this one ends."""
    if not shutil.which("setpriv"):
        return []
    # The shell covers the moment between the fork and setpriv's request for the signal.
    return ["setpriv", "--pdeathsig", "KILL",
            "sh", "-c", f'[ "$PPID" = {os.getpid()} ] && exec "$@"', "sh"]


def execute(build: Build, arguments: list[str], folder: str, timeout: float,
            is_abandoned: Callable[[], bool] = lambda: False) -> Outcome:
    """Run the program. An OSError is this machine's fault, and says nothing about the run."""
    check_unchanged(build)
    # NS_GLOBAL_VALUE and its like would change results behind the stored options.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NS_")}
    command = [*die_with_parent(), build["path"], *arguments]
    start = time.monotonic()
    # In a session of its own, a run does not take the user's Ctrl-C for its own failure.
    with subprocess.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          start_new_session=True) as process:
        try:
            while True:
                try:
                    output, errors = process.communicate(timeout=min(timeout, 0.1))
                    break
                except subprocess.TimeoutExpired:
                    if is_abandoned():
                        raise InterruptedError("the study was stopped") from None
                    if time.monotonic() - start > timeout and process.poll() is None:
                        return without_result("timeout", f"stopped after {timeout:g} s", timeout)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    check_unchanged(build)
    return interpret(process.returncode, output, errors, time.monotonic() - start)
