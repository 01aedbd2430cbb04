# SPDX-License-Identifier: GPL-2.0-only
"""The command line of `minmax-tree study`."""

import argparse
import contextlib
import os
import shutil
import signal
import sys
import threading
from pathlib import Path
from typing import Callable, NoReturn

from tqdm import tqdm

from .console import StudyError, tell
from .local import run_locally
from .preflight import check_study
from .results import Record, format_results, list_cautions
from .runner import RESULT_STATUSES, Build, Outcome, identify
from .store import Store, write_whole
from .study import Run, Study, describe
from .study_file import read_study

BAD_INPUT = 1
SOME_RUNS_FAILED = 3
INTERRUPTED = 130
MOST_FAILURES_TOLD = 5


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise StudyError(f"{message}; see minmax-tree study --help")


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be at least 1")
    return int(text)


def seconds(text: str) -> float:
    if not float(text) > 0:
        raise argparse.ArgumentTypeError("it must be above 0")
    return float(text)


def parse_arguments() -> argparse.Namespace:
    parser = Parser(prog="minmax-tree study", description="Run a sweep and report on it.",
                    epilog="Example: minmax-tree study studies/loss.toml --out=loss --quick",
                    allow_abbrev=False, add_help=False)
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="the study, in TOML")
    add("--out", metavar="DIR", required=True,
        help="where results go; the runs that are already there are not made again")
    add("--quick", action="store_true", help="use the sizes in the study's [quick] table")
    add("--retry", action="store_true", help="make the runs that have no result again")
    add("--timeout", metavar="SECONDS", type=seconds,
        help="the wall time that one run may take [the study's, or 3600]")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", metavar="N", type=count, help="runs at a time on this machine [every core]")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers instead")
    add("--wait", metavar="SECONDS", type=seconds, default=600,
        help="how long the scheduler may be without workers [600]")
    add("--help", "-h", "--PrintHelp", action="help", help="print this")
    add("--program", default="minmax-tree", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for name in ("out", "scheduler"):
        if getattr(arguments, name) == "":
            parser.error(f"--{name} is empty")
    return arguments


def is_due(outcome: Outcome | None, timeout: float, retry: bool) -> bool:
    """Runs are deterministic, so a failure stands unless its cause lay outside the run."""
    if outcome is None or outcome["status"] == "killed":
        return True
    if outcome["status"] == "timeout" and timeout > outcome["seconds"]:
        return True
    return retry and outcome["status"] not in RESULT_STATUSES


def load_reporter() -> Callable[[Path, Study, list[Record], Build], None]:
    """matplotlib is slow to import, and neither a mistake nor the first run should wait for it."""
    from .report import write_report
    return write_report


def make_missing_runs(study: Study, build: Build, store: Store,
                      arguments: argparse.Namespace) -> None:
    timeout = arguments.timeout or study.timeout
    due = [run for run in study.runs if is_due(store.find(run), timeout, arguments.retry)]
    # Seed by seed, so that a case that cannot run shows early.
    due.sort(key=lambda run: run.seed)
    tell(f"{len(study.runs)} runs: {len(study.runs) - len(due)} stored, {len(due)} to make")
    if not due:
        return
    if others := store.count_other_builds_runs():
        tell(f"{others} stored runs are from another build of the program; they are kept, not used")
    folder = store.path.parent
    inputs = {file.copy: file.content for file in study.inputs.values()}
    for name, content in inputs.items():
        write_whole(folder / name, content)

    failures: list[Run] = []
    lock = threading.Lock()
    with tqdm(total=len(due), unit="run", disable=not sys.stderr.isatty(),
              leave=False) as progress:

        def keep(run: Run, outcome: Outcome) -> None:
            store.keep(run, outcome)
            with lock:
                progress.update()
                if outcome["status"] not in RESULT_STATUSES and len(failures) < MOST_FAILURES_TOLD:
                    failures.append(run)
                    tell(f"{describe(run.case | {'seed': str(run.seed)})}: {outcome['status']}: "
                         f"{outcome['error']}")

        if arguments.scheduler:
            from .cluster import run_on_cluster  # Dask is slow to import.
            run_on_cluster(due, keep, build, inputs, timeout, arguments.scheduler, arguments.wait)
        else:
            jobs = arguments.jobs or len(os.sched_getaffinity(0))
            run_locally(due, keep, build, folder, timeout, jobs, meanwhile=load_reporter)


def run_study(arguments: argparse.Namespace) -> int:
    study = read_study(arguments.file, arguments.quick)
    build = identify(os.path.abspath(shutil.which(arguments.program) or arguments.program))
    check_study(study, build)
    folder = Path(arguments.out)
    with contextlib.closing(Store(folder, build)) as store:
        make_missing_runs(study, build, store, arguments)
        records = [Record(run, outcome) for run in study.runs if (outcome := store.find(run))]
        write_whole(folder / "results.csv", format_results(study, records, build["path"]))
        load_reporter()(folder, study, records, build)
    print(folder / "results.csv", folder / "report.html", sep="\n")
    for caution in list_cautions(records):
        tell(caution)
    if failed := sum(not record.has_result for record in records):
        tell(f"{failed} of {len(records)} runs have no result and are in no mean; results.csv and "
             "the report give the command that reproduces each")
        return SOME_RUNS_FAILED
    return 0


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return run_study(parse_arguments())
    except (StudyError, OSError) as error:
        tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("interrupted; finished runs are kept, and the same command goes on from here")
        return INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
