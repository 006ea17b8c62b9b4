"""Translates what players and therapists read, through the gettext catalogs in `locale`.

The source's own language is English, which is also what the command line speaks.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from gettext import NullTranslations
from pathlib import Path

from babel import Locale, UnknownLocaleError

from .catalog_files import CatalogError, read_catalog
from .system_language import preferred_languages

ENGLISH = "en"
CATALOGS = Path(__file__).with_name("locale")

_in_use = _usual = ENGLISH
_of_this_job: ContextVar[str | None] = ContextVar("language", default=None)
_catalogs: dict[str, NullTranslations] = {}


def catalog_file(code: str) -> Path:
    return CATALOGS / code / "LC_MESSAGES" / "mindspell.po"


def languages() -> list[str]:
    """The codes of English and of every language that has a catalog."""
    return [ENGLISH, *sorted(folder.name for folder in CATALOGS.glob("*") if _has_catalog(folder.name))]


def _has_catalog(code: str) -> bool:
    return code != ENGLISH and code.isidentifier() and catalog_file(code).is_file()


def _locale(code: str) -> Locale | None:
    try:
        return Locale.parse(code)
    except (UnknownLocaleError, ValueError):
        return None


def language_name(code: str) -> str:
    """What a language is called by those who speak it."""
    locale = _locale(code)
    name = (locale and locale.display_name) or code
    return name[0].upper() + name[1:]


def system_language() -> str:
    """The first of the system's languages that the game speaks."""
    wanted = (code for tag in preferred_languages() for code in (tag, tag.partition("_")[0]))
    return next((code for code in wanted if code in languages()), ENGLISH)


def language() -> str:
    """The code of the language in use."""
    return _of_this_job.get() or _in_use


@contextmanager
def in_language(code: str | None) -> Iterator[None]:
    """Within this, and on this thread alone, speak this language if there is one."""
    token = _of_this_job.set(code if code in languages() else None)
    try:
        yield
    finally:
        _of_this_job.reset(token)


def use_language(code: str | None) -> None:
    """Speak this language from now on. Without one, or without its catalog, speak the usual one."""
    global _in_use
    _in_use = code if code and code in languages() else _usual


def set_usual_language(code: str | None) -> None:
    """Speak this language, or else the system's, to everyone who has none of their own."""
    global _in_use, _usual
    _in_use = _usual = code if code and code in languages() else system_language()


@contextmanager
def usual_language(code: str | None = None) -> Iterator[None]:
    """Within this, the usual language is this one, or else the system's."""
    global _in_use, _usual
    before = _in_use, _usual
    set_usual_language(code)
    try:
        yield
    finally:
        _in_use, _usual = before


def load_catalog(code: str) -> None:
    """Read a language's translations afresh. Raises `CatalogError` if its file cannot be read."""
    _catalogs[code] = NullTranslations() if code == ENGLISH else read_catalog(catalog_file(code))


def catalog(code: str) -> NullTranslations:
    """A language's translations, or none if its file cannot be read."""
    if code not in _catalogs:
        try:
            load_catalog(code)
        except CatalogError:
            _catalogs[code] = NullTranslations()
    return _catalogs[code]


def _(message: str) -> str:
    """The message in the language in use."""
    # A catalog keeps its own header under the empty message.
    return catalog(language()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    """The form of a message that goes with this count, in the language in use."""
    return catalog(language()).ngettext(singular, plural, count)


def aloud(message: str) -> str:
    """The message in the language in use, marked as one that the English voice has a recording of."""
    return _(message)


def mark(message: str) -> str:
    """Mark a constant's message for extraction. Whatever shows it translates it."""
    return message


def mark_aloud(message: str) -> str:
    """Mark a constant's message for extraction and for the English voice."""
    return message


def day_text(day: date, with_year: bool = True) -> str:
    """A date with its month's short name, in the order of the language in use."""
    from babel.dates import format_skeleton

    locale = _locale(language()) if language() != ENGLISH else None
    midnight = datetime(day.year, day.month, day.day)
    return format_skeleton("yMMMd" if with_year else "MMMd", midnight, locale=locale or "en_GB")


def moment_text(moment: datetime, with_year: bool = True) -> str:
    return f"{day_text(moment, with_year)}, {moment:%H:%M}"
