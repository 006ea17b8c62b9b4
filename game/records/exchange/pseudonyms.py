"""Keeps every text that a user wrote out of a pseudonymous export, as any of it may name the patient.

A title, a word or a board is written only if it comes with the game. Anything else gets a stand-in.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from string import ascii_lowercase, ascii_uppercase, digits

from ....assets.language import catalog, languages
from ....drivers.events import Event
from ....drivers.textfile import read_text
from ...profiles.lookup import built_in
from ...profiles.tomlfile import read_table
from ...rules.flashing.run import NO_CHOICE
from ...rules.progress.voyages import VOYAGE
from ...rules.schema.check import NAME as CHECK_NAME
from ..sessions.reading import LoggedRun, RecordedSelection, SessionFiles

# The keys of a profile whose text becomes symbols on a board.
_SYMBOL_KEYS = ("words", "board", "characters", "alphabet")
# As many as the largest board has cells.
_STAND_INS = ascii_uppercase + digits + ascii_lowercase + "_*"


def _texts(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    """Every text in a table, at any depth, with the key that it stands under."""
    if isinstance(value, dict):
        for inner_key, inner in value.items():
            yield from _texts(inner, inner_key)
    elif isinstance(value, list) and key == "board":
        yield key, "".join(map(str, value))
    elif isinstance(value, list):
        for inner in value:
            yield from _texts(inner, key)
    elif isinstance(value, str):
        yield key, value


def _plain(text: str) -> str:
    return "".join(text.split()).casefold()


@cache
def _shipped() -> frozenset[str]:
    """Every text that comes with the game and can stand in an export, without spaces or capitals."""
    texts = [""]
    word_lists = [read_text(path, limit_mb=1).split() for path in built_in("word list").values()]
    for name, path in (*built_in("level").items(), *built_in("profile").items()):
        table = read_table(path)
        texts += [name, *(f"{name}-{arm['name']}" for arm in table.get("arms", ()))]
        texts += [text for _key, text in _texts(table)]
        word_lists.append(table.get("words") or [])
    for translate in (catalog(code).gettext for code in languages()):
        texts += [translate(CHECK_NAME), translate(ascii_uppercase)]
        texts += [word for words in word_lists if words for word in translate(" ".join(words)).split()]
    return frozenset(map(_plain, texts))


def _is_shipped(key: str, text: str) -> bool:
    """Whether symbols come with the game. A translated board is known by its letters' alphabetical order."""
    if _plain(text) in _shipped():
        return True
    letters = list(filter(str.isalpha, text))
    alphabets = (catalog(code).gettext(ascii_uppercase) for code in languages())
    return key == "board" and any(
        letters == [each for each in order if each in letters] for order in alphabets
    )


class Pseudonyms:
    """One export's stand-ins for the names of profiles, levels and questions: `own-1`, `own-2` and so on."""

    def __init__(self) -> None:
        self._numbered: dict[str, dict[str, str]] = defaultdict(dict)

    def without_own_titles(self, row: Mapping[str, object]) -> Mapping[str, object]:
        """A table's row, with a stand-in for each title that a user wrote."""
        titles = {
            key: self._title(key, str(row[key])) for key in ("profile", "name", "question") if key in row
        }
        return {**row, **titles}

    def _title(self, column: str, title: str) -> str:
        is_voyage = re.fullmatch(VOYAGE.format(number=r"\d+"), title)
        if is_voyage or _plain(re.sub(r" \(\d+\)$", "", title)) in _shipped():
            return title
        numbered = self._numbered[column]
        return numbered.setdefault(title, f"own-{len(numbered) + 1}")


class StandIns:
    """Replaces the symbols of one session in a pseudonymous export.

    What was spelled freely is left out. If a user wrote any word or board of the profile, each selection's
    symbols are lettered in the random order in which they first flashed. That keeps what was lit, cued and
    chosen consistent within a selection, and spells nothing.
    """

    def __init__(self, files: SessionFiles) -> None:
        self._files = files
        self._letters: dict[int | None, dict[str, str]] = defaultdict(dict)
        symbols = [(key, text) for key, text in _texts(files.facts.get("profile")) if key in _SYMBOL_KEYS]
        self._are_own = not all(_is_shipped(key, text) for key, text in symbols)
        for flash in files.events:
            self.for_flash(flash)

    def for_flash(self, flash: Event) -> dict[str, object]:
        """The columns to replace in a flash's row."""
        if not flash.cue:
            # Its cells and scores would add up to what was spelled.
            return dict.fromkeys(("cells", "score", "frozen_score"))
        cells = [self._symbol(flash.selection, cell) for cell in flash.cells]
        return {"cells": " ".join(cells) or None, "cue": self._symbol(flash.selection, flash.cue)}

    def for_selection(self, selection: RecordedSelection) -> dict[str, str | None]:
        """The columns to replace in a selection's row."""
        if not selection.cue:
            return {"chosen": None}
        chosen = selection.chosen and self._symbol(selection.selection, selection.chosen)
        return {"cue": self._symbol(selection.selection, selection.cue), "chosen": chosen}

    def for_run(self, run: LoggedRun) -> dict[str, str | None]:
        """The columns to replace in a run's row."""
        if not run.target:
            return {"spelled": None}
        if not self._are_own:
            return {}
        turns = [
            self.for_selection(each) for each in self._files.selections.values() if each.run == run.number
        ]
        return {
            "target": "".join(turn.get("cue") or NO_CHOICE for turn in turns),
            "spelled": run.spelled and "".join(turn["chosen"] or NO_CHOICE for turn in turns),
        }

    def _symbol(self, selection: int | None, symbol: str) -> str:
        if not self._are_own:
            return symbol
        letters = self._letters[selection]
        return letters.setdefault(symbol, _STAND_INS[len(letters) % len(_STAND_INS)])
