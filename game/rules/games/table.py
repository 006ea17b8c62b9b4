"""The table of games. A new game is a module of rules, a view, and one row here."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Union, get_args

import numpy as np
from pydantic import Field

from .copy_spelling import CopySpelling, SpellerLevel
from .free_spelling import FreeSpelling
from .game import Game
from .level import BoardLevel
from .size_feedback import SizeFeedback, SizeLevel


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
}

BOARD_LEVELS: dict[str, type[BoardLevel]] = {
    get_args(entry.schema.model_fields["kind"].annotation)[0]: entry.schema for entry in GAMES.values()
}

if TYPE_CHECKING:
    Level = BoardLevel
else:
    Level = Annotated[Union[*BOARD_LEVELS.values()], Field(discriminator="kind")]


def start_game(level: BoardLevel, targets: str, rng: np.random.Generator) -> Game[Any]:
    """A new run of the level's game."""
    return GAMES[level.game].rules(level, targets, rng)
