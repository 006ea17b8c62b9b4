"""The SQLite file: connections to it, and bringing it up to this version."""

import atexit
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ...errors import GameError
from ...files import new_file, newer_error, storage_errors
from .migrations import MIGRATIONS

DATABASE = "mindspell.sqlite"
AUTOMATIC_COPY = f"{DATABASE}.copy"
_WAIT_S = 10


def copies_in(folder: Path) -> list[Path]:
    """The automatic copy of a folder's database, and those from before migrations, with the latest first."""
    before = folder.glob(f"{DATABASE}.version-*[0-9]")
    latest_first = sorted(before, key=lambda path: (len(path.name), path.name), reverse=True)
    return [*folder.glob(AUTOMATIC_COPY), *latest_first]


class Database:
    """A data folder's database. Each use is its own connection and transaction, so any thread may make one.

    It keeps a write-ahead log, so that no reader holds up a writer. A folder that cannot be written, or that
    is opened `read_only`, is left as it is: a passing copy of its database is read in its place.
    """

    def __init__(self, folder: Path, read_only: bool = False, sessions_in: Path | None = None) -> None:
        """A migration reads the sessions' folders, which lie beside the database or in `sessions_in`."""
        self._sessions_in = sessions_in or folder
        self.wait_s: float = _WAIT_S
        self.path = folder / DATABASE
        self._file = self.path
        self._read_only = False
        with storage_errors(folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if self.path.exists() and (read_only or not self._is_writable()):
            self._read_from_a_copy()
        else:
            self._migrate(keep_copy=True)

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        with storage_errors(self.path), closing(sqlite3.connect(self._file, timeout=self.wait_s)) as db, db:
            # What is erased or renamed is overwritten, so that it does not linger in the file.
            db.execute("PRAGMA secure_delete = ON")
            if self._read_only:
                db.execute("PRAGMA query_only = ON")
            yield db

    def keep_automatic_copy(self) -> None:
        """Bring the automatic copy up to date. If the disk refuses, the last one stays."""
        if not self._read_only:
            with suppress(GameError), new_file(self.path.with_name(AUTOMATIC_COPY), replace=True) as draft:
                self.copy_to(draft)

    def _is_writable(self) -> bool:
        return os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK)

    def _read_from_a_copy(self) -> None:
        with storage_errors(self.path):
            scratch = tempfile.mkdtemp(prefix="mindspell-")
            atexit.register(shutil.rmtree, scratch, ignore_errors=True)
            self._file = Path(scratch, DATABASE)
            for suffix in ("", "-wal", "-journal"):
                part = self.path.with_name(DATABASE + suffix)
                if part.exists():
                    shutil.copyfile(part, self._file.with_name(part.name))
        self._migrate(keep_copy=False)
        self._read_only = True

    def _migrate(self, keep_copy: bool) -> None:
        """Run each migration that is due in a transaction of its own, so that a failure changes nothing."""
        with self.connection() as db:
            while self._version(db) < len(MIGRATIONS):
                db.execute("BEGIN IMMEDIATE")
                # Another copy of the game may have migrated while this one waited for the lock.
                version = self._version(db)
                if version < len(MIGRATIONS):
                    if keep_copy and self._has_players(db):
                        self._keep_copy(version)
                    MIGRATIONS[version](db, self._sessions_in)
                    db.execute(f"PRAGMA user_version = {version + 1}")
                db.commit()
            db.execute("PRAGMA journal_mode = WAL")

    def _version(self, db: sqlite3.Connection) -> int:
        version: int = db.execute("PRAGMA user_version").fetchone()[0]
        if version > len(MIGRATIONS):
            raise newer_error(self.path)
        return version

    def _has_players(self, db: sqlite3.Connection) -> bool:
        has_table = db.execute("SELECT 1 FROM sqlite_master WHERE name = 'players'").fetchone()
        return bool(has_table and db.execute("SELECT 1 FROM players").fetchone())

    def _keep_copy(self, version: int) -> None:
        path = self.path.with_name(f"{DATABASE}.version-{version}")
        with new_file(path, replace=True) as draft:
            self.copy_to(draft)

    def copy_to(self, path: Path) -> None:
        """Copy the database as one transaction sees it, into a file that stands alone."""
        with self.connection() as db, closing(sqlite3.connect(path)) as copy:
            db.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
