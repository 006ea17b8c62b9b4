"""Version 2: progress by id, stored awards, the baseline d′ by set-up, and each session's time played.

Version 1 worked all progress out afresh from the profile's file. It is worked out here once more, under each
form that the profile is known to have had, so that whatever a player has ever seen lit is theirs.
"""

import json
import sqlite3
import uuid
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path

from .....decoding.settings import DecoderSettings
from .....drivers import StreamInfo
from ....errors import EXPECTED_ERRORS
from ....profiles.loading import load_profile
from ....profiles.lookup import built_in
from ....rules.schema.profile import Profile
from ...sessions.earlier_progress import EarlierAward, EarlierJourney, badges, level_awards
from ...sessions.reading import SessionFiles
from ...sessions.setups import Setup
from . import version_1

_CHANGES = """
ALTER TABLE sessions ADD COLUMN study TEXT;
ALTER TABLE sessions ADD COLUMN setup TEXT;
ALTER TABLE sessions ADD COLUMN played_s REAL NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN stage_id TEXT;
ALTER TABLE runs ADD COLUMN fingerprint TEXT;
ALTER TABLE runs ADD COLUMN cleared INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN steps_back_to TEXT;
CREATE TABLE awards (
    id TEXT PRIMARY KEY, player TEXT NOT NULL REFERENCES players, origin TEXT NOT NULL,
    kind TEXT NOT NULL, key TEXT NOT NULL, rank INTEGER NOT NULL, title TEXT NOT NULL,
    session TEXT NOT NULL REFERENCES sessions
);
CREATE INDEX awards_by_player ON awards (player);
CREATE TABLE usual_focus (
    player TEXT NOT NULL REFERENCES players, setup TEXT NOT NULL, usual REAL NOT NULL,
    PRIMARY KEY (player, setup)
);
UPDATE runs SET stage_id = stage_name WHERE stage = 'training';
UPDATE sessions SET played_s = (
    SELECT total(seconds) FROM efforts JOIN runs ON run = runs.id WHERE session = sessions.id
)
"""
_AWARDS = uuid.UUID("6f1d0c9e-52b7-4c0a-9a55-0d3b7c1e8a42")
_DAMAGE = (*EXPECTED_ERRORS, OSError, ValueError, KeyError, TypeError)


@dataclass(frozen=True)
class _Session:
    """A session, and the profile as it was played, if its folder still tells."""

    id: str
    player: str
    profile: Profile | None


@dataclass(frozen=True)
class _Run:
    id: int
    session: str
    name: str
    passed: bool
    stars: int | None
    amplitude_ratio: float | None
    day: date


def migrate(db: sqlite3.Connection, folder: Path) -> None:
    """Add version 2's columns and tables, and fill them from the sessions' folders."""
    # Version 1 made any missing table at each start, so a database may lack some.
    version_1.migrate(db, folder)
    for statement in _CHANGES.split(";"):
        db.execute(statement)
    _forget_first_answer(db)
    journeys: dict[tuple[str, str, str], list[_Session]] = defaultdict(list)
    rows = db.execute("SELECT id, player, origin, profile FROM sessions ORDER BY rowid").fetchall()
    for session_id, player, origin, profile_name in rows:
        session = _read_session(db, folder / "players" / player / session_id)
        if not (session.profile and session.profile.study):
            journeys[player, origin, profile_name].append(session)
    for (player, origin, profile_name), sessions in journeys.items():
        _store_journey(db, origin, sessions, _profile_today(db, folder, player, profile_name, sessions))


def _forget_first_answer(db: sqlite3.Connection) -> None:
    """Have the first player who answered about seizures asked again, unless they may not play anyway.

    Version 1 asked before it knew who was playing, and gave that answer to whoever was picked first.
    """
    first = db.execute(
        "SELECT owner, json_extract(settings, '$.photosensitive') AS answer FROM preferences "
        "WHERE answer IS NOT NULL ORDER BY rowid"
    ).fetchone()
    if first and first[1] != "yes":
        db.execute(
            "UPDATE preferences SET settings = json_remove(settings, '$.photosensitive') WHERE owner = ?",
            (first[0],),
        )


def _read_session(db: sqlite3.Connection, folder: Path) -> _Session:
    """Fill in what only a session's folder knows. One that is missing or damaged keeps its runs."""
    session = _Session(folder.name, folder.parent.name, None)
    with suppress(*_DAMAGE):
        files = SessionFiles(folder)
        session = replace(session, profile=files.profile)
        db.execute("UPDATE sessions SET study = ? WHERE id = ?", (files.facts.get("study"), session.id))
        _store_setups(db, session, files)
    return session


