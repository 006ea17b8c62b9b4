"""The whole data folder as one zip file, and back."""

import json
import secrets
import shutil
import tempfile
import zlib
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from ....assets.language import _
from ...errors import GameError
from ...files import new_file, newer_error, storage_errors
from ..database import DATABASE
from ..recovery import LOCK, is_running
from ..store import Store

BACKUP_FORMAT = 1
_MANIFEST = "mindspell-backup.json"


def add_files(archive: ZipFile, folder: Path, paths: list[Path], progress: Callable[[float], None]) -> None:
    """Add files to an archive. Recorded EEG hardly shrinks, so it is stored as it is."""
    files = [path for path in paths if path.is_file() and path.name != LOCK]
    for done, path in enumerate(files, 1):
        archive.write(path, path.relative_to(folder).as_posix(), 0 if path.suffix == ".eeg" else None)
        progress(done / len(files))


def back_up(store: Store, file: Path, progress: Callable[[float], None]) -> None:
    """Write a backup. The database is copied in one transaction, so another game may go on playing."""
    if file.resolve().is_relative_to(store.folder.resolve()):
        raise GameError(_("A backup must lie outside the data folder, {folder}.").format(folder=store.folder))
    with new_file(file) as draft, ZipFile(draft, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr(_MANIFEST, json.dumps({"format": BACKUP_FORMAT}))
        with tempfile.TemporaryDirectory() as scratch:
            store.database.copy_to(Path(scratch, DATABASE))
            archive.write(Path(scratch, DATABASE), DATABASE)
        others = [path for path in sorted(store.folder.rglob("*")) if not path.name.startswith(DATABASE)]
        add_files(archive, store.folder, others, progress)


def restore(file: Path, folder: Path, replace: bool) -> Path | None:
    """Restore a backup, which is checked before anything is touched. Returns where the old data now lies."""
    folder = folder.resolve()
    with storage_errors(folder):
        in_use = folder.exists() and any(folder.iterdir())
        if in_use and not replace:
            raise GameError(
                _(
                    "{folder} holds data. With --replace it is moved aside, and the backup takes its place."
                ).format(folder=folder)
            )
        if any(is_running(lock.parent) for lock in folder.glob(f"players/*/*/{LOCK}")):
            raise GameError(_("A session is running. End it before you restore a backup."))
        draft = folder.with_name(f"{folder.name}.draft-{secrets.token_hex(3)}")
        aside = folder.with_name(
            f"{folder.name}.before-{datetime.now():%Y%m%d-%H%M%S}-{secrets.token_hex(2)}"
        )
        try:
            draft.mkdir(0o700, parents=True)
            _unpack(file, draft)
            if in_use:
                folder.rename(aside)
            elif folder.exists():
                folder.rmdir()
            draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    return aside if in_use else None


def _unpack(file: Path, draft: Path) -> None:
    if not file.is_file():
        raise GameError(_("There is no file {file}.").format(file=file))
    try:
        with ZipFile(file) as archive:
            if json.loads(archive.read(_MANIFEST))["format"] > BACKUP_FORMAT:
                raise newer_error(file)
            archive.getinfo(DATABASE)
            if (size := sum(member.file_size for member in archive.infolist())) > shutil.disk_usage(
                draft
            ).free:
                raise GameError(
                    _("{file} holds {size:,.0f} MB, for which {parent} has no room.").format(
                        file=file, size=size / 2**20, parent=draft.parent
                    )
                )
            # ZipFile keeps every member inside the folder, whatever its name.
            archive.extractall(draft, [name for name in archive.namelist() if name != _MANIFEST])
    except (BadZipFile, KeyError, ValueError, TypeError, EOFError, zlib.error) as error:
        raise GameError(_("{file} is not a Mindspell backup, or it is damaged.").format(file=file)) from error
    try:
        Store(draft, read_only=True).players()
    except GameError as error:
        raise GameError(
            str(error).replace(str(draft / DATABASE), _("the database in {file}").format(file=file))
        ) from error
