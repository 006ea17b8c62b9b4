"""Which of an export's files an import takes, and moving them into the player's folder."""

import secrets
from contextlib import ExitStack
from pathlib import Path, PurePosixPath

from ...files import files_under, sync
from ..database.entries import Exclusion, read_entries, standings_after
from ..database.store import Store
from ..sessions.reading import EEG_PARTS, MEASURES, REMOVED, REPORT, removal_of
from ..sessions.record import RECORD
from .archives import Archive
from .manifest import Manifest

# A session only ever appends to these, so the longer file holds the shorter, which a backup caught in play.
_APPENDED = (".eeg", ".vmrk", ".tsv", ".jsonl")


def moved_sessions(store: Store, manifest: Manifest) -> set[str]:
    """The ids of the sessions that either computer has moved to another player."""
    with store.connection() as db:
        entries = read_entries(db, manifest.id, Exclusion)
    entries += [entry for entry in manifest.entries if isinstance(entry, Exclusion)]
    return {session for session, standing in standings_after(entries).items() if standing == "moved"}


def _players_files(archive: Archive, home: Path) -> list[PurePosixPath]:
    return [path for path in archive.members if path.parts[0] == home.name and len(path.parts) == 3]


def wanted(archive: Archive, home: Path, moved: set[str]) -> list[PurePosixPath]:
    """The export's files that are missing or shorter here, unless they were removed here on purpose."""
    found = []
    for path in _players_files(archive, home):
        here = home.parent / path
        removal = removal_of(here.parent)
        if path.parent.name in moved or path.name in (RECORD, REPORT):
            is_wanted = False
        elif path.name == REMOVED:
            is_wanted = not here.parent.exists() or bool(removal and removal.another_computer)
        elif here.exists():
            is_wanted = path.suffix in _APPENDED and archive.members[path].file_size > here.stat().st_size
        else:
            is_wanted = not (removal and removal.keeps_out(path.name))
        if is_wanted:
            found.append(path)
    return found


def count_removed_recordings(archive: Archive, home: Path) -> int:
    """How many of the export's EEG recordings were removed on this computer."""
    folders = [home / path.parent.name for path in _players_files(archive, home) if path.name == EEG_PARTS[0]]
    return sum(removal.keeps_out(EEG_PARTS[0]) for removal in map(removal_of, folders) if removal)


def move_in(unpacked: Path, home: Path, undo: ExitStack) -> None:
    """Move unpacked files into the player's folder. `undo` puts everything back as it was."""

    def put_aside(path: Path) -> None:
        if path.exists():
            undo.callback(path.replace(unpacked.with_name(secrets.token_hex(8))).replace, path)

    folders = sorted({path.parent for path in files_under(unpacked)})
    for folder in folders:
        goal = home / folder.name
        _mark_as_removed_elsewhere(folder, goal)
        arriving = [
            path for path in files_under(folder) if path.suffix != ".npz" or not (goal / path.name).exists()
        ]
        for parent in (home, goal):
            if not parent.exists():
                parent.mkdir()
                undo.callback(parent.rmdir)
        if any(path.suffix in _APPENDED and (goal / path.name).exists() for path in arriving):
            put_aside(goal / MEASURES)
        for path in arriving:
            put_aside(goal / path.name)
            undo.callback(path.replace(goal / path.name).unlink)
        if any(path.name == EEG_PARTS[0] for path in arriving):
            put_aside(goal / REMOVED)
    for folder in (*(home / folder.name for folder in folders), home, home.parent):
        sync(folder)


def _mark_as_removed_elsewhere(folder: Path, goal: Path) -> None:
    """Mark a removal as another computer's. It then explains missing files, but keeps none out."""
    if removal := removal_of(folder):
        has_log = (folder / "log.jsonl").exists() or (goal / "log.jsonl").exists()
        what = "eeg" if removal.what == "session" and has_log else removal.what
        marked = removal.model_copy(update={"what": what, "another_computer": True})
        (folder / REMOVED).write_text(marked.model_dump_json(), encoding="utf-8")
        sync(folder / REMOVED)
