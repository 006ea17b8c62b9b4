"""Brings the template and every language's catalog in line with the messages that the game has."""

import re
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, pofile

from ..language import CATALOGS, ENGLISH, catalog_file, languages
from .messages import CHECKOUT, find_messages

TEMPLATE = CATALOGS / "mindspell.pot"
_UNUSED_HEADERS = rb'"[\w-]+-(Id-Version|To|Date|Translator|Team|By): .*\\n"\n'
_HEADER = "# Mindspell's messages. To add a language, see assets/README.md."


def template() -> Catalog:
    catalog = Catalog(header_comment=_HEADER, fuzzy=False, charset="utf-8")
    for found in find_messages():
        place = (found.file.relative_to(CHECKOUT).as_posix(), 0)
        comments = [*found.comments, "This is also spoken."] if found.is_spoken else list(found.comments)
        catalog.add(found.text, locations=[place], auto_comments=comments)
    for message in catalog:
        # Babel takes a sign of per cent for a placeholder.
        message.flags.discard("python-format")
    return catalog


def read(file: Path) -> Catalog:
    with file.open("rb") as opened:
        return pofile.read_po(opened)


def write(file: Path, catalog: Catalog) -> None:
    """Without Babel's stand-ins for people, addresses and dates."""
    written = BytesIO()
    pofile.write_po(written, catalog, width=120, include_lineno=False, ignore_obsolete=True)
    file.write_bytes(re.sub(_UNUSED_HEADERS, b"", written.getvalue()))


def update_catalogs() -> None:
    """A new message gets an empty translation, and one that has gone loses its own."""
    messages = template()
    write(TEMPLATE, messages)
    for code in set(languages()) - {ENGLISH}:
        catalog = read(catalog_file(code))
        catalog.update(messages, no_fuzzy_matching=True, update_creation_date=False)
        write(catalog_file(code), catalog)
