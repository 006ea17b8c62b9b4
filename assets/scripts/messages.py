"""Finds every message that is shown: in the source, in the reports' templates and in the levels."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from babel.messages.extract import extract_from_file

CHECKOUT = Path(__file__).resolve().parents[2]
_SHOWN = {"_": None, "mark": None, "ngettext": (1, 2)}
_SPOKEN = {"aloud": None, "mark_aloud": None}
_TEXT_KEYS = ("title", "description", "intro", "hint", "ending", "story")
_SPOKEN_KEYS = ("intro", "hint", "ending", "story")
_WORDS = (
    "Words to spell, in capitals. Give words of your own, as many and about as long, "
    "with no more different letters in all than these have."
)


@dataclass(frozen=True)
class Found:
    """A message, or its singular and plural, in the `file` where it stands."""

    text: str | tuple[str, ...]
    file: Path
    comments: tuple[str, ...] = ()
    is_spoken: bool = False


def find_messages() -> Iterator[Found]:
    for package in ("game", "drivers"):
        for file in sorted((CHECKOUT / package).rglob("*.py")):
            yield from _in_source(file, "python")
    for file in sorted((CHECKOUT / "game" / "reports").glob("*.html")):
        yield from _in_source(file, "jinja2.ext:babel_extract")
    for file in sorted((CHECKOUT / "levels").rglob("*.toml")):
        table = tomllib.loads(file.read_text(encoding="utf-8"))
        # A translation would not be the validated instrument.
        if table.get("kind") != "questionnaire":
            yield from _in_table(table, file, has_words=file.parent.name != "profiles")
    for file in sorted((CHECKOUT / "levels" / "words").glob("*.txt")):
        yield Found(" ".join(file.read_text(encoding="utf-8").split()), file, (_WORDS,))


def _in_source(file: Path, method: str) -> Iterator[Found]:
    source = file.read_text(encoding="utf-8")
    for keywords in (_SHOWN, _SPOKEN):
        if any(f"{keyword}(" in source for keyword in keywords):
            found = extract_from_file(method, file, keywords, ["Translators:"], strip_comment_tags=True)
            for _line, text, comments, _context in found:
                yield Found(text, file, tuple(comments), keywords is _SPOKEN)


def _in_table(table: dict[str, Any], file: Path, has_words: bool) -> Iterator[Found]:
    for key, value in table.items():
        if key in _TEXT_KEYS:
            yield Found(value, file, is_spoken=key in _SPOKEN_KEYS)
        elif key == "weekly_ratings":
            yield from (Found(question, file) for questions in value.values() for question in questions)
        elif key == "words" and has_words and "".join(value).isalpha():
            yield Found(" ".join(value), file, (_WORDS,))
        for inner in value if isinstance(value, list) else [value]:
            if isinstance(inner, dict):
                yield from _in_table(inner, file, has_words)
