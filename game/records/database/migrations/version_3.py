"""Version 3: the amplitude of each run's response, and the amplitude filter that measured it."""

import sqlite3
from pathlib import Path

_COLUMNS = ("part TEXT", "gauge TEXT", "size REAL", "targets INTEGER")


def migrate(db: sqlite3.Connection, folder: Path) -> None:
    for column in _COLUMNS:
        db.execute(f"ALTER TABLE efforts ADD COLUMN {column}")
    db.execute("CREATE INDEX IF NOT EXISTS runs_by_session ON runs (session)")
