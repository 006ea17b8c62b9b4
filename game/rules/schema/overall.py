"""A profile's own words and flash timing, which replace those of its levels."""

from collections.abc import Sequence
from typing import Any

from ....assets.language import _
from ..flashing.pictures import DONE, ERASE, PICTURES
from ..games.level import SizeLevel
from .profile import Profile
from .stage import Stage

_FILLERS = "1234567890_" + "".join(PICTURES) + "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_RANDOM_TARGETS = 4


def _capitals(text: str) -> str:
    return "".join(upper if len(upper := letter.upper()) == 1 else letter for letter in text)


def with_overall_keys(profile: Profile) -> dict[str, Any] | None:
    """The profile as a table to be checked again, or None if it replaces nothing."""
    timing = {key: value for key in ("flash_ms", "gap_ms") if (value := getattr(profile, key)) is not None}
    if not (timing or profile.words or profile.alphabet):
        return None
    words, table = list(map(_capitals, profile.words)), profile.model_dump(mode="json")
    alphabet = list(dict.fromkeys(_capitals(profile.alphabet))) or sorted(set("".join(words)))
    _check_words(profile, words, alphabet)
    for number, (stage, changed) in enumerate(zip(profile.stages, table["stages"], strict=True)):
        changed["level"] |= timing
        if alphabet and not stage.level.layout.has_pictures:
            turn = number % max(len(words), 1)
            _respell(stage, changed, words[turn:] + words[:turn], alphabet)
    return table


def _check_words(profile: Profile, words: Sequence[str], alphabet: Sequence[str]) -> None:
    boards = [
        len(s.level.layout.symbols)
        for s in profile.stages
        if not s.level.layout.has_pictures and s.level.kind == "speller"
    ]
    for word in words:
        if lacking := sorted(set(word) - set(alphabet)):
            raise ValueError(
                _("words: {word!r} needs {lacking}, not in the alphabet").format(
                    word=word, lacking=", ".join(map(repr, lacking))
                )
            )
        if not boards:
            raise ValueError(_("words: no level of this profile is a speller with letters"))
        if len(set(word)) > max(boards):
            raise ValueError(
                _("words: {word!r} has {count} different letters, and no board has over {boards}").format(
                    word=word, count=len(set(word)), boards=max(boards)
                )
            )


def _respell(stage: Stage, changed: dict[str, Any], words: Sequence[str], alphabet: Sequence[str]) -> None:
    """The board keeps its shape, and holds as many of the words as it can."""
    level, shape = changed["level"], stage.level.layout
    last = [ERASE, DONE] if stage.level.free_selections else []
    room, taken, needed = len(shape.symbols) - len(last), [], set[str]()
    for word in () if last or isinstance(stage.level, SizeLevel) else words:
        if len(needed | set(word)) <= room:
            taken.append(word)
            needed |= set(word)
    offered = list(dict.fromkeys([*alphabet, *_FILLERS]))
    chosen = [*needed, *(symbol for symbol in offered if symbol not in needed)][:room]
    symbols, width = "".join([*sorted(chosen, key=offered.index), *last]), len(shape.rows[0])
    if isinstance(stage.level, SizeLevel):
        level["characters"] = symbols
    else:
        level["board"] = [symbols[at : at + width] for at in range(0, len(symbols), width)]
    count = stage.random_targets or stage.level.random_targets or _RANDOM_TARGETS
    level |= {"words": taken, "random_targets": None if taken or last else count, "intro": ""}
    changed |= {"words": [], "random_targets": None, "runs": stage.run_count}
