"""Reads what is still readable in a database's file of any version, row by row."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ...errors import GameError
from ...files import NewerError, storage_errors
from .connection import DATABASE, Database, copy_with_log
from .drafts import draft_folder

# A table is given up after this many unreadable row numbers in a row. A page holds a few hundred at most.
_MOST_MISSES = 20_000


@contextmanager
def salvaged(file: Path, folder: Path) -> Iterator[Database | None]:
    """Yields a sound database of today's version with the file's readable rows, or None if it has no tables.

    The file is left as it is. An upgrade reads the sessions of this data `folder`.
    """
    with draft_folder(folder) as scratch:
        with storage_errors(scratch):
            copy_with_log(file, scratch / "source")
        try:
            _copy_rows(scratch / "source", scratch / DATABASE)
            database = Database(scratch, sessions_in=folder)
        except NewerError:
            raise
        except (GameError, sqlite3.Error, ValueError):
            database = None
        yield database


def _copy_rows(source_file: Path, goal_file: Path) -> None:
    with closing(sqlite3.connect(source_file)) as source, closing(sqlite3.connect(goal_file)) as goal, goal:
        # This lets SQLite read a file that is shorter than its header says.
        source.execute("PRAGMA writable_schema = ON")
        (version,) = source.execute("PRAGMA user_version").fetchone()
        goal.execute(f"PRAGMA user_version = {int(version)}")
        for table, statement in source.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'"):
            with suppress(sqlite3.OperationalError):
                goal.execute(statement)
                for row in _readable_rows(source, table):
                    goal.execute(f'INSERT OR IGNORE INTO "{table}" VALUES ({", ".join("?" * len(row))})', row)


def _readable_rows(db: sqlite3.Connection, table: str) -> Iterator[list[Any]]:
    last = 0
    misses = 0
    while misses < _MOST_MISSES:
        try:
            found = db.execute(
                f'SELECT rowid, * FROM "{table}" WHERE rowid >= ? ORDER BY rowid LIMIT 1', (last + 1,)
            ).fetchone()
        except sqlite3.DatabaseError:
            last += 1
            misses += 1
            continue
        if not found or found[0] <= last:
            return
        last, *row = found
        misses = 0
        yield row
