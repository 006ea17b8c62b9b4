"""Reads a gettext catalog as a translator left it, less any message that could not be filled in."""

import unicodedata
from gettext import GNUTranslations
from io import BytesIO, StringIO
from pathlib import Path
from string import Formatter
from typing import TYPE_CHECKING

from .charsets import decode

if TYPE_CHECKING:
    from babel.messages import Message


class CatalogError(Exception):
    """A catalog cannot be read. The message is the cause, and `place` is the file, with the line if known."""

    def __init__(self, cause: str, place: str) -> None:
        super().__init__(cause)
        self.place = place


def read_catalog(file: Path) -> GNUTranslations:
    from babel.messages import mofile, pofile

    try:
        text = unicodedata.normalize("NFC", decode(file.read_bytes()))
        messages = pofile.read_po(StringIO(text, newline=None), ignore_obsolete=True, abort_invalid=True)
        messages.charset = "utf-8"
        for message in messages:
            if message.id and not _keeps_placeholders(message):
                message.flags.add("fuzzy")
        compiled = BytesIO()
        mofile.write_mo(compiled, messages)
        return GNUTranslations(BytesIO(compiled.getvalue()))
    except pofile.PoFileError as error:
        # Babel counts lines from 0.
        cause = str(error).removesuffix(f" on {error.lineno}")
        raise CatalogError(cause, f"{file}:{error.lineno + 1}") from error
    except (OSError, ValueError, LookupError) as error:
        raise CatalogError(str(error), str(file)) from error


def forms(text: object) -> list[str]:
    """The singular and plural forms of a message or of its translation."""
    return list(map(str, text)) if isinstance(text, list | tuple) else [str(text or "")]


def placeholders(text: str) -> set[tuple[str, str | None, str | None]]:
    """The name, format and conversion of each."""
    fields = Formatter().parse(text)
    return {(name, spec, conversion) for _text, name, spec, conversion in fields if name is not None}


def _keeps_placeholders(message: "Message") -> bool:
    """Whether the translation has none but the message's own."""
    try:
        known = set().union(*map(placeholders, forms(message.id)))
        return all(placeholders(form) <= known for form in forms(message.string))
    except ValueError:
        return False
