"""Version 6: facts about a player are entries, and each session is one record, which its folder holds too.

The functions that turn old values into new ones also serve the reader of old players' exports.
"""

import hashlib
import json
import re
import secrets
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from math import inf
from pathlib import Path
from statistics import fmean
from typing import Any
from zipfile import BadZipFile

import numpy as np

Row = dict[str, Any]

# SQLite's own check of a file then also finds zeros in the middle of a long value.
_NEW_TABLES = """
CREATE TABLE computer_ids (id TEXT PRIMARY KEY);
CREATE TABLE entries (
    player TEXT NOT NULL, id TEXT NOT NULL, kind TEXT NOT NULL, body TEXT NOT NULL CHECK (json_valid(body)),
    PRIMARY KEY (player, id)
);
CREATE TABLE new_sessions (
    player TEXT NOT NULL, id TEXT NOT NULL, started TEXT NOT NULL,
    follows TEXT NOT NULL, ignores TEXT NOT NULL,
    profile TEXT NOT NULL, driver TEXT NOT NULL, origin TEXT NOT NULL, outcome TEXT, study TEXT, setup TEXT,
    played_s REAL NOT NULL, selections INTEGER NOT NULL, "right" INTEGER NOT NULL, bad_signal REAL,
    part TEXT, gauge TEXT, size REAL, record TEXT NOT NULL CHECK (json_valid(record)),
    PRIMARY KEY (player, id)
);
CREATE TABLE new_preferences (owner TEXT PRIMARY KEY, settings TEXT NOT NULL CHECK (json_valid(settings)));
ALTER TABLE players ADD COLUMN prescription TEXT;
ALTER TABLE players ADD COLUMN archived INTEGER NOT NULL DEFAULT 0;
UPDATE players SET archived = 1 WHERE id IN (SELECT player FROM archived)
"""
_REPLACE_OLD_TABLES = """
INSERT OR IGNORE INTO new_preferences SELECT * FROM preferences ORDER BY rowid;
UPDATE new_preferences SET settings = json_remove(settings, '$.photosensitive', '$.profile_assigned');
DROP TABLE preferences; DROP TABLE archived; DROP TABLE notes; DROP TABLE usual_focus;
DROP TABLE awards; DROP TABLE efforts; DROP TABLE runs; DROP TABLE sessions;
ALTER TABLE new_preferences RENAME TO preferences;
ALTER TABLE new_sessions RENAME TO sessions
"""
_SESSION_KEYS = ("id", "started", "profile", "driver", "origin", "outcome", "study", "setup", "played_s")
_AWARD_KEYS = ("kind", "key", "rank", "title")


def migrate(db: sqlite3.Connection, folder: Path) -> None:
    """Turn the old tables into entries and session records, and drop them."""
    for statement in _NEW_TABLES.split(";"):
        db.execute(statement)
    computer = secrets.token_hex(8)
    db.execute("INSERT INTO computer_ids VALUES (?)", (computer,))
    records: dict[str, Row] = {}
    for player in _select(db, "players"):
        for entry in _entries_of(db, player, computer, folder):
            row = (player["id"], entry["id"], entry["kind"], json.dumps(entry, ensure_ascii=False))
            db.execute("INSERT OR IGNORE INTO entries VALUES (?, ?, ?, ?)", row)
            if entry["kind"] == "prescription":
                db.execute("UPDATE players SET prescription = ? WHERE id = ?", (entry["id"], player["id"]))
        records |= {record["id"]: record for record in _records_of(db, player["id"])}
    for session in _select(db, "sessions"):
        if session["id"] in records:
            _store(db, session["player"], records[session["id"]])
    for statement in _REPLACE_OLD_TABLES.split(";"):
        db.execute(statement)


def _select(db: sqlite3.Connection, table: str, **equal: object) -> list[Row]:
    condition = " AND ".join(f"{column} = :{column}" for column in equal) or "true"
    found = db.execute(f"SELECT * FROM {table} WHERE {condition} ORDER BY rowid", equal)
    return [dict(zip([column[0] for column in found.description], row, strict=True)) for row in found]


