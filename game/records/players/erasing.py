"""Erases a player for good."""

import glob
import re
import secrets
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from ....assets.language import _
from ....drivers.textfile import read_text
from ...errors import EXPECTED_ERRORS, GameError
from ...files import profiles_folder, storage_errors
from ..database.connection import DATABASE
from ..database.copies import automatic_copies, copies_before_upgrades, drop_older_copies
from ..database.drafts import ERASED, leftovers, sweep
from ..database.store import Player, Store
from ..sessions.locks import is_running
from .profile_files import own_file


def erase(store: Store, player: Player) -> list[Path]:
    """Erase a player, and return the places beside the data that may still hold them.

    Their folder is renamed first. Windows refuses that while a file in it is open, and then all stays.
    """
    if any(is_running(session.folder) for session in store.sessions(player)):
        message = _("{name} is playing in another copy of the game. End that session first.")
        raise GameError(message.format(name=player.name))
    profiles = _profiles_about(store, player)
    folder = store.player_folder(player)
    to_delete = folder.with_name(f"{ERASED}{secrets.token_hex(4)}")
    drop_older_copies(store.folder)
    with store.connection() as db:
        db.execute("BEGIN IMMEDIATE")
        _delete_rows(db, player)
        _rename(folder, to_delete)
        try:
            db.commit()
        except sqlite3.Error:
            _rename(to_delete, folder)
            raise
        db.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    copies = [*automatic_copies(store.folder), *copies_before_upgrades(store.folder)]
    unscrubbed = [copy for copy in copies if not _scrub(copy, player)]
    sweep(store.folder, at_once=True)
    return [*unscrubbed, *leftovers(store.folder), *_set_aside_with(store.folder, player), *profiles]


def _profiles_about(store: Store, player: Player) -> list[Path]:
    """The profiles' files that this player alone has, or that hold a word of their name.

    They are a therapist's own work, which others may need, so they are named and not deleted.
    """
    own = own_file(player.profile)
    shared = {own_file(other) for other in {each.profile for each in store.players() if each.id != player.id}}
    files = {path for path in profiles_folder().glob("*") if path.is_file()} | set(filter(None, [own]))
    is_own_alone = own and own not in shared and own.parent == profiles_folder()
    return sorted(path for path in files if (path == own and is_own_alone) or _mentions(path, player.name))


def _mentions(profile: Path, name: str) -> bool:
    """Whether a file's name, or its text outside comments, holds a word of this name.

    In a script that puts no spaces between words, any occurrence counts.
    """
    text = profile.name
    with suppress(*EXPECTED_ERRORS):
        text += "\n" + re.sub(r"(?m)^\s*#.*", "", read_text(profile, limit_mb=1))
    words = [word for word in re.findall(r"[^\W\d_]+", name) if len(word) > 1 or not word.isascii()]
    return any(re.search(rf"(?<![a-z]){re.escape(word)}s?(?![a-z])", text, re.IGNORECASE) for word in words)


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
        **dict.fromkeys(
            ("awards", "usual_focus", "sessions", "notes", "archived", "entries"), "player = :id"
        ),
        "preferences": "owner = :id",
        "players": "id = :id",
    }
    tables = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
    if "enrolments" in tables:
        db.execute("UPDATE enrolments SET player = NULL WHERE player = ?", (player.id,))
    for table, condition in conditions.items():
        if table in tables:
            db.execute(f"DELETE FROM {table} WHERE {condition}", {"id": player.id})
