"""How much of the disk the sessions take, and removing those that a therapist no longer needs."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ....assets.language import _
from ...errors import EXPECTED_ERRORS, GameError
from ...files import files_under, new_file, storage_errors
from ..sessions.locks import is_running
from ..sessions.reading import EEG_PARTS, MEASURES, REMOVED, Removal, SessionFiles, removal_of
from ..sessions.record import RECORD, StoredSession
from .store import Store

_LEAST_FREE_BYTES = 10**9
_SESSIONS_IN_RESERVE = 20
_RECENT = 5


def bytes_in(folder: Path) -> int:
    """The total size of the files under a folder."""
    total = 0
    for path in files_under(folder):
        with suppress(OSError):
            total += path.stat().st_size
    return total


def free_bytes(store: Store) -> int:
    """The free space on the disk that holds the sessions."""
    players = store.folder / "players"
    with storage_errors(players):
        return shutil.disk_usage(players if players.exists() else store.folder).free


def size_text(count: int) -> str:
    """A number of bytes as text, in MB or GB."""
    return f"{count / 1e9:,.1f} GB" if count >= 10**9 else f"{count / 1e6:,.1f} MB"


def space_warning(store: Store) -> str | None:
    """A warning if under 1 GB is free, or too little for twenty more sessions like the latest."""
    largest = max((bytes_in(session.folder) for session in store.sessions()[:_RECENT]), default=0)
    free = free_bytes(store)
    if free >= max(_LEAST_FREE_BYTES, _SESSIONS_IN_RESERVE * largest):
        return None
    warning = _("The disk is nearly full: {free} are free. A therapist can remove old EEG to make room.")
    return warning.format(free=size_text(free))


def check_removable(sessions: Sequence[StoredSession]) -> None:
    """Raise a `GameError` if any of the sessions is running, or is a study's with a headset."""
    for session in sessions:
        if is_running(session.folder):
            raise GameError(_("The session {session} is still running.").format(session=session.folder.name))
        if session.study and session.origin == "headset":
            message = _("The session {session} belongs to the study {study}, whose analysis needs all of it.")
            raise GameError(message.format(session=session.folder.name, study=session.study))


def remove(session: StoredSession, only_eeg: bool) -> int:
    """Remove a session's files or only its EEG, and return the bytes freed. Its measures and record stay."""
    check_removable([session])
    folder = session.folder
    before = removal_of(folder)
    seconds = before.seconds if before else 0
    with suppress(*EXPECTED_ERRORS):
        seconds = SessionFiles(folder).seconds
    was_whole = not (before and before.what == "session")
    removal = Removal(what="eeg" if only_eeg and was_whole else "session", seconds=seconds)
    to_delete = [path for path in files_under(folder) if path.name not in (MEASURES, RECORD, REMOVED)]
    to_delete = [path for path in to_delete if path.name in EEG_PARTS or not only_eeg]
    with storage_errors(folder):
        freed = sum(path.stat().st_size for path in to_delete)
        # Files go before the mark is written, as a full disk has no room for it. The samples go first.
        for path in sorted(to_delete, key=lambda path: path.name != EEG_PARTS[0]):
            path.unlink()
    with new_file(folder / REMOVED, replace=True) as draft:
        draft.write_text(removal.model_dump_json(), encoding="utf-8")
    return freed
