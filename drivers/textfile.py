"""Reads text files as editors and spreadsheets save them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ..assets.charsets import decode, encoding_of
from ..assets.language import _
from .api import DriverError

_START_BYTES = 2**22
_code_page: ContextVar[str | None] = ContextVar("code_page", default=None)


@contextmanager
def legacy_encoding(name: str | None) -> Iterator[None]:
    """Within this, files that are not Unicode are read in this code page, and not as Windows-1252."""
    try:
        b"a".decode(name or "ascii", errors="ignore")
    except (LookupError, ValueError) as error:
        raise DriverError(
            _("There is no encoding named {name!r}. Give one such as cp1251 or shift_jis.").format(name=name)
        ) from error
    token = _code_page.set(name)
    try:
        yield
    finally:
        _code_page.reset(token)


def read_text(path: Path, limit_mb: int) -> str:
    """The file's text in composed form (NFC), with plain line feeds."""
    try:
        with path.open("rb") as file:
            data = file.read(limit_mb * 2**20 + 1)
    except OSError as error:
        raise DriverError(
            _("Cannot read {path}: {strerror}.").format(path=path, strerror=error.strerror)
        ) from error
    if len(data) > limit_mb * 2**20:
        message = _("{path} is larger than the {limit_mb} MB allowed for such a file.")
        raise DriverError(message.format(path=path, limit_mb=limit_mb))
    try:
        text = decode(data, _code_page.get())
    except UnicodeDecodeError as error:
        raise _not_decoded(path, data.count(b"\n", 0, error.start) + 1) from error
    if "\0" in text:
        raise _not_text(path)
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return re.sub(r"\r+\n|\r", "\n", unicodedata.normalize("NFC", text))


@contextmanager
def open_text(path: Path) -> Iterator[Iterator[str]]:
    """The lines of a file of any size, as `read_text` would give them. Its start shows its encoding."""
    with path.open("rb") as start:
        encoding = encoding_of(start.read(_START_BYTES), _code_page.get())
    with path.open(encoding=encoding, errors="replace") as file:
        yield _checked(file, path)


def _checked(lines: Iterable[str], path: Path) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        if "\ufffd" in line:
            raise _not_decoded(path, number)
        if "\0" in line:
            raise _not_text(path)
        yield unicodedata.normalize("NFC", line.strip("\ufeff\x1a"))


def _not_decoded(path: Path, line: int) -> DriverError:
    message = _(
        "{path}, line {line}: this is not {encoding} text. Save the file as UTF-8, or name its "
        "code page with --encoding, such as cp1251."
    )
    encoding = _code_page.get() or "UTF-8 or Windows-1252"
    return DriverError(message.format(path=path, line=line, encoding=encoding))


def _not_text(path: Path) -> DriverError:
    return DriverError(_("{path} is not a text file. Save it as UTF-8 text.").format(path=path))
