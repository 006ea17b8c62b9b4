"""Translates what players and therapists read, through gettext. The source's own language is English."""

from functools import cache
from gettext import NullTranslations, translation
from importlib.resources import files

_chosen: NullTranslations | None = None


@cache
def _of_the_system() -> NullTranslations:
    return translation("mindspell", str(files("mindspell.assets") / "locale"), fallback=True)


def use_catalog(catalog: NullTranslations | None) -> None:
    """Translate with this catalog from now on, or with None, into the system's language."""
    global _chosen
    _chosen = catalog


def _(message: str) -> str:
    """The message in the language in use."""
    # A catalog keeps its own header under the empty message.
    return (_chosen or _of_the_system()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    """The form of a message that goes with this count, in the language in use."""
    return (_chosen or _of_the_system()).ngettext(singular, plural, count)


def mark(message: str) -> str:
    """Mark a constant's message for extraction. Whatever shows it translates it."""
    return message