def digest(*values: object) -> str:
    """A part of an id, which is the same on every computer that upgrades the same values."""
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:16]


def _entries_of(db: sqlite3.Connection, player: Row, computer: str, folder: Path) -> Iterator[Row]:
    stored = _select(db, "preferences", owner=player["id"])
    preferences = json.loads(stored[0]["settings"]) if stored else {}
    yield from answer_entries(preferences.get("photosensitive"))
    yield from map(note_entry, _select(db, "notes", player=player["id"]))
    for place in _select(db, "enrolments", player=player["id"]):
        yield {
            "kind": "allocation",
            "id": f"allocation-{digest(place)}",
            "computer": computer,
            "written": place["enrolled"],
            "about": place["study"],
            "arm": place["arm"],
            "place": place["place"],
        }
    reference = player["profile"]
    assigned_s = preferences.get("profile_assigned")
    # The default was stored for everyone who had played, although nobody had assigned it.
    if reference and (assigned_s or reference != "campaign"):
        prescriber = "" if _was_imported(folder / "profiles" / f"{reference}.toml", assigned_s) else computer
        entry = {"kind": "prescription", "id": f"prescription-{digest(reference, assigned_s)}"}
        yield entry | {"computer": computer, "prescriber": prescriber, "name": reference}


def _was_imported(profile: Path, assigned_s: float | None) -> bool:
    """Whether a profile came by import, which set its file's time to exactly that of the assignment."""
    with suppress(OSError):
        return abs(profile.stat().st_mtime - (assigned_s or 0)) < 1e-4
    return False


def answer_entries(answer: str | None, occasion: str = "") -> list[Row]:
    """The entries for a stored answer about seizures. A yes of another `occasion` is another yes."""
    yes = {"kind": "answer", "id": f"answer-yes{occasion}", "status": "yes"}
    if answer == "cleared":
        # This yes has an id of its own, so that its clearance lifts no other computer's yes.
        yes["id"] = "answer-yes-then-cleared"
        return [yes, {"kind": "answer", "id": "answer-cleared", "status": "cleared", "replaces": [yes["id"]]}]
    return {"yes": [yes], "no": [{"kind": "answer", "id": "answer-no", "status": "no"}]}.get(answer or "", [])


def note_entry(note: Mapping[str, Any]) -> Row:
    """The entry for a stored note. An edited one replaces the note as it was first written."""
    first = f"note-{note['uid']}"
    entry = {"kind": "note", "id": first, "about": first, "begun": note["written"], "text": note["text"]}
    if note.get("edited"):
        entry |= {"id": f"{first}-{digest(note['edited'])}", "replaces": [first]}
    return entry


def _records_of(db: sqlite3.Connection, player_id: str) -> list[Row]:
    sessions = _select(db, "sessions", player=player_id)
    awards = _select(db, "awards", player=player_id)
    for session in sessions:
        runs = _select(db, "runs", session=session["id"])
        session["runs"] = [(run, next(iter(_select(db, "efforts", run=run["id"])), None)) for run in runs]
        session["awards"] = [award for award in awards if award["session"] == session["id"]]
    baselines = {row["setup"]: row["usual"] for row in _select(db, "usual_focus", player=player_id)}
    return session_records(sessions, baselines)


def session_records(sessions: Sequence[Mapping[str, Any]], baselines: Mapping[str, float]) -> list[Row]:
    """The records of one player's sessions, each of which follows the one that was stored before it."""
    records: list[Row] = []
    for session in sessions:
        record = {"format": 1} | {key: session[key] for key in _SESSION_KEYS}
        record["follows"] = [earlier["id"] for earlier in records[-1:]]
        record["runs"] = [_run_record(run, effort or {}) for run, effort in session["runs"]]
        record["awards"] = [{key: award[key] for key in _AWARD_KEYS} for award in session["awards"]]
        records.append(record)
    for setup, baseline in baselines.items():
        if last := _last_with(setup, records):
            last.setdefault("usual_focus", {})[setup] = baseline
    return records


