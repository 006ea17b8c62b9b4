"""Zip files: writing ours, and unpacking one that may be repacked, damaged or somebody else's."""

import shutil
import stat
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import Literal
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZIP_LZMA, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from ....assets.language import _
from ...errors import GameError
from ...files import OnProgress, new_file, storage_errors, sync_all
from ..sessions.locks import LOCK

SHORTEST_PASSPHRASE = 12
MOST_GB = 2000
MOST_FILES = 1_000_000
# The limit on any one file that is not EEG.
MOST_MB_A_FILE = 1000
# No file of ours shrinks to less than this share, unless it is small.
_LEAST_PACKED = 1 / 500
_SMALL_BYTES = 100 * 2**20
_METHODS = (ZIP_STORED, ZIP_DEFLATED, ZIP_BZIP2, ZIP_LZMA)
_CLUTTER = ("__MACOSX", ".DS_Store", "Thumbs.db")
_PIECE_BYTES = 2**22
_DAMAGE = (BadZipFile, LookupError, ValueError, TypeError, EOFError, RuntimeError, zlib.error)


class PassphraseError(GameError):
    """The file is encrypted, and its passphrase is missing or wrong."""


def check_passphrase(passphrase: str) -> None:
    """Refuse a short passphrase. A zip file's key is quick to derive, so only length prevents guessing."""
    if len(passphrase.strip()) < SHORTEST_PASSPHRASE:
        message = _("A passphrase needs at least {count} characters. Several words make a good one.")
        raise GameError(message.format(count=SHORTEST_PASSPHRASE))


def _zip_file(path: Path, mode: Literal["r", "w"], passphrase: str | None) -> ZipFile:
    """Open a zip file. A passphrase encrypts it with WinZip's AES-256, which 7-Zip reads too."""
    if passphrase is None:
        return ZipFile(path, mode, ZIP_DEFLATED, strict_timestamps=False)
    import pyzipper

    encrypted: ZipFile = pyzipper.AESZipFile(
        path, mode, ZIP_DEFLATED, strict_timestamps=False, encryption=pyzipper.WZ_AES
    )
    encrypted.setpassword(unicodedata.normalize("NFC", passphrase.strip()).encode())
    return encrypted


@contextmanager
def new_archive(file: Path, passphrase: str | None = None) -> Iterator[ZipFile]:
    """Yields a zip file to fill, which gets its name only once it is whole."""
    if passphrase is not None:
        check_passphrase(passphrase)
    with new_file(file) as draft, _zip_file(draft, "w", passphrase) as archive:
        yield archive


def dated_zip(folder: Path, name: str) -> Path:
    """A path for a zip file, with the date and time in its name."""
    return folder / f"{name}-{datetime.now():%Y%m%d-%H%M%S}.zip"


def add_files(archive: ZipFile, folder: Path, paths: Sequence[Path], progress: OnProgress) -> None:
    """Add files, without locks and drafts. Recorded EEG hardly shrinks, so it is stored as it is."""
    names = {path: path.relative_to(folder) for path in paths if path.name != LOCK}
    files = [path for path, name in names.items() if not any(part.startswith(".") for part in name.parts)]
    for done, path in enumerate(files, 1):
        archive.write(path, names[path].as_posix(), ZIP_STORED if path.suffix == ".eeg" else None)
        progress(done / len(files))


