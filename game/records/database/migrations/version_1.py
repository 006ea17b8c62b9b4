"""Version 1: players, sessions, runs, preferences and studies."""

import sqlite3
from pathlib import Path

_TABLES = """
CREATE TABLE IF NOT EXISTS players (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, name_key TEXT NOT NULL UNIQUE,
    profile TEXT, driver TEXT, driver_settings TEXT NOT NULL DEFAULT '{}'
);
CREATE TABLE IF NOT EXISTS sessions (
    id TEXT PRIMARY KEY, player TEXT NOT NULL REFERENCES players, started TEXT NOT NULL,
    profile TEXT NOT NULL, driver TEXT NOT NULL, origin TEXT NOT NULL, outcome TEXT
);
CREATE TABLE IF NOT EXISTS runs (
    id INTEGER PRIMARY KEY, session TEXT NOT NULL REFERENCES sessions,
    stage TEXT NOT NULL, stage_name TEXT NOT NULL, target TEXT NOT NULL, spelled TEXT NOT NULL,
    repetitions INTEGER NOT NULL, correct INTEGER NOT NULL, passed INTEGER, next_repetitions INTEGER
);
CREATE INDEX IF NOT EXISTS runs_by_session ON runs (session);
CREATE TABLE IF NOT EXISTS efforts (
    run INTEGER PRIMARY KEY REFERENCES runs, seconds REAL NOT NULL, decoder TEXT NOT NULL,
    stars INTEGER, focus REAL, usual REAL, separation REAL, bad_signal REAL NOT NULL
);
CREATE TABLE IF NOT EXISTS preferences (owner TEXT PRIMARY KEY, settings TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS archived (player TEXT PRIMARY KEY REFERENCES players);
CREATE TABLE IF NOT EXISTS notes (
    id INTEGER PRIMARY KEY, player TEXT NOT NULL REFERENCES players, written TEXT NOT NULL, text TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS headsets (driver TEXT PRIMARY KEY, settings TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS studies (name TEXT PRIMARY KEY, design TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS enrolments (
    study TEXT NOT NULL REFERENCES studies, place INTEGER NOT NULL, player TEXT REFERENCES players,
    arm TEXT NOT NULL, enrolled TEXT NOT NULL, PRIMARY KEY (study, place), UNIQUE (study, player)
);
"""


def migrate(db: sqlite3.Connection, folder: Path) -> None:
    """Create any of version 1's tables that are missing."""
    for statement in _TABLES.split(";"):
        db.execute(statement)
