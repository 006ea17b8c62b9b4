"""Version 4: each training run's game, its tier and ending, and the challenge that follows it."""

import sqlite3
from pathlib import Path

_COLUMNS = ("game TEXT", "tier INTEGER", "ending TEXT", "next_challenge INTEGER")


def migrate(db: sqlite3.Connection, folder: Path) -> None:
    for column in _COLUMNS:
        db.execute(f"ALTER TABLE runs ADD COLUMN {column}")