class Archive:
    """A checked zip file. `members` has its files, by path from the folder that holds a marker file."""

    def __init__(self, file: Path, zipped: ZipFile, markers: Sequence[str]) -> None:
        self.file = file
        self._zipped = zipped
        self._is_unlocked = False
        listed = zipped.infolist()
        self._check_size(listed)
        named = {self._path_of(member): member for member in listed}
        named = {
            path: member
            for path, member in named.items()
            if not (member.filename.endswith(("/", "\\")) or set(path.parts) & set(_CLUTTER))
        }
        marked = [(path, PurePosixPath(marker)) for marker in markers for path in named if path.match(marker)]
        path, marker = min(marked, key=lambda pair: len(pair[0].parts) - len(pair[1].parts))
        root = path.parents[len(marker.parts) - 1]
        self.members = {
            path.relative_to(root): member for path, member in named.items() if path.is_relative_to(root)
        }

    def _check_size(self, members: Sequence[ZipInfo]) -> None:
        unpacked = sum(member.file_size for member in members)
        most_unpacked = min(MOST_GB * 1e9, max(_SMALL_BYTES, self.file.stat().st_size / _LEAST_PACKED))
        largest = max((each.file_size for each in members if not each.filename.endswith(".eeg")), default=0)
        if len(members) > MOST_FILES or unpacked > most_unpacked or largest > MOST_MB_A_FILE * 1e6:
            message = _(
                "{file} is refused: it is too large. The limits are {gb} GB, {files:,} files, {mb} MB for a "
                "file that is not EEG, and 500 times the zip file's own size."
            )
            raise GameError(message.format(file=self.file, gb=MOST_GB, files=MOST_FILES, mb=MOST_MB_A_FILE))

    def _path_of(self, member: ZipInfo) -> PurePosixPath:
        path = PurePosixPath(member.filename.replace("\\", "/"))
        is_link = stat.S_ISLNK(member.external_attr >> 16)
        if is_link or path.is_absolute() or any(":" in part or not part.strip(". ") for part in path.parts):
            message = _("{file} is refused: {name!r} would lie outside its folder.")
            raise GameError(message.format(file=self.file, name=member.filename[:200]))
        if member.flag_bits & 1:
            self._check_passphrase_opens(member)
        if member.compress_type not in _METHODS:
            message = _(
                "{file} is compressed in a way that the game cannot read, such as Deflate64. Use the file as "
                "Mindspell wrote it, or zip it again with ordinary Deflate."
            )
            raise GameError(message.format(file=self.file))
        return path

    def _check_passphrase_opens(self, member: ZipInfo) -> None:
        if not self._zipped.pwd:
            message = _("{file} is encrypted. Give its passphrase, or unzip it and zip it again without one.")
            raise PassphraseError(message.format(file=self.file))
        if not self._is_unlocked:
            try:
                self._zipped.open(member).close()
            except RuntimeError as error:
                raise PassphraseError(_("That is not the file's passphrase.")) from error
            self._is_unlocked = True

    def has(self, name: str) -> bool:
        """Whether the archive holds a file with this path."""
        return PurePosixPath(name) in self.members

    def read(self, name: str) -> bytes:
        """The content of the file with this path."""
        return self._zipped.read(self.members[PurePosixPath(name)])

    def unpack(self, paths: Sequence[PurePosixPath], folder: Path, progress: OnProgress) -> None:
        """Write these members under a folder, and sync them to the disk."""
        size = sum(self.members[path].file_size for path in paths)
        if size > shutil.disk_usage(folder).free:
            message = _("{file} holds {size:,.0f} MB, for which {parent} has no room.")
            raise GameError(message.format(file=self.file, size=size / 2**20, parent=folder.parents[1]))
        written = 0
        for path in paths:
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            with self._zipped.open(self.members[path]) as source, (folder / path).open("wb") as copy:
                while piece := source.read(_PIECE_BYTES):
                    written += copy.write(piece)
                    progress(written / size)
        sync_all(folder)


@contextmanager
def open_archive(
    file: Path, markers: Sequence[str], refusal: str, passphrase: str | None = None
) -> Iterator[Archive]:
    """Open a zip file that holds one of the marker files. Damage raises the `refusal` as a `GameError`."""
    if not file.is_file():
        raise GameError(_("There is no file {file}.").format(file=file))
    import pyzipper

    try:
        with storage_errors(file), _zip_file(file, "r", passphrase) as zipped:
            yield Archive(file, zipped, markers)
    except (*_DAMAGE, pyzipper.BadZipFile) as error:
        raise GameError(refusal.format(file=file)) from error