def _store_setups(db: sqlite3.Connection, session: _Session, files: SessionFiles) -> None:
    facts = files.facts
    info = StreamInfo(files.channels, files.rate_hz, facts["reference"])
    setups = {}
    for path in files.folder.glob("decoder-*.json"):
        settings = DecoderSettings(**json.loads(path.read_text(encoding="utf-8"))["settings"])
        mode = files.profile.first_mode
        setups[settings.name] = Setup(
            facts["driver"], facts["origin"], info, settings, mode, facts.get("delay_s", 0)
        )
    if main := setups.get(files.profile.decoder.name) or setups.get("peak"):
        db.execute("UPDATE sessions SET setup = ? WHERE id = ?", (main.id, session.id))
    baselines = db.execute(
        "SELECT decoder, usual FROM efforts JOIN runs ON run = runs.id "
        "WHERE session = ? AND stage = 'training' AND usual IS NOT NULL ORDER BY run",
        (session.id,),
    )
    for decoder, baseline in dict(baselines).items():
        if decoder in setups and not files.profile.study:
            db.execute(
                "REPLACE INTO usual_focus VALUES (?, ?, ?)", (session.player, setups[decoder].id, baseline)
            )


def _profile_today(
    db: sqlite3.Connection, folder: Path, player: str, name: str, sessions: list[_Session]
) -> Profile | None:
    """The profile as its file is now. A built-in one changes with the game, so it is a last resort."""
    assigned = db.execute("SELECT profile FROM players WHERE id = ?", (player,)).fetchone()
    references = [str(folder / "profiles" / f"{name}.toml")]
    if assigned and assigned[0] and Path(assigned[0]).is_absolute() and Path(assigned[0]).stem == name:
        references.insert(0, assigned[0])
    if name in built_in("profile") and not any(session.profile for session in sessions):
        references.append(name)
    for reference in references:
        with suppress(*_DAMAGE):
            return load_profile(reference).profile
    return None


def _store_journey(
    db: sqlite3.Connection, origin: str, sessions: list[_Session], today: Profile | None
) -> None:
    """Store the facts and awards of one player's runs under one profile's name."""
    runs: list[_Run] = []
    forms: list[tuple[Profile, int]] = []
    for session in sessions:
        runs += _training_runs(db, session.id)
        if session.profile:
            if forms and forms[-1][0] == session.profile:
                forms.pop()
            forms.append((session.profile, len(runs)))
    if today and not today.study:
        forms.append((today, len(runs)))
    player = sessions[0].player
    for profile, count in forms:
        _replay(db, player, origin, profile, runs[:count])
    so_far = []
    for run in runs:
        so_far.append((run.stars, run.amplitude_ratio, run.day))
        awards = level_awards(run.name, run.name, run.stars, cleared=False) + badges(so_far)
        _store_awards(db, player, origin, run.session, awards)


def _training_runs(db: sqlite3.Connection, session: str) -> list[_Run]:
    rows = db.execute(
        "SELECT runs.id, stage_name, passed, stars, focus, started "
        "FROM runs JOIN sessions ON session = sessions.id LEFT JOIN efforts ON run = runs.id "
        "WHERE session = ? AND stage = 'training' ORDER BY runs.id",
        (session,),
    )
    return [
        _Run(run_id, session, name, bool(passed), stars, ratio, datetime.fromisoformat(started).date())
        for run_id, name, passed, stars, ratio, started in rows
    ]


def _replay(db: sqlite3.Connection, player: str, origin: str, profile: Profile, runs: list[_Run]) -> None:
    """Play the runs' results through one form of the profile. What any form cleared stays cleared."""
    journey = EarlierJourney(profile)
    so_far = []
    for run in runs:
        if outcome := journey.outcome(run.name, run.passed):
            journey.add(outcome, run.passed)
            so_far.append((run.stars, run.amplitude_ratio, run.day))
            db.execute(
                "UPDATE runs SET stage_id = ?, fingerprint = ?, cleared = cleared OR ?, steps_back_to = ? "
                "WHERE id = ?",
                (*outcome, run.id),
            )
            awards = level_awards(outcome.stage_id, run.name, run.stars, outcome.cleared)
            if run.passed or run.stars:
                _store_awards(
                    db, player, origin, run.session, awards + badges(so_far) + journey.world_badges()
                )


def _store_awards(
    db: sqlite3.Connection, player: str, origin: str, session: str, awards: list[EarlierAward]
) -> None:
    for award in awards:
        row = (player, origin, *award, session)
        award_id = uuid.uuid5(_AWARDS, json.dumps(row[:5])).hex
        db.execute("INSERT OR IGNORE INTO awards VALUES (?, ?, ?, ?, ?, ?, ?, ?)", (award_id, *row))
