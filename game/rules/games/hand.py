"""What the games by hand share: the player picks a move, and only attention to it makes it happen."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from string import ascii_uppercase
from typing import Annotated, ClassVar, Generic, Literal, Self, TypeVar

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from ....assets.language import _
from ..base import Schema
from ..flashing.board import Board, Cells, Verdict
from ..flashing.patterns import shuffled
from ..flashing.pictures import check_pictures
from ..flashing.run import Ending, StageKind
from ..prize import Prize
from .game import Game, Setting, Turn
from .level import BoardLevel, Symbols

# With fewer, a target's flash would not be rare.
FEWEST_CELLS = 6
MOST_CELLS = 12
# The ids of cells that show something other than their own symbol.
CELL_IDS = ascii_uppercase + "123456"


def _only_pictures(symbols: str) -> str:
    check_pictures(symbols, only=True)
    return symbols


Pictures = Annotated[Symbols, AfterValidator(_only_pictures)]


class Tier(Schema):
    """One step of a game's own difficulty. The `hint` tells the player what is new in it."""

    title: str = Field(min_length=1, max_length=40)
    hint: str = Field(default="", max_length=120)


class HandLevel(BoardLevel):
    """A level of a game by hand. In each turn, `cells` of its board flash one by one.

    With `spot`, its turns are played in the spot instead.
    """

    is_played_by_hand: ClassVar[bool] = True

    cue_s: float = Field(default=1.2, ge=1, le=60)
    result_s: float = Field(default=2.2, ge=1, le=60)
    cells: int = Field(default=FEWEST_CELLS, ge=FEWEST_CELLS, le=MOST_CELLS)
    flash_style: Literal["brighten", "face"] = "brighten"
    spot: bool = False

    @model_validator(mode="after")
    def _check_targets(self) -> Self:
        if self.random_targets or (self.words and not self.spells_words):
            raise ValueError(_("the player picks this game's targets, so it has no words or random_targets"))
        return self

    def check_word(self, word: str) -> None:
        """Accept any word, as the board is made to fit it."""

    @property
    def game(self) -> str:
        return self.kind

    @property
    def layout(self) -> Board:
        return in_rows(CELL_IDS[: self.cells])

    @property
    def flashes_faces(self) -> bool:
        return self.flash_style == "face"


class TieredLevel(HandLevel):
    """A level of a game by hand that goes up a tier for every `wins_a_tier` games won."""

    stage_kinds: ClassVar[tuple[StageKind, ...]] = ("training",)

    tiers: Sequence[Tier]
    wins_a_tier: int = Field(default=2, ge=1, le=20)

    def tier_after(self, wins: int) -> int:
        """The index of the tier for a player with this many more wins than losses."""
        return min(wins // self.wins_a_tier, len(self.tiers) - 1)


@dataclass(frozen=True, kw_only=True)
class Round:
    """The whole state of one round of a game. A round that has an `ending` may have a `prize`."""

    ending: Ending | None = None
    prize: Prize | None = None


@dataclass(frozen=True)
class Offer:
    """A board with the `options` that the player may pick. A sensible player picks the `suggested`."""

    board: Board
    options: Cells
    suggested: str


LevelByHand = TypeVar("LevelByHand", bound=HandLevel)
RoundOfGame = TypeVar("RoundOfGame", bound=Round)


class HandGame(Game[LevelByHand], Generic[LevelByHand, RoundOfGame]):
    """A game by hand, of one round or more. A turn that fails leaves the round exactly as it was.

    A game defines `_deal`, `_offer` and `_after`. `round` is in play, and `rounds` are those that have ended.
    """

    def __init__(self, level: LevelByHand, targets: str, rng: np.random.Generator, setting: Setting) -> None:
        super().__init__(level, targets, rng, setting)
        self.rounds: list[RoundOfGame] = []
        self.round = self._deal(setting.moves)
        self._next_moves: int | None = None
        self._turn: Turn | None = None
        self._aim: tuple[str, RoundOfGame] | None = None

    @abstractmethod
    def _deal(self, moves: int) -> RoundOfGame:
        """A new round, which should take about this many moves."""

    @abstractmethod
    def _offer(self, now: RoundOfGame) -> Offer:
        """The board and the moves that the player can pick from now."""

    @abstractmethod
    def _after(self, now: RoundOfGame, move: str) -> RoundOfGame:
        """The round after this move has been made."""

    def _tidied(self, now: RoundOfGame) -> RoundOfGame:
        """The round as the next turn finds it, after a move's result has been shown."""
        return now

    def next_turn(self) -> Turn:
        if self._turn is None:
            if self._next_moves:
                self.round = self._deal(self._next_moves)
                self._next_moves = None
            self.round = self._tidied(self.round)
            offer = self._offer(self.round)
            cells = offer.board.symbols
            self._turn = Turn(
                offer.board,
                shuffled([(cell,) for cell in cells]),
                moves=cells,
                target=None,
                suggested=offer.suggested,
                options=offer.options,
                state=self.round,
            )
        return self._turn

    def aim(self, move: str, cells: int) -> Turn:
        """The turn in which the player's pick is the target, among this many flashing cells."""
        turn = self.next_turn()
        assert move in turn.options
        # Worked out now, so that the result can be shown as soon as the flashes are read.
        self._aim = move, self._after(self.round, move)
        return replace(turn, target=move, suggested=move).narrowed(cells, self.rng)

    @property
    def aims_at_ending(self) -> bool:
        """Whether the move that was picked would end the round."""
        return bool(self._aim and self._aim[1].ending)

    def take(self, choice: str | None) -> Verdict:
        assert self._aim
        move, after = self._aim
        self._aim = None
        self.choices.append(choice)
        if choice != move:
            return "wrong"
        self._turn = None
        self.round = after
        if after.ending:
            self.rounds.append(after)
        return "right"

    def play_again(self, moves: int) -> None:
        """Follow a round that has ended with another, of about this many moves."""
        self._next_moves = moves

    @property
    def is_over(self) -> bool:
        return bool(self.round.ending) and not self._next_moves

    def _draw(self, pool: str, held: frozenset[str], count: int) -> list[str]:
        """Draw `count` pictures from the pool. Until a new one is won, the first is one not yet `held`."""
        won = {done.prize.symbol for done in self.rounds if done.prize}
        mixed = [str(symbol) for symbol in self.rng.permutation(list(dict.fromkeys(pool)))]
        lacking = [symbol for symbol in mixed if symbol not in held | won]
        known = [symbol for symbol in mixed if symbol in held - won]
        first = lacking[:1] if won <= held else []
        order = [*first, *known, *lacking[len(first) :], *(symbol for symbol in mixed if symbol in won)]
        return [order[place % len(order)] for place in range(count)]


def in_rows(cells: Sequence[str]) -> Board:
    """Arrange cells in a board of two to four rows, wider than it is high."""
    rows = 2 if len(cells) <= 10 else 3 if len(cells) % 4 or len(cells) == 12 else 4
    width = ceil(len(cells) / rows)
    return Board(tuple(tuple(cells[at : at + width]) for at in range(0, len(cells), width)))
