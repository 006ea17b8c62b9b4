"""Rebuilds a lost or damaged database from its automatic copy and from the sessions' folders."""

import secrets
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from ....assets.language import _
from ...errors import GameError
from ...files import NewerError, OnProgress, StorageError, storage_errors
from ..sessions.rebuilding import rebuild
from .connection import DATABASE, copies_in
from .recovery import LOCK, is_corruption, is_running, recover
from .rows import PlayerRows, merge, rows_of
from .store import Store

# What belongs to no one player. A row that the database has stays.
_SHARED_TABLES = ("headsets", "studies", "enrolments")


@dataclass
class Repair:
    """The `players` and `sessions` that came back, the `copy` that was used, and what was `set_aside`."""

    players: int = 0
    sessions: int = 0
    copy: Path | None = None
    set_aside: Path | None = None
    remarks: list[str] = field(default_factory=list)


def repair(folder: Path, progress: OnProgress) -> Repair:
    """Add what the database lacks. Nothing is deleted, and a sound data folder stays as it is."""
    if any(is_running(lock.parent) for lock in folder.glob(f"players/*/*/{LOCK}")):
        raise GameError(_("A session is running. End it before you repair the data."))
    done = Repair()
    if not _is_sound(folder):
        done.set_aside = _set_aside(folder)
    store = Store(folder)
    players, sessions = len(store.players()), len(store.sessions())
    if not players or store.unknown_players():
        done.copy = next((copy for copy in copies_in(folder) if _take_in(copy, store)), None)
    folders = [
        player for player in sorted(folder.glob("players/[!.]*")) if any(player.glob("*/session.json"))
    ]
    for number, player in enumerate(folders):
        progress(number / len(folders))
        _take_in_sessions(store, player, done.remarks)
    recover(store)
    store.keep_copy()
    done.players = len(store.players()) - players
    done.sessions = len(store.sessions()) - sessions
    return done


def _is_sound(folder: Path) -> bool:
    try:
        with Store(folder).connection() as db:
            return bool(db.execute("PRAGMA integrity_check").fetchone()[0] == "ok")
    except StorageError as error:
        if is_corruption(error):
            return False
        raise


def _set_aside(folder: Path) -> Path:
    suffix = f".damaged-{secrets.token_hex(3)}"
    with storage_errors(folder):
        for part in (DATABASE, f"{DATABASE}-wal", f"{DATABASE}-shm", f"{DATABASE}-journal"):
            if (folder / part).exists():
                (folder / part).rename(folder / (part + suffix))
    return folder / (DATABASE + suffix)


def _take_in(copy: Path, store: Store) -> bool:
    """Merge a copy of any version into the database, and say whether it could be read."""
    with TemporaryDirectory() as scratch:
        try:
            with storage_errors(copy):
                shutil.copyfile(copy, Path(scratch, DATABASE))
            old = Store.upgraded(Path(scratch), store.folder)
            players = [rows_of(old, player.id) for player in old.players()]
            with old.connection() as db:
                shared = {table: db.execute(f"SELECT * FROM {table}").fetchall() for table in _SHARED_TABLES}
                shared["preferences"] = db.execute("SELECT * FROM preferences").fetchall()
        except NewerError:
            raise
        except (GameError, ValueError):
            return False
    with store.connection() as db:
        for rows in players:
            merge(db, rows)
        for table, found in shared.items():
            for row in found:
                db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(row))})", row)
    return bool(players)


def _take_in_sessions(store: Store, folder: Path, remarks: list[str]) -> None:
    if folder.name in {player.id for player in store.players()}:
        rows = rows_of(store, folder.name)
    else:
        rows = PlayerRows(id=folder.name, name=_("Player {id}").format(id=folder.name[:12]))
        remarks.append(_("No copy knew the name of {name}. Please rename them.").format(name=rows.name))
    known = {session.id for session in rows.sessions}
    lacking = [facts.parent for facts in folder.glob("*/session.json") if facts.parent.name not in known]
    rows.sessions = rebuild(lacking, rows.sessions, remarks)
    if rows.sessions and not rows.profile:
        rows.profile = rows.sessions[-1].profile
    with store.connection() as db:
        merge(db, rows)
