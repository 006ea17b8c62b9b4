"""The whole data folder as one zip file, and back."""

import json
import secrets
import shutil
import tempfile
from datetime import datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from ....assets.language import _
from ...errors import GameError
from ...files import OnProgress, files_under, new_file, newer_error, storage_errors, sync
from ..database.connection import DATABASE
from ..database.recovery import LOCK, is_running
from ..database.store import Store
from .archives import add_files, open_archive

BACKUP_FORMAT = 1
_MANIFEST = "mindspell-backup.json"


def back_up(store: Store, file: Path, progress: OnProgress) -> None:
    """Write a backup. The database is copied in one transaction, so another game may go on playing."""
    places = (store.folder, store.folder / "players")
    if any(file.resolve().is_relative_to(place.resolve()) for place in places):
        raise GameError(_("A backup must lie outside the data folder, {folder}.").format(folder=store.folder))
    if (link := store.folder / "players").is_symlink() and not link.exists():
        raise GameError(_("{link} leads to a disk that is not there. Connect it first.").format(link=link))
    with new_file(file) as draft, ZipFile(draft, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(_MANIFEST, json.dumps({"format": BACKUP_FORMAT}))
        with tempfile.TemporaryDirectory() as scratch:
            store.database.copy_to(Path(scratch, DATABASE))
            archive.write(Path(scratch, DATABASE), DATABASE)
        others = [path for path in files_under(store.folder) if not path.name.startswith(DATABASE)]
        add_files(archive, store.folder, others, progress)


def restore(file: Path, folder: Path, replace: bool, progress: OnProgress = lambda done: None) -> Path | None:
    """Restore a backup, which is checked before anything is touched. Returns where the old data now lies."""
    folder = folder.resolve()
    with storage_errors(folder):
        in_use = folder.exists() and any(folder.iterdir())
        if in_use and not replace:
            message = _(
                "{folder} holds data. With --replace it is moved aside, and the backup takes its place."
            )
            raise GameError(message.format(folder=folder))
        if any(is_running(lock.parent) for lock in folder.glob(f"players/*/*/{LOCK}")):
            raise GameError(_("A session is running. End it before you restore a backup."))
        draft = folder.with_name(f"{folder.name}.draft-{secrets.token_hex(3)}")
        aside = folder.with_name(
            f"{folder.name}.before-{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(2)}"
        )
        try:
            _unpack(file, draft, progress)
            if folder.exists() and not in_use:
                folder.rmdir()
            _swap(folder, draft, aside)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return aside if in_use else None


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
        with storage_errors(draft):
            draft.mkdir(0o700, parents=True)
            archive.unpack([path for path in archive.members if str(path) != _MANIFEST], draft, progress)
    try:
        Store(draft, read_only=True).players()
    except GameError as error:
        place = _("the database in {file}").format(file=file)
        raise GameError(str(error).replace(str(draft / DATABASE), place)) from error
