# SPDX-License-Identifier: GPL-2.0-only
"""Runs on this machine's cores."""

import threading
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Callable

from .runner import Build, Outcome, execute
from .study import Run


def run_locally(runs: list[Run], keep: Callable[[Run, Outcome], None], build: Build,
                folder: Path, timeout: float, jobs: int, meanwhile: Callable[[], object]) -> None:
    """Each thread waits for one process, and keeps its outcome before it starts the next."""
    waiting = iter(runs)
    lock = threading.Lock()
    stop = threading.Event()

    def work() -> None:
        while not stop.is_set():
            with lock:
                run = next(waiting, None)
            if run is None:
                return
            keep(run, execute(build, run.arguments(), str(folder), timeout, stop.is_set))

    with ThreadPoolExecutor(jobs) as pool:
        try:
            threads = [pool.submit(work) for _ in range(min(jobs, len(runs)))]
            meanwhile()
            for thread in wait(threads, return_when=FIRST_EXCEPTION).done:
                thread.result()
        finally:
            stop.set()
