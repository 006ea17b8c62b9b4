"""Reads text files as editors and spreadsheets save them."""

import codecs
import unicodedata
from pathlib import Path

from .api import DriverError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, limit_mb: int) -> str:
    """The file's text in composed form (NFC), with plain line feeds."""
    try:
        with path.open("rb") as file:
            data = file.read(limit_mb * 2**20 + 1)
    except OSError as error:
        raise DriverError(f"Cannot read {path}: {error.strerror}.") from error
    if len(data) > limit_mb * 2**20:
        raise DriverError(f"{path} is larger than the {limit_mb} MB allowed for such a file.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise DriverError(f"{path}, line {line}: this is not UTF-8 text. Save the file as UTF-8.") from error
    if "\0" in text:
        raise DriverError(f"{path} is not UTF-8 text. Save the file as UTF-8.")
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
