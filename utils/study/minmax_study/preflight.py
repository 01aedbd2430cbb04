# SPDX-License-Identifier: GPL-2.0-only
"""Asks the program about a study's options, so that a mistake is named before any run."""

import re
import subprocess
from dataclasses import replace
from typing import NoReturn

from .console import StudyError
from .runner import Build, execute, last_line
from .study import Run, Study, describe
from .study_text import StudyText, suggest

# The program reads options in order and stops at the first bad one. If it gets as far as this
# one, it has accepted the others and has run nothing.
STOPPER = "end-of-study-options"

# A network that is wrong is refused at once; one that takes longer than this is just large.
SECONDS_TO_LOAD = 1


def list_options(build: Build, command: str) -> set[str]:
    answer = subprocess.run([build["path"], command, "--PrintHelp"], capture_output=True, text=True)
    if answer.returncode != 0:
        raise StudyError(f"{build['path']} cannot {command}: {last_line(answer.stderr)}")
    own = answer.stdout.partition("General Arguments:")[0]
    return set(re.findall(r"^\s+--([\w-]+):", own, re.MULTILINE))


def cover(runs: list[Run]) -> list[Run]:
    """Pick a few runs that between them have every value of every option."""
    seen: set[tuple[str, str]] = set()
    picked: list[Run] = []
    for run in runs:
        if not picked or not seen.issuperset(run.options.items()):
            seen.update(run.options.items())
            picked.append(run)
    return picked


def fail(study: Study, run: Run, complaint: str) -> NoReturn:
    complaint = complaint.removeprefix("minmax-tree: ").removeprefix("error: ")
    named = [name for name in re.findall(r"--([\w:-]*\w)", complaint) if name in run.options]
    place = StudyText(study.path, study.text).locate(named[0]) if named else study.path
    case = f" (with {describe(run.case)})" if run.case else ""
    raise StudyError(f"{place}: {complaint}{case}")


def check_study(study: Study, build: Build) -> None:
    """Raise StudyError for a wrong name, a wrong value, or a network that cannot be made."""
    known = list_options(build, study.command)
    for name in [*study.options, *study.sweep]:
        # ns-3's attributes and globals are not in the help; the program judges them below.
        if name not in known and not re.fullmatch(r"ns3::[\w:<>]+|(?!Print)[A-Z]\w+", name):
            StudyText(study.path, study.text).fail(
                name, f"{study.command} has no option {name}{suggest(name, known)}")

    def complaint_about(run: Run, *more: str) -> str:
        outcome = execute(build, [*run.arguments(use_copy=False), *more], ".", SECONDS_TO_LOAD)
        return outcome["error"] if outcome["status"] == "refused" else ""

    for run in cover(study.runs):
        complaint = complaint_about(run, f"--{STOPPER}")
        if complaint and STOPPER not in complaint:
            fail(study, run, complaint)

    # Whether a file reads, or a node exists, shows only once the network is made; solve makes it.
    network = known if study.command == "solve" else known & list_options(build, "solve")
    trials = [replace(run, command="solve",
                      options={name: run.options[name] for name in run.options if name in network})
              for run in cover(study.runs)]
    for run in cover(trials):
        if complaint := complaint_about(run):
            fail(study, run, complaint)
