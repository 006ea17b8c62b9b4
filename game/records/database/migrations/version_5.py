"""Version 5: notes have an id that is the same on every computer, and the time of their last edit."""

import hashlib
import sqlite3
from pathlib import Path


def note_id(written: str, text: str) -> str:
    """A note's id follows from the note as it was first written, so that an export without ids merges too."""
    return hashlib.sha256(f"{written}\n{text}".encode()).hexdigest()[:24]


def migrate(db: sqlite3.Connection, folder: Path) -> None:
    db.execute("ALTER TABLE notes ADD COLUMN uid TEXT")
    db.execute("ALTER TABLE notes ADD COLUMN edited REAL NOT NULL DEFAULT 0")
    for row, written, text in db.execute("SELECT id, written, text FROM notes").fetchall():
        db.execute("UPDATE notes SET uid = ? WHERE id = ?", (note_id(written, text), row))
