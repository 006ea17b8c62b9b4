"""The SQLite file: connections to it, and bringing it up to this version."""

import atexit
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ....assets.language import _
from ...files import DamagedError, new_file, newer_error, storage_errors
from .migrations import FOLDER_MIGRATIONS, MIGRATIONS

DATABASE = "mindspell.sqlite"
_WAIT_S = 10
_NO_ROOM_FOR_INDEX = ("SQLITE_IOERR_SHM", "SQLITE_FULL")


def check_soundness(db: sqlite3.Connection, path: Path) -> None:
    """Raise a `DamagedError` unless every page, index and JSON value of a database can be read."""
    with storage_errors(path):
        (verdict,) = db.execute("PRAGMA integrity_check(1)").fetchone()
    if verdict != "ok":
        raise DamagedError(_("{path} is damaged.").format(path=path))


class Database:
    """A data folder's database. Each use is its own connection and transaction, so any thread may make one.

    It keeps a write-ahead log, so that no reader holds up a writer. A folder that cannot be written, or that
    is opened `read_only`, is left as it is: a passing copy of its database is read in its place.
    """

    def __init__(self, folder: Path, read_only: bool = False, sessions_in: Path | None = None) -> None:
        """Open and migrate it. With `sessions_in`, migrations only read the sessions, from that folder."""
        self._sessions_in = sessions_in or folder
        self.wait_s: float = _WAIT_S
        self.path = folder / DATABASE
        self._file = self.path
        self.is_read_only = False
        with storage_errors(folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if self.path.exists() and (read_only or not self._is_writable()):
            self._read_from_a_copy()
        else:
            self._migrate(owns_folder=sessions_in is None)

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        """Yields a new connection, whose transaction is committed at the end unless there is an error."""
        with storage_errors(self.path), closing(self._connect()) as db, db:
            # What is erased or renamed is overwritten, so that it does not linger in the file.
            db.execute("PRAGMA secure_delete = ON")
            # On macOS, a plain sync leaves the data in the drive's cache.
            db.execute("PRAGMA fullfsync = ON")
            if self.is_read_only:
                db.execute("PRAGMA query_only = ON")
            yield db

    def _connect(self) -> sqlite3.Connection:
        """Connect, also on a full disk. The log's index then lies in memory, and others have to wait."""
        db = sqlite3.connect(self._file, timeout=self.wait_s)
        try:
            db.execute("PRAGMA user_version")
        except sqlite3.Error as error:
            db.close()
            if not error.sqlite_errorname.startswith(_NO_ROOM_FOR_INDEX):
                raise
            db = sqlite3.connect(self._file, timeout=self.wait_s)
            db.execute("PRAGMA locking_mode = EXCLUSIVE")
        return db

    def copy_to(self, path: Path) -> None:
        """Copy the database as one transaction sees it, into a file that stands alone, and check the copy."""
        with self.connection() as db, closing(sqlite3.connect(path)) as copy:
            db.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
            check_soundness(copy, self.path)

    def check(self) -> None:
        """Raise a `DamagedError` if any part of the database cannot be read."""
        with self.connection() as db:
            check_soundness(db, self.path)

    def _is_writable(self) -> bool:
        return os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK)

    def _read_from_a_copy(self) -> None:
        with storage_errors(self.path):
            scratch = tempfile.mkdtemp(prefix="mindspell-")
            atexit.register(shutil.rmtree, scratch, ignore_errors=True)
            self._file = Path(scratch, DATABASE)
            copy_with_log(self.path, self._file)
        self._migrate(owns_folder=False)
        self.is_read_only = True

    def _migrate(self, owns_folder: bool) -> None:
        """Run each migration that is due in a transaction of its own, so that a failure changes no row."""
        with self.connection() as db:
            while self._version(db) < len(MIGRATIONS):
                db.execute("BEGIN IMMEDIATE")
                # Another copy of the game may have migrated while this one waited for the lock.
                version = self._version(db)
                if version < len(MIGRATIONS):
                    if owns_folder and self._has_players(db):
                        self._keep_copy(version)
                    MIGRATIONS[version](db, self._sessions_in)
                    if owns_folder and version + 1 in FOLDER_MIGRATIONS:
                        FOLDER_MIGRATIONS[version + 1](db, self._sessions_in)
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
        with new_file(self.path.with_name(f"{DATABASE}.version-{version}"), replace=True) as draft:
            self.copy_to(draft)


def copy_with_log(database: Path, copy: Path) -> None:
    """Copy a database's file with any log that belongs to it, without opening either."""
    for suffix in ("", "-wal", "-journal"):
        part = database.with_name(database.name + suffix)
        if part.exists():
            shutil.copyfile(part, copy.with_name(copy.name + suffix))
