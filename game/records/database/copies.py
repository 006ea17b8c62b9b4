"""The automatic copies of the database, from which a repair takes names, entries and settings."""

import sqlite3
from contextlib import closing, suppress
from itertools import pairwise
from pathlib import Path

from ...errors import GameError
from ...files import new_file, storage_errors
from .connection import DATABASE, Database, check_soundness
from .migrations import MIGRATIONS

_LATEST_FIRST = (f"{DATABASE}.copy", f"{DATABASE}.copy-2", f"{DATABASE}.copy-3")


def automatic_copies(folder: Path) -> list[Path]:
    """The automatic copies that exist, latest first."""
    return [folder / name for name in _LATEST_FIRST if (folder / name).exists()]


def copies_before_upgrades(folder: Path) -> list[Path]:
    """The copies that migrations left, with the latest version first."""
    before = folder.glob(f"{DATABASE}.version-*[0-9]")
    return sorted(before, key=lambda path: (len(path.name), path.name), reverse=True)


def is_latest_copy_current(folder: Path, check: bool = False) -> bool:
    """Whether the latest copy has today's version, and with `check`, whether it is also sound.

    Only such a copy is sure to hold every entry.
    """
    if (path := folder / _LATEST_FIRST[0]).exists():
        with suppress(GameError), storage_errors(path), closing(sqlite3.connect(path)) as copy:
            if check:
                check_soundness(copy, path)
            return bool(copy.execute("PRAGMA user_version").fetchone()[0] == len(MIGRATIONS))
    return False


def drop_older_copies(folder: Path) -> None:
    """Delete all but the latest automatic copy, which also makes room on a full disk."""
    for name in _LATEST_FIRST[1:]:
        with suppress(OSError):
            (folder / name).unlink()


def renew_copies(database: Database) -> None:
    """Add a copy, and drop the oldest. A damaged database raises an error, and displaces no copy."""
    paths = [database.path.with_name(name) for name in _LATEST_FIRST]
    with new_file(paths[0], replace=True) as draft:
        database.copy_to(draft)
        for newer, older in reversed(list(pairwise(paths))):
            if newer.exists():
                newer.replace(older)
