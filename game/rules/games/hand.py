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
from ..flashing.spot import OwnBoat
from ..prize import Prize
from .game import Game, Setting, Turn
from .level import BoardLevel, Symbols
from .things import THINGS

# With fewer, a target's flash would not be rare.
FEWEST_CELLS = 6
MOST_CELLS = 12
# The ids of cells that show something other than their own symbol.
CELL_IDS = ascii_uppercase + "123456"


def _only_pictures(symbols: str) -> str:
    check_pictures(symbols, only=True)
    return symbols


def _only_things(pictures: str) -> str:
    if strangers := [symbol for symbol in pictures if symbol not in THINGS]:
        raise ValueError(_("{symbol!r} cannot live on the isle").format(symbol=strangers[0]))
    return pictures


Pictures = Annotated[Symbols, AfterValidator(_only_pictures)]
Things = Annotated[Pictures, AfterValidator(_only_things)]


class Tier(Schema):
    """One step of a game's own difficulty. The `hint` tells the player what is new in it."""

    title: str = Field(min_length=1, max_length=40)
    hint: str = Field(default="", max_length=120)


class HandLevel(BoardLevel):
    """A level of a game by hand. In each turn, `cells` of its board flash one by one.

    With `spot`, its turns are played in the spot instead. A game that `has_own_boats` always is.
    """

    is_played_by_hand: ClassVar[bool] = True
    has_own_boats: ClassVar[bool] = False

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


@dataclass(frozen=True, kw_only=True)
class Round:
    """The whole state of one round of a game. A round that has an `ending` may have a `prize`."""

    ending: Ending | None = None
    prize: Prize | None = None


@dataclass(frozen=True)
class Offer:
    """A board with the `options` that the player may pick, and `steps` that they may take first, by hand.

    A sensible player picks the `suggested`. One that `goes_on` from the last move is picked for them.
    """

    board: Board
    options: Cells
    suggested: str
    steps: Cells = ()
    goes_on: bool = False


LevelByHand = TypeVar("LevelByHand", bound=HandLevel)
RoundOfGame = TypeVar("RoundOfGame", bound=Round)


class HandGame(Game[LevelByHand], Generic[LevelByHand, RoundOfGame]):
    """A game by hand, of one round or more. A turn that fails leaves the round exactly as it was.

    A game defines `_deal`, `_offer` and `_after`. `round` is in play, and its turns have taken `round_s`.
    `rounds` have ended in this run. A run has one headline prize, so later rounds give only their card.
    """

    def __init__(self, level: LevelByHand, targets: str, rng: np.random.Generator, setting: Setting) -> None:
        super().__init__(level, targets, rng, setting)
        self.rounds: list[RoundOfGame] = []
        self.round = self._deal(setting.moves)
        self.round_s = 0.0
        self._next_moves: int | None = None
        self._turn: Turn | None = None
        self._aim: tuple[str, dict[bool, RoundOfGame]] | None = None

    @abstractmethod
    def _deal(self, moves: int) -> RoundOfGame:
        """A new round, which should take about this many moves."""

    @abstractmethod
    def _offer(self, now: RoundOfGame) -> Offer:
        """The board and the moves that the player can pick from now."""

    @abstractmethod
    def _after(self, now: RoundOfGame, move: str, is_early: bool) -> RoundOfGame:
        """The round after this move has been made. One whose ring filled early should give more."""

    def _arranged(self, now: RoundOfGame, step: str) -> RoundOfGame:
        """The round after one of the offer's steps."""
        return now

    def _tidied(self, now: RoundOfGame) -> RoundOfGame:
        """The round as the next turn finds it, after a move's result has been shown."""
        return now

    def _boat(self, now: RoundOfGame, move: str) -> OwnBoat | None:
        """The boat to count for this move in the spot, where the game has one of its own."""
        return None

    def next_turn(self) -> Turn:
        if self._turn is None:
            if self._next_moves:
                self.round = self._deal(self._next_moves)
                self.round_s = 0.0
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
                steps=offer.steps,
                goes_on=offer.goes_on,
                state=self.round,
            )
        return self._turn

    def arrange(self, step: str) -> None:
        """Take one of the turn's steps, at once."""
        assert step in self.next_turn().steps
        self.round = self._arranged(self.round, step)
        self._turn = None

    def aim(self, move: str, cells: int) -> Turn:
        """The turn in which the player's pick is the target, among this many flashing cells."""
        turn = self.next_turn()
        assert move in turn.options
        # Worked out now, so that the result can be shown as soon as the flashes are read.
        self._aim = move, {is_early: self._after(self.round, move, is_early) for is_early in (False, True)}
        aimed = replace(turn, target=move, suggested=move, boat=self._boat(self.round, move))
        return aimed.narrowed(cells, self.rng)

    def take(self, choice: str | None, is_early: bool = False) -> Verdict:
        assert self._aim
        move, afters = self._aim
        self._aim = None
        self.choices.append(choice)
        if choice != move:
            return "wrong"
        after = afters[is_early]
        if after.prize and self._prizes:
            after = replace(after, prize=Prize("card", after.prize.symbol) if after.prize.symbol else None)
        self._turn = None
        self.round = after
        if after.ending:
            self.rounds.append(after)
        return "right"

    def play_again(self, moves: int, move_s: float) -> None:
        """Follow a round that has ended with another, of about this many moves that each take this long."""
        self.setting = replace(self.setting, move_s=move_s)
        self._next_moves = moves

    def resume(self) -> None:
        """Begin another run, with the round that is in play."""
        self.rounds = []

    @property
    def is_over(self) -> bool:
        return bool(self.round.ending) and not self._next_moves

    @property
    def _prizes(self) -> list[Prize]:
        return [done.prize for done in self.rounds if done.prize]

    @property
    def _held(self) -> frozenset[str]:
        """What the player has of the kind that the next round would give: things, or later on cards."""
        return self.setting.cards if self._prizes else self.setting.things

    def _draw(self, pool: str, held: frozenset[str], count: int) -> list[str]:
        """Draw `count` pictures from the pool: first those not `held`, and last those won in this run."""
        won = {prize.symbol for prize in self._prizes}
        mixed = [str(symbol) for symbol in self.rng.permutation(list(dict.fromkeys(pool)))]
        order = sorted(mixed, key=lambda symbol: (symbol in won, symbol in held))
        return [order[place % len(order)] for place in range(count)]


def in_rows(cells: Sequence[str]) -> Board:
    """Arrange cells in a board of two to four rows, wider than it is high."""
    rows = 2 if len(cells) <= 10 else 3 if len(cells) % 4 or len(cells) == 12 else 4
    width = ceil(len(cells) / rows)
    return Board(tuple(tuple(cells[at : at + width]) for at in range(0, len(cells), width)))
