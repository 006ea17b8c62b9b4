"""A profile's own words and flash timing, which replace those of its levels."""

from collections.abc import Sequence
from typing import Any

from ....assets.language import _
from ..base import KeyedError
from ..flashing.pictures import PICTURES
from ..games.level import BoardLevel, capitals
from .profile import Profile
from .stage import Stage

_FILLERS = "1234567890_" + "".join(PICTURES) + "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_RANDOM_TARGETS = 4


def with_overall_keys(profile: Profile) -> dict[str, Any] | None:
    """The profile with its own words and timing in every level, as a table that has yet to be validated.

    It is None if the profile sets neither.
    """
    timing = {
        key: value for key in ("flash_ms", "gap_ms", "cue_s") if (value := getattr(profile, key)) is not None
    }
    if not (timing or profile.words or profile.alphabet):
        return None
    table = profile.model_dump(mode="json")
    words = list(map(capitals, profile.words))
    alphabet = list(dict.fromkeys(capitals(profile.alphabet))) or sorted(set("".join(words)))
    _check_words(profile, words, alphabet)
    spells = {"words": words, "alphabet": "".join(alphabet)} if alphabet else {}
    for level, changed in zip(profile.games, table["games"], strict=True):
        changed |= timing | (spells if _casts_spells(level) else {})
    for number, (stage, changed) in enumerate(zip(profile.stages, table["stages"], strict=True)):
        changed["level"] |= timing
        if _casts_spells(stage.level):
            changed["level"] |= spells
        elif alphabet and stage.level.room_for_letters and not stage.level.layout.has_pictures:
            turn = number % max(len(words), 1)
            _respell(stage, changed, words[turn:] + words[:turn], alphabet)
    return table


def _casts_spells(level: BoardLevel) -> bool:
    """Whether the level makes a board for any word."""
    return level.spells_words and level.is_played_by_hand


def _check_words(profile: Profile, words: Sequence[str], alphabet: Sequence[str]) -> None:
    boards = [
        len(alphabet) if _casts_spells(level) else len(level.layout.symbols)
        for level in (*(stage.level for stage in profile.stages), *profile.games)
        if level.spells_words and not level.layout.has_pictures
    ]
    for word in words:
        if lacking := sorted(set(word) - set(alphabet)):
            cause = _("{word!r} needs {lacking}, not in the alphabet")
            raise KeyedError(("words",), cause.format(word=word, lacking=", ".join(map(repr, lacking))))
        if not boards:
            raise KeyedError(("words",), _("no level of this profile is a speller with letters"))
        if len(set(word)) > max(boards):
            cause = _("{word!r} has {count} different letters, and no board has over {boards}")
            raise KeyedError(("words",), cause.format(word=word, count=len(set(word)), boards=max(boards)))


def _respell(stage: Stage, changed: dict[str, Any], words: Sequence[str], alphabet: Sequence[str]) -> None:
    """Fill the stage's board with the alphabet. It keeps its shape, and holds as many words as it can."""
    level = stage.level
    taken: list[str] = []
    needed: set[str] = set()
    if level.spells_words and level.has_right_answers:
        for word in words:
            if len(needed | set(word)) <= level.room_for_letters:
                taken.append(word)
                needed |= set(word)
    offered = list(dict.fromkeys([*alphabet, *_FILLERS]))
    chosen = [*needed, *(symbol for symbol in offered if symbol not in needed)][: level.room_for_letters]
    random_targets = None
    if level.has_right_answers and not taken:
        random_targets = stage.random_targets or level.random_targets or _RANDOM_TARGETS
    changed["level"] |= level.with_letters("".join(sorted(chosen, key=offered.index)))
    changed["level"] |= {"words": taken, "random_targets": random_targets, "intro": ""}
    changed |= {"words": [], "random_targets": None, "runs": stage.run_count}
