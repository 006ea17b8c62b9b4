"""Four in a row, by columns, against a ladder of opponents (after Maby and others, 2012)."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from pydantic import Field, field_validator

from ....assets.language import _
from ..flashing.board import Board
from ..prize import Prize
from .hand import HandGame, Offer, Pictures, Round, Tier, TieredLevel
from .things import THINGS

COLUMNS = 7
ROWS = 5
_CELLS = tuple(str(column + 1) for column in range(COLUMNS))
# A side's discs are the bits of a number. Each column has a spare bit, so that no line wraps round.
_HEIGHT = ROWS + 1
_DIRECTIONS = (1, _HEIGHT - 1, _HEIGHT, _HEIGHT + 1)
_SENSIBLE_LOOK_AHEAD = 4
_OPENINGS_TRIED = 6
_FEWEST_MOVES = 2


class Opponent(Tier):
    """A tier of Four in a row. It `looks_ahead` this many discs, and `slips` is its share of random moves."""

    picture: Pictures
    looks_ahead: int = Field(ge=1, le=4)
    slips: float = Field(default=0, ge=0, le=1)

    @field_validator("picture")
    @classmethod
    def _check_picture(cls, picture: str) -> str:
        if len(picture) != 1 or picture not in THINGS:
            raise ValueError(_("must be one picture that can live on the isle"))
        return picture


class FourLevel(TieredLevel):
    """A level of Four in a row."""

    kind: Literal["four-in-a-row"]
    tiers: tuple[Opponent, ...] = Field(min_length=1, max_length=30)


@dataclass(frozen=True, kw_only=True)
class Match(Round):
    """A round of Four in a row, at the player's move. `mine` and `theirs` hold the discs as bits.

    With `has_hint`, the player is shown a good column.
    """

    opponent: str
    mine: int = 0
    theirs: int = 0
    has_hint: bool = False


def places_of(discs: int) -> list[tuple[int, int]]:
    """Each disc's column, and its row from the bottom."""
    return [divmod(bit, _HEIGHT) for bit in range(COLUMNS * _HEIGHT) if discs >> bit & 1]


def four_in(discs: int) -> int:
    """The bits of the discs that stand in a line of four, or 0 if there is no such line."""
    found = 0
    for step in _DIRECTIONS:
        pairs = discs & discs >> step
        if starts := pairs & pairs >> 2 * step:
            found |= starts | starts << step | starts << 2 * step | starts << 3 * step
    return found


def _drops(filled: int) -> dict[int, int]:
    """Where a disc would land, for each column that has room."""
    drops = {}
    for column in range(COLUMNS):
        height = (filled >> column * _HEIGHT & (1 << ROWS) - 1).bit_length()
        if height < ROWS:
            drops[column] = 1 << column * _HEIGHT + height
    return drops


def _worth(moved: int, other: int, look_ahead: int) -> int:
    """How good a position is for the side that has just moved: over 0 for a win, and more if it is quick."""
    if four_in(moved):
        return look_ahead
    if look_ahead == 1:
        return 0
    replies = (_worth(other | drop, moved, look_ahead - 1) for drop in _drops(moved | other).values())
    return -max(replies, default=0)


def _best_column(own: int, other: int, look_ahead: int, rng: np.random.Generator) -> int:
    """The best column to play. Ties go to one beside the side's own discs and near the middle."""

    def rank(column: int, drop: int) -> tuple[int, float]:
        touching = sum(bool(own & (drop << step | drop >> step)) for step in _DIRECTIONS)
        liking = touching - abs(column - COLUMNS // 2) / 2 + 2 * rng.random()
        return _worth(own | drop, other, look_ahead), liking

    drops = _drops(own | other)
    return max(drops, key=lambda column: rank(column, drops[column]))


class FourInARow(HandGame[FourLevel, Match]):
    """The rules of Four in a row. The opponent answers only a move that is made.

    An early ring earns a hint.
    """

    def _deal(self, moves: int) -> Match:
        """A position about `moves` moves before a sensible player's win, or else an empty board."""
        empty = Match(opponent=self.level.tiers[self.setting.tier].picture)
        for _opening in range(_OPENINGS_TRIED):
            played = [empty]
            while not played[-1].ending:
                played.append(self._after(played[-1], self._offer(played[-1]).suggested, False))
            if played[-1].ending == "won":
                return played[max(len(played) - 1 - max(moves, _FEWEST_MOVES), 0)]
        return empty

    def _offer(self, now: Match) -> Offer:
        options = tuple(_CELLS[column] for column in _drops(now.mine | now.theirs))
        best = _best_column(now.mine, now.theirs, _SENSIBLE_LOOK_AHEAD, self.rng)
        return Offer(Board((_CELLS,)), options, _CELLS[best])

    def _after(self, now: Match, move: str, is_early: bool) -> Match:
        mine = now.mine | _drops(now.mine | now.theirs)[_CELLS.index(move)]
        if four_in(mine):
            return replace(now, mine=mine, ending="won", prize=Prize("thing", now.opponent))
        if not (drops := _drops(mine | now.theirs)):
            return replace(now, mine=mine, ending="drawn")
        opponent = self.level.tiers[self.setting.tier]
        if self.rng.random() < opponent.slips:
            column = int(self.rng.choice(list(drops)))
        else:
            column = _best_column(now.theirs, mine, opponent.looks_ahead, self.rng)
        theirs = now.theirs | drops[column]
        if four_in(theirs):
            return replace(now, mine=mine, theirs=theirs, ending="lost")
        return replace(now, mine=mine, theirs=theirs, has_hint=is_early)
