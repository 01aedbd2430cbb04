# SPDX-License-Identifier: GPL-2.0-only
"""The output folder: every run as it arrives, and files that are replaced whole."""

import contextlib
import hashlib
import json
import os
import sqlite3
import threading
from pathlib import Path
from typing import Iterator

from .console import StudyError
from .runner import Build, Outcome
from .study import UNSET, Run

VERSION = 1
SCHEMA = f"""
    BEGIN;
    CREATE TABLE runs (
        key TEXT PRIMARY KEY, command TEXT, options TEXT, seed INTEGER, input_digest TEXT,
        program_version TEXT, program_digest TEXT, reproduce TEXT,
        status TEXT, error TEXT, seconds REAL, fields TEXT, living TEXT);
    PRAGMA user_version = {VERSION};
    COMMIT;
"""


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file, or leave the earlier one as it was."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(draft, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise StudyError(f"cannot write {path}: {error.strerror}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


class Store:
    """The runs of one build in an SQLite file, which only one driver at a time can open."""

    def __init__(self, folder: Path, build: Build) -> None:
        self.path = folder / "runs.sqlite"
        self._build = build
        self._lock = threading.Lock()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise StudyError(f"cannot make the folder {folder}: {error.strerror}") from error
        with self._access():
            self._database = sqlite3.connect(self.path.absolute(), timeout=1, isolation_level=None,
                                             check_same_thread=False)
            self._database.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
            version = self._database.execute("PRAGMA user_version").fetchone()[0]
            if version not in (0, VERSION):
                raise StudyError(f"{self.path} has version {version} of the format, and this "
                                 f"program reads version {VERSION}")
            # Either way it writes, so that a read-only folder is known before the first run.
            self._database.executescript(f"PRAGMA user_version = {VERSION}" if version else SCHEMA)

    def close(self) -> None:
        self._database.close()

    def find(self, run: Run) -> Outcome | None:
        with self._access():
            row = self._database.execute(
                "SELECT status, error, seconds, fields, living FROM runs WHERE key = ?",
                [self._key(run)]).fetchone()
        return None if row is None else Outcome(status=row[0], error=row[1], seconds=row[2],
                                                fields=json.loads(row[3]),
                                                living=json.loads(row[4]))

    def keep(self, run: Run, outcome: Outcome) -> None:
        """Store an outcome. It is on the disk when this returns. Any thread may call it."""
        row = [self._key(run), run.command, json.dumps(run.options), run.seed,
               run.topology.digest if run.topology else None,
               self._build["version"], self._build["digest"], run.reproduction(self._build["path"]),
               outcome["status"], outcome["error"], outcome["seconds"],
               json.dumps(outcome["fields"]), json.dumps(outcome["living"])]
        with self._access():
            self._database.execute(f"REPLACE INTO runs VALUES ({', '.join('?' * len(row))})", row)

    def count_other_builds_runs(self) -> int:
        with self._access():
            query = "SELECT count(*) FROM runs WHERE program_digest != ?"
            return int(self._database.execute(query, [self._build["digest"]]).fetchone()[0])

    def _key(self, run: Run) -> str:
        """Digest all that decides a result. A file counts by its content, not by its place."""
        options = {name: value for name, value in run.options.items() if value != UNSET}
        if run.topology:
            options["topology"] = run.topology.digest
        identity = [self._build["digest"], run.command, options, run.seed]
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()

    @contextlib.contextmanager
    def _access(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except sqlite3.Error as error:
                if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
                    raise StudyError(f"another study is running in {self.path.parent}") from error
                hint = "; is the disk full, or the folder read-only?"
                is_writing = isinstance(error, sqlite3.OperationalError)
                raise StudyError(f"cannot {'write' if is_writing else 'read'} {self.path}: {error}"
                                 f"{hint if is_writing else ''}") from error