def _run_record(run: Mapping[str, Any], effort: Mapping[str, Any]) -> Row:
    """One run's record from its two old rows. JSON has no infinity, so that counts as not measured."""
    both = {key: value for key, value in {**run, **effort}.items() if value not in (None, inf, -inf)}
    record = {key: both[key] for key in both if key not in ("id", "session", "run")}
    return record | {key: bool(record[key]) for key in ("passed", "cleared") if key in record}


def _last_with(setup: str, records: Sequence[Row]) -> Row | None:
    """The last session with this set-up, or else the last with its origin."""
    same = [record for record in records if record.get("setup") == setup]
    alike = [record for record in records if setup.startswith(record["origin"])]
    return next(reversed(same or alike or records), None)


def _store(db: sqlite3.Connection, player_id: str, record: Row) -> None:
    training = [run for run in record["runs"] if run["stage"] == "training"]
    signals = [run["bad_signal"] for run in record["runs"] if "bad_signal" in run]
    rated = [run for run in training if "part" in run]
    component, filter_id = (rated[-1]["part"], rated[-1].get("gauge")) if rated else (None, None)
    alike = [run for run in rated if filter_id and (run["part"], run.get("gauge")) == (component, filter_id)]
    row = (
        *(player_id, record["id"], record["started"], json.dumps(record["follows"]), "[]"),
        *(record[key] for key in _SESSION_KEYS[2:]),
        sum(len(run["target"]) for run in training),
        sum(run["correct"] for run in training),
        fmean(signals) if signals else None,
        *(component, filter_id),
        fmean([run["size"] for run in alike], [run["targets"] for run in alike]) if alike else None,
        json.dumps(record, ensure_ascii=False),
    )
    db.execute(f"INSERT INTO new_sessions VALUES ({', '.join('?' * len(row))})", row)


def migrate_folders(db: sqlite3.Connection, folder: Path) -> None:
    """Give each finished session's folder its record, and put what was learned in files named by session."""
    for player in _select(db, "players"):
        own = folder / "players" / player["id"]
        sessions = _select(db, "sessions", player=player["id"])
        for session in sessions:
            path = own / session["id"] / "record.json"
            if session["outcome"] and path.parent.is_dir() and not path.exists():
                path.write_text(session["record"], encoding="utf-8")
        name_learned_files(own, sessions)
        store_baselines(own, [json.loads(session["record"]) for session in sessions])


def store_baselines(player_folder: Path, records: Sequence[Row]) -> None:
    """Write each baseline d′ in these records to a file of baselines, unless its set-up has one."""
    folder = player_folder / "baselines"
    for record in records:
        for setup, baseline in record.get("usual_focus", {}).items():
            if re.fullmatch(r"[\w-]+", setup) and not any(folder.glob(f"{setup}.*.npz")):
                folder.mkdir(parents=True, exist_ok=True)
                with (folder / ".draft").open("wb") as file:
                    np.savez(file, format=1, d_prime=float(baseline))
                (folder / ".draft").replace(folder / f"{setup}.{record['id']}.npz")


def name_learned_files(player_folder: Path, sessions: Sequence[Row]) -> None:
    """Rename each `SETUP.npz` to `SETUP.SESSION.npz`, after the last session that can have written it."""
    paths = [*player_folder.glob("decoders/*.npz"), *player_folder.glob("baselines/*.npz")]
    setups = {path: _setup_of(path) for path in paths if "." not in path.stem}
    # Of two files for one set-up, the one with version 1's name was in use.
    for path in sorted(setups, key=lambda path: setups[path] == path.stem):
        last = _last_with(setups[path], sessions)
        named = path.with_name(f"{setups[path]}.{last['id'] if last else 'unknown'}.npz")
        if not named.exists():
            path.rename(named)


def _setup_of(path: Path) -> str:
    """A file's set-up. In a decoder's name, version 1 told a rate of 128 from one of 128.0."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            described = json.loads(str(arrays["made_for"]))
        described["rate_hz"] = float(described["rate_hz"])
        text = json.dumps(described, sort_keys=True)
        return f"{described['origin']}-{hashlib.sha256(text.encode()).hexdigest()[:16]}"
    except (OSError, EOFError, ValueError, KeyError, TypeError, BadZipFile):
        return path.stem
