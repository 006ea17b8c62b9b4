"""The table of games. A new game is a module of rules, a view, and one row here."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal, Union, get_args

import numpy as np
from pydantic import Field

from ....assets.language import mark, mark_aloud
from ..flashing.pictures import PICTURES
from ..prize import PrizeKind
from .copy_spelling import CopySpelling, SpellerLevel
from .four_in_a_row import FourInARow, FourLevel
from .free_spelling import FreeSpelling
from .game import Game, Setting
from .hand import TieredLevel
from .hatchery import Hatchery, HatcheryLevel
from .lantern_trail import LanternTrail, TrailLevel
from .level import BoardLevel
from .lighthouse import Lighthouse, LighthouseLevel
from .pairs import Pairs, PairsLevel
from .size_feedback import SizeFeedback, SizeLevel
from .things import CARGOES, FROM_EGGS, FROM_SEEDS, OPPONENTS, RARE, SHIPS, SPELLS
from .waking import Waking, WakingLevel
from .word_spells import WordSpells, WordSpellsLevel


@dataclass(frozen=True)
class AlbumPage:
    """The pictures that a game gives as prizes of one `kind`. Without a `title`, the page has the game's."""

    pictures: str
    kind: PrizeKind = "thing"
    title: str = ""


@dataclass(frozen=True)
class GameRow:
    """All that the rest of the program knows of a game.

    `view` names a module of `screens.play.games`, as rules import no screen. The game's quest asks for
    `quest_moves` moves. With `has_golden_egg`, an outstanding win also gives a rare thing.
    """

    title: str
    schema: type[BoardLevel]
    rules: type[Game[Any]]
    view: str
    album: AlbumPage | None = None
    quest_moves: int = 3
    has_golden_egg: bool = False


GAMES = {
    "copy-spelling": GameRow(mark("Copy spelling"), SpellerLevel, CopySpelling, "copy_spelling"),
    "free-spelling": GameRow(mark("Free spelling"), SpellerLevel, FreeSpelling, "free_spelling"),
    "size-feedback": GameRow(mark("Size feedback"), SizeLevel, SizeFeedback, "size_feedback"),
    "waking": GameRow(mark_aloud("Waking"), WakingLevel, Waking, "waking"),
    "hatchery": GameRow(
        mark_aloud("Hatchery"),
        HatcheryLevel,
        Hatchery,
        "hatchery",
        AlbumPage(FROM_EGGS + FROM_SEEDS + RARE),
        has_golden_egg=True,
    ),
    "word-spells": GameRow(
        mark_aloud("Word spells"), WordSpellsLevel, WordSpells, "word_spells", AlbumPage("".join(SPELLS))
    ),
    "lantern-trail": GameRow(mark_aloud("Lantern trail"), TrailLevel, LanternTrail, "lantern_trail"),
    "four-in-a-row": GameRow(
        mark_aloud("Four in a row"), FourLevel, FourInARow, "four_in_a_row", AlbumPage(OPPONENTS + SHIPS)
    ),
    "pairs": GameRow(
        mark_aloud("Pairs"),
        PairsLevel,
        Pairs,
        "pairs",
        AlbumPage("".join(PICTURES), "card", mark("Cards")),
    ),
    "lighthouse": GameRow(
        mark_aloud("Lighthouse"), LighthouseLevel, Lighthouse, "lighthouse", AlbumPage(CARGOES)
    ),
}

BOARD_LEVELS: dict[str, type[BoardLevel]] = {
    get_args(entry.schema.model_fields["kind"].annotation)[0]: entry.schema for entry in GAMES.values()
}

# The games that a player can choose between.
CHOSEN_GAMES = [game for game, row in GAMES.items() if issubclass(row.schema, TieredLevel)]

if TYPE_CHECKING:
    Level = BoardLevel
    GameId = str
else:
    GameId = Literal[*CHOSEN_GAMES]
    Level = Annotated[Union[*BOARD_LEVELS.values()], Field(discriminator="kind")]


def start_game(
    level: BoardLevel, targets: str, rng: np.random.Generator, setting: Setting | None = None
) -> Game[Any]:
    """Start a run of the level's game."""
    return GAMES[level.game].rules(level, targets, rng, setting or Setting())
