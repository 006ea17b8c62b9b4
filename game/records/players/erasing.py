"""Erases a player for good."""

import glob
import secrets
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from ....assets.language import _
from ...errors import GameError
from ...files import storage_errors
from ..database.connection import DATABASE, copies_in
from ..database.recovery import ERASED, is_running
from ..database.store import Player, Store


def erase(store: Store, player: Player) -> list[Path]:
    """Erase a player, and return the places beside the data that may still hold them.

    Their folder is renamed first. Windows refuses that while a file in it is open, and then all stays.
    """
    if any(is_running(session.folder) for session in store.sessions(player)):
        message = _("{name} is playing in another copy of the game. End that session first.")
        raise GameError(message.format(name=player.name))
    folder = store.player_folder(player)
    doomed = folder.with_name(f"{ERASED}{secrets.token_hex(4)}")
    with store.connection() as db:
        db.execute("BEGIN IMMEDIATE")
        _delete_rows(db, player)
        _rename(folder, doomed)
        try:
            db.commit()
        except sqlite3.Error:
            _rename(doomed, folder)
            raise
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    left = [copy for copy in copies_in(store.folder) if not _scrub(copy, player)]
    shutil.rmtree(doomed, ignore_errors=True)
    return [*left, *([doomed] if doomed.exists() else []), *_set_aside_with(store.folder, player)]


def _rename(folder: Path, new: Path) -> None:
    try:
        if folder.exists():
            folder.rename(new)
    except OSError as error:
        message = _("Nothing was erased: {cause}. Close any program that has a file open in {folder}.")
        raise GameError(message.format(cause=error.strerror, folder=folder)) from error


def _scrub(path: Path, player: Player) -> bool:
    """Take a player out of a copy of the database, and say whether that worked."""
    with suppress(GameError), storage_errors(path), closing(sqlite3.connect(path)) as copy:
        with copy:
            copy.execute("PRAGMA secure_delete = ON")
            _delete_rows(copy, player)
        return True
    return False


def _set_aside_with(folder: Path, player: Player) -> list[Path]:
    """The folders that a restore moved aside, and databases that a repair did, if they name the player."""

    def names_player(path: Path) -> bool:
        with suppress(OSError):
            return player.id.encode() in path.read_bytes()
        return False

    real = folder.resolve()
    moved = sorted(real.parent.glob(f"{glob.escape(real.name)}.before-*"))
    found = [
        aside
        for aside in moved
        if (aside / "players" / player.id).exists() or any(map(names_player, aside.glob(f"{DATABASE}*")))
    ]
    return found + sorted(filter(names_player, folder.glob(f"{DATABASE}*.damaged-*")))


def _delete_rows(db: sqlite3.Connection, player: Player) -> None:
    """Delete all that a database of any version holds about a player. Their place in a study stays taken."""
    sessions = "SELECT id FROM sessions WHERE player = :id"
    conditions = {
        "efforts": f"run IN (SELECT id FROM runs WHERE session IN ({sessions}))",
        "runs": f"session IN ({sessions})",
        **dict.fromkeys(("awards", "usual_focus", "sessions", "notes", "archived"), "player = :id"),
        "preferences": "owner = :id",
        "players": "id = :id",
    }
    tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
    if "enrolments" in tables:
        db.execute("UPDATE enrolments SET player = NULL WHERE player = ?", (player.id,))
    for table, condition in conditions.items():
        if table in tables:
            db.execute(f"DELETE FROM {table} WHERE {condition}", {"id": player.id})
