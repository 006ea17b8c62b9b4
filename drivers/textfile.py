"""Reads text files as editors and spreadsheets save them."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from ..assets.language import _
from .api import DriverError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Signs of another code page: three accented letters running, unless they are such as a Western board
# holds; a symbol inside a word; the pairs of a UTF-8 file that has been damaged; or, as Chinese and Korean
# give, four bytes running of which one is a symbol.
_ON_BOARDS = "ÄÖÜßäöüÅÆØåæøÉÈÊéèêÀàÇçÑñÁÍÓÚáíóú".encode("cp1252")
_NOT_WESTERN = re.compile(
    rb"(?![" + _ON_BOARDS + rb"]{3})[\xc0-\xff]{3}"
    rb"|[A-Za-z\xc0-\xff][\xa1\xa3\xa5\xa6\xac\xaf\xb1\xb3\xb6\xb9\xbc\xbe\xbf][A-Za-z\xc0-\xff]"
    rb"|[\xc2\xc3\xce\xd0][\x80-\xbf]|\xf0\x9f"
    rb"|(?=[\xc0-\xff]{0,3}[\xa1-\xbf])[\xa1-\xff]{4}"
)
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
        raise DriverError(
            _("{path} is larger than the {limit_mb} MB allowed for such a file.").format(
                path=path, limit_mb=limit_mb
            )
        )
    text = _decoded(data, path).removesuffix("\x1a")
    if "\0" in text:
        raise DriverError(_("{path} is not a text file. Save it as UTF-8 text.").format(path=path))
    return re.sub(r"\r+\n|\r", "\n", unicodedata.normalize("NFC", text.lstrip("\ufeff")))


def _decoded(data: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if (
        not encoding
        and (zeros := [data[start:400:2].count(0) for start in (0, 1)])
        and max(zeros) > min(len(data), 400) / 8
    ):
        encoding = "utf-16-be" if zeros[0] > zeros[1] else "utf-16-le"
    if not encoding:
        with suppress(UnicodeDecodeError):
            return data.decode()
    try:
        if not (encoding := encoding or _code_page.get()) and (odd := _NOT_WESTERN.search(data)):
            raise UnicodeDecodeError("cp1252", data, odd.start(), odd.end(), "")
        return data.decode(encoding or "cp1252")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise DriverError(
            _(
                "{path}, line {line}: this is not {encoding} text. Save the file as UTF-8, or name its "
                "code page with --encoding, such as cp1251."
            ).format(path=path, line=line, encoding=encoding or "UTF-8 or Windows-1252")
        ) from error
