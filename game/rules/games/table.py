"""The table of games. A new game is a module of rules, a view, and one row here."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Union, get_args

import numpy as np
from pydantic import Field

from .copy_spelling import CopySpelling, SpellerLevel
from .four_in_a_row import FourInARow, FourLevel
from .free_spelling import FreeSpelling
from .game import Game, Setting
from .hatchery import Hatchery, HatcheryLevel
from .lantern_trail import LanternTrail, TrailLevel
from .level import BoardLevel
from .pairs import Pairs, PairsLevel
from .size_feedback import SizeFeedback, SizeLevel
from .waking import Waking, WakingLevel
from .word_spells import WordSpells, WordSpellsLevel


@dataclass(frozen=True)
class GameEntry:
    """A game's parts. Rules import no screen, so `view` is the name of a module of `screens.play.games`."""

    schema: type[BoardLevel]
    rules: type[Game[Any]]
    view: str


GAMES = {
    "copy-spelling": GameEntry(schema=SpellerLevel, rules=CopySpelling, view="copy_spelling"),
    "free-spelling": GameEntry(schema=SpellerLevel, rules=FreeSpelling, view="free_spelling"),
    "size-feedback": GameEntry(schema=SizeLevel, rules=SizeFeedback, view="size_feedback"),
    "waking": GameEntry(schema=WakingLevel, rules=Waking, view="waking"),
    "hatchery": GameEntry(schema=HatcheryLevel, rules=Hatchery, view="hatchery"),
    "word-spells": GameEntry(schema=WordSpellsLevel, rules=WordSpells, view="word_spells"),
    "lantern-trail": GameEntry(schema=TrailLevel, rules=LanternTrail, view="lantern_trail"),
    "four-in-a-row": GameEntry(schema=FourLevel, rules=FourInARow, view="four_in_a_row"),
    "pairs": GameEntry(schema=PairsLevel, rules=Pairs, view="pairs"),
}

BOARD_LEVELS: dict[str, type[BoardLevel]] = {
    get_args(entry.schema.model_fields["kind"].annotation)[0]: entry.schema for entry in GAMES.values()
}

if TYPE_CHECKING:
    Level = BoardLevel
else:
    Level = Annotated[Union[*BOARD_LEVELS.values()], Field(discriminator="kind")]


def start_game(
    level: BoardLevel, targets: str, rng: np.random.Generator, setting: Setting | None = None
) -> Game[Any]:
    """A new run of the level's game."""
    return GAMES[level.game].rules(level, targets, rng, setting or Setting())
