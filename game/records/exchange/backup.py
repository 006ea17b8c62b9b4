"""Backs the whole data folder up to one zip file, and restores it."""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ....assets.language import _
from ...errors import EXPECTED_ERRORS, GameError
from ...files import (
    DamagedError,
    NewerError,
    OnProgress,
    files_under,
    newer_error,
    storage_errors,
    sync,
    sync_all,
)
from ..database.connection import DATABASE, Database
from ..database.copies import automatic_copies
from ..database.drafts import draft_folder
from ..database.entries import forget_old_wordings
from ..database.repair import add_rows, repair
from ..database.salvage import salvaged
from ..database.store import Store, take_new_computer_id
from ..players.prescription import Prescriptions
from ..sessions.locks import is_anyone_playing
from .archives import add_files, new_archive, open_archive

BACKUP_FORMAT = 1
_MANIFEST = "mindspell-backup.json"


@dataclass(frozen=True)
class Restored:
    """A restore's result: where the earlier data was moved `aside`, and `remarks` on the backup's faults."""

    aside: Path | None
    remarks: list[str]


def back_up(store: Store, file: Path, progress: OnProgress) -> None:
    """Write a backup, unless the database is damaged. Another copy of the game may go on playing."""
    places = (store.folder, store.folder / "players")
    if any(file.resolve().is_relative_to(place.resolve()) for place in places):
        raise GameError(_("A backup must lie outside the data folder, {folder}.").format(folder=store.folder))
    if (link := store.folder / "players").is_symlink() and not link.exists():
        raise GameError(_("{link} leads to a disk that is not there. Connect it first.").format(link=link))
    _record_profiles(store, progress)
    with new_archive(file) as archive:
        archive.writestr(_MANIFEST, json.dumps({"format": BACKUP_FORMAT}))
        with draft_folder(file.parent) as scratch:
            store.database.copy_to(scratch / DATABASE)
            archive.write(scratch / DATABASE, DATABASE)
        others = [path for path in files_under(store.folder) if not path.name.startswith(DATABASE)]
        add_files(archive, store.folder, others, progress)


def _record_profiles(store: Store, progress: OnProgress) -> None:
    """Have the database hold each player's profile as it is now, also one that lies outside the folder."""
    for player in store.players():
        progress(0)
        Prescriptions(store, player).reconcile()


def restore(file: Path, folder: Path, replace: bool, progress: OnProgress = lambda done: None) -> Restored:
    """Restore a backup, which is checked before anything is touched. Newer entries stay, except notes."""
    folder = folder.resolve()
    with storage_errors(folder):
        in_use = folder.exists() and any(folder.iterdir())
        if in_use and not replace:
            message = _(
                "{folder} holds data. With --replace it is moved aside, and the backup takes its place."
            )
            raise GameError(message.format(folder=folder))
        if is_anyone_playing(folder):
            raise GameError(_("A session is running. End it before you restore a backup."))
        aside = folder.with_name(
            f"{folder.name}.before-{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(2)}"
        )
        with draft_folder(folder.parent, folder.name) as draft:
            _unpack(file, draft, progress)
            remarks = _make_sound(draft, file)
            if (folder / DATABASE).exists():
                with suppress(*EXPECTED_ERRORS):
                    _record_profiles(Store(folder), progress)
            _carry_entries_over(folder, Store(draft))
            sync_all(draft)
            if folder.exists() and not in_use:
                folder.rmdir()
            _swap(folder, draft, aside)
    store = Store(folder)
    for player in store.players():
        prescriptions = Prescriptions(store, player)
        with suppress(*EXPECTED_ERRORS):
            prescriptions.replace_missing_file()
        prescriptions.reconcile()
    return Restored(aside if in_use else None, remarks)


def _make_sound(draft: Path, file: Path) -> list[str]:
    """Upgrade the backup's database, or repair it. Earlier releases backed up a damaged one unawares."""
    try:
        Store(draft).database.check()
    except NewerError as error:
        raise newer_error(file) from error
    except DamagedError as error:
        done = repair(draft, lambda share: None)
        if not done.players:
            raise GameError(
                _("{file} is not a Mindspell backup, or it is damaged.").format(file=file)
            ) from error
        return [_("The backup's database was damaged, and has been repaired."), *done.remarks]
    return []


def _carry_entries_over(folder: Path, restored: Store) -> None:
    """Copy the present entries about the backup's players into it, so that no safety entry is lost."""
    with restored.connection() as db:
        ids = [player_id for (player_id,) in db.execute("SELECT id FROM players")]
        for file in (*folder.glob(DATABASE), *automatic_copies(folder)):
            with suppress(NewerError), salvaged(file, folder) as present:
                if present and _has_any(present, ids):
                    add_rows(present, db, "computer_ids")
                    add_rows(present, db, "studies")
                    add_rows(present, db, "enrolments")
                    add_rows(present, db, "entries", "kind != 'note'")
        db.execute("DELETE FROM entries WHERE player NOT IN (SELECT id FROM players)")
        for player_id in ids:
            forget_old_wordings(db, player_id)
        take_new_computer_id(db)


def _has_any(database: Database, player_ids: list[str]) -> bool:
    with database.connection() as db:
        return any(player_id in player_ids for (player_id,) in db.execute("SELECT player FROM entries"))


def _swap(folder: Path, draft: Path, aside: Path) -> None:
    """Put the draft in the folder's place. If that fails, what was there comes back."""
    try:
        if folder.exists():
            folder.rename(aside)
        draft.rename(folder)
    finally:
        if aside.exists() and not folder.exists():
            aside.rename(folder)
        sync(folder.parent)


def _unpack(file: Path, draft: Path, progress: OnProgress) -> None:
    with open_archive(file, [_MANIFEST], _("{file} is not a Mindspell backup, or it is damaged.")) as archive:
        if json.loads(archive.read(_MANIFEST))["format"] > BACKUP_FORMAT:
            raise newer_error(file)
        if not archive.has(DATABASE):
            raise KeyError(DATABASE)
        archive.unpack([path for path in archive.members if str(path) != _MANIFEST], draft, progress)
