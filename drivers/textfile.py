"""Reads text files as editors and spreadsheets save them."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ..assets.charsets import decode
from ..assets.language import _
from .api import DriverError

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
        line = data.count(b"\n", 0, error.start) + 1
        raise DriverError(
            _(
                "{path}, line {line}: this is not {encoding} text. Save the file as UTF-8, or name its "
                "code page with --encoding, such as cp1251."
            ).format(path=path, line=line, encoding=_code_page.get() or "UTF-8 or Windows-1252")
        ) from error
    if "\0" in text:
        raise DriverError(_("{path} is not a text file. Save it as UTF-8 text.").format(path=path))
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return re.sub(r"\r+\n|\r", "\n", unicodedata.normalize("NFC", text))
