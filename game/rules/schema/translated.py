"""A profile's spellers in the language in use: its words, on boards that hold its letters."""

from string import ascii_uppercase

from pydantic import ValidationError

from ....assets.language import _
from ..games.copy_spelling import SpellerLevel
from ..games.level import alphabet_in_use, capitals
from .profile import Profile
from .stage import Stage

_SPACE = "_"


def translated(profile: Profile) -> Profile:
    """The profile with its spellers' words and boards in the language in use.

    A study keeps its published words, and a therapist's own words and alphabet stay as they are.
    """
    if profile.study or profile.words or profile.alphabet:
        return profile
    return profile.model_copy(update={"stages": tuple(map(_translated_stage, profile.stages))})


def _translated_stage(stage: Stage) -> Stage:
    level = stage.level
    if not isinstance(level, SpellerLevel) or stage.words:
        return stage
    english = " ".join(level.words)
    is_free = level.free_spelling and set(ascii_uppercase) <= set(level.layout.symbols)
    if _(english) == english and not (is_free and alphabet_in_use() != ascii_uppercase):
        return stage
    words = capitals(_(english)).split()
    table = level.model_dump() | level.with_letters(_letters_for(level, words)) | {"words": words}
    try:
        return stage.model_copy(update={"level": SpellerLevel(**table), "runs": stage.run_count})
    except ValidationError:
        # The catalog's words need more cells than the board has.
        return stage


def _letters_for(level: SpellerLevel, words: list[str]) -> str:
    """What fills the board. The words' letters come first, and then the language's, if there is room."""
    own = "".join(level.layout.symbols[: level.room_for_letters])
    alphabet = alphabet_in_use()
    has_every_letter = set(ascii_uppercase) <= set(own)
    wanted = "".join(words) + (_SPACE if _SPACE in own else "") + (alphabet if has_every_letter else "") + own
    chosen = list(dict.fromkeys(wanted))[: level.room_for_letters]
    return "".join(sorted(chosen, key=(alphabet + own + wanted).index))
