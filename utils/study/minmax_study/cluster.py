# SPDX-License-Identifier: GPL-2.0-only
"""Runs on the workers of a Dask scheduler, which need share no disk with the driver.

Dask cannot tell which workers have the right build, and new ones may join at any time. So each
worker is vetted when it appears, and each run is pinned to a vetted worker with a free thread.
"""

import logging
import queue
import time
import warnings
from collections import Counter, deque
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from typing import Any, Callable

import cloudpickle  # type: ignore[import]
import distributed

from . import runner
from .console import StudyError, tell
from .runner import Build, Outcome
from .study import Run

SECONDS_TO_CONNECT = 10
SECONDS_BETWEEN_POLLS = 0.5
# A run that exhausts memory would otherwise take down one worker after another.
MOST_WORKERS_LOST_TO_A_RUN = 3


@dataclass
class Worker:
    build: Build
    folder: str
    threads: int
    running: dict[Any, Run] = field(default_factory=dict)  # By future.


@dataclass
class Dispatcher:
    client: Any
    waiting: deque[Run]
    keep: Callable[[Run, Outcome], None]
    build: Build
    inputs: dict[str, bytes]
    timeout: float
    workers: dict[str, Worker] = field(default_factory=dict)
    refused: set[str] = field(default_factory=set)
    losses: Counter[tuple[str, ...]] = field(default_factory=Counter)
    arrivals: queue.SimpleQueue[Any] = field(default_factory=queue.SimpleQueue)

    def run(self, patience: float) -> None:
        last_poll = 0.0
        last_had_workers = time.monotonic()
        has_had_workers = False
        is_waiting = False
        while self.waiting or any(worker.running for worker in self.workers.values()):
            if time.monotonic() - last_poll > SECONDS_BETWEEN_POLLS:
                self.poll_workers()
                last_poll = time.monotonic()
            if self.workers:
                last_had_workers, has_had_workers, is_waiting = time.monotonic(), True, False
            elif self.refused and not has_had_workers:
                raise StudyError("every worker was refused; give them this build of the program")
            elif time.monotonic() - last_had_workers > patience:
                raise StudyError(f"the scheduler has had no usable worker for {patience:g} s")
            elif not is_waiting:
                tell(f"waiting up to {patience:g} s for a worker")
                is_waiting = True
            self.submit()
            try:
                self.arrivals.get(timeout=SECONDS_BETWEEN_POLLS)
            except queue.Empty:
                pass
            self.collect()

    def poll_workers(self) -> None:
        if self.client.status != "running":
            raise ConnectionError("the connection closed")
        present = self.client.nthreads()
        for address in self.workers.keys() - present.keys():
            tell(f"lost the worker {address}; its runs go to the others")
            for run in self.dismiss(address):
                self.retry(run)
        for address in sorted(present.keys() - self.workers.keys() - self.refused):
            self.vet(address, present[address])

    def vet(self, address: str, threads: int) -> None:
        try:
            build, folder = self.client.run(runner.prepare_worker, self.build["path"], self.inputs,
                                            workers=[address])[address]
        except Exception as error:  # Whatever a worker raises, the others can go on.
            self.refuse(address, str(error))
            return
        if build["digest"] == self.build["digest"]:
            self.workers[address] = Worker(build, folder, threads)
        else:
            self.refuse(address, f"its {build['path']} is another build ({build['version']}, "
                        f"{build['digest'][:12]}, not {self.build['digest'][:12]})")

    def refuse(self, address: str, reason: str) -> None:
        tell(f"refused the worker {address}: {reason}")
        self.refused.add(address)

    def dismiss(self, address: str) -> list[Run]:
        running = self.workers.pop(address).running
        self.client.cancel(list(running))
        return list(running.values())

    def retry(self, run: Run) -> None:
        key = tuple(run.arguments())
        self.losses[key] += 1
        if self.losses[key] < MOST_WORKERS_LOST_TO_A_RUN:
            self.waiting.appendleft(run)
        else:
            error = f"{self.losses[key]} workers were lost while they ran it"
            self.keep(run, runner.without_result("killed", error))

    def submit(self) -> None:
        for address, worker in self.workers.items():
            while self.waiting and len(worker.running) < worker.threads:
                run = self.waiting.popleft()
                future = self.client.submit(runner.execute, worker.build, run.arguments(),
                                            worker.folder, self.timeout, workers=[address],
                                            pure=False)
                future.add_done_callback(self.arrivals.put)
                worker.running[future] = run

    def collect(self) -> None:
        for address, worker in list(self.workers.items()):
            for future in [f for f in worker.running if f.status not in ("pending", "lost")]:
                try:
                    outcome = future.result(timeout=SECONDS_TO_CONNECT)
                except distributed.TimeoutError:
                    # The worker is slow or gone; the next poll will tell.
                    break
                except (CancelledError, distributed.KilledWorker):
                    self.retry(worker.running.pop(future))
                except Exception as error:  # The worker's fault, and no outcome of the run.
                    self.refuse(address, str(error))
                    self.waiting.extendleft(self.dismiss(address))
                    break
                else:
                    self.keep(worker.running.pop(future), outcome)


def run_on_cluster(runs: list[Run], keep: Callable[[Run, Outcome], None], build: Build,
                   inputs: dict[str, bytes], timeout: float, address: str, patience: float) -> None:
    cloudpickle.register_pickle_by_value(runner)
    # What goes wrong is told in one line, without Dask's tracebacks.
    logging.disable(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise StudyError(f"cannot reach the scheduler {address}: {error}") from error
    with client:
        try:
            Dispatcher(client, deque(runs), keep, build, inputs, timeout).run(patience)
        except Exception as error:
            if isinstance(error, OSError) or client.status != "running":
                raise StudyError(f"lost the scheduler {address}; finished runs are kept") from error
            raise
