"""Pairs: cards are turned over and remembered."""

from dataclasses import dataclass, replace
from typing import Literal

from pydantic import Field, field_validator

from ....assets.language import _
from ..flashing.pictures import PICTURES
from ..prize import Prize
from .hand import CELL_IDS, HandGame, Offer, Pictures, Round, Tier, TieredLevel, in_rows

_FEWEST_PAIRS = 3
_MOST_PAIRS = 10
_MOVES_A_PAIR = 3
_MOVES_A_GIVEN_PAIR = 1.4
_PEEKED_CARDS = 3


class PairsTier(Tier):
    """A tier of Pairs: the most `pairs`, and the `pictures` that they are drawn from, by default any.

    With `peek`, all cards lie open until the first pick. With `first_card_given`, the game turns one over.
    """

    pairs: int = Field(ge=_FEWEST_PAIRS, le=_MOST_PAIRS)
    pictures: Pictures = ""
    peek: bool = False
    first_card_given: bool = False

    @field_validator("pictures")
    @classmethod
    def _check_pictures(cls, pictures: str) -> str:
        if 0 < len(set(pictures)) < _MOST_PAIRS:
            raise ValueError(_("give at least {count} different pictures").format(count=_MOST_PAIRS))
        return pictures


class PairsLevel(TieredLevel):
    """A level of Pairs."""

    kind: Literal["pairs"]
    tiers: tuple[PairsTier, ...] = Field(min_length=1, max_length=30)


@dataclass(frozen=True, kw_only=True)
class Spread(Round):
    """A round of Pairs. `cards` holds the pictures, in the order of the board's cells.

    `turned`, `matched` and `seen` hold cells, and so does `peek`: those that lie open until the next pick.
    The `wanted` picture is the prize.
    """

    cards: tuple[str, ...]
    wanted: str
    first_card_given: bool
    peek: frozenset[str]
    turned: tuple[str, ...] = ()
    matched: frozenset[str] = frozenset()
    seen: frozenset[str] = frozenset()

    def picture(self, cell: str) -> str:
        """The picture on the card in this cell."""
        return self.cards[CELL_IDS.index(cell)]

    @property
    def cells(self) -> str:
        """The ids of all the cards' cells."""
        return CELL_IDS[: len(self.cards)]

    @property
    def face_down(self) -> tuple[str, ...]:
        """The cells whose cards are neither turned over nor matched."""
        return tuple(cell for cell in self.cells if cell not in self.matched and cell not in self.turned)


class Pairs(HandGame[PairsLevel, Spread]):
    """The rules of Pairs. An early ring earns a peek at three cards, and first at those not seen yet.

    A player with time for few moves always has the first card turned for them.
    """

    def _deal(self, moves: int) -> Spread:
        tier = self.level.tiers[self.setting.tier]
        given = tier.first_card_given or moves < _FEWEST_PAIRS * _MOVES_A_PAIR
        moves_a_pair = _MOVES_A_GIVEN_PAIR if given else _MOVES_A_PAIR
        count = max(min(int(moves / moves_a_pair), tier.pairs), _FEWEST_PAIRS)
        pictures = self._draw(tier.pictures or "".join(PICTURES), self.setting.cards, count)
        cards = tuple(str(card) for card in self.rng.permutation(2 * pictures))
        seen = frozenset(CELL_IDS[: len(cards)] if tier.peek else ())
        return Spread(cards=cards, wanted=pictures[0], first_card_given=given, peek=seen, seen=seen)

    def _tidied(self, now: Spread) -> Spread:
        """Turn back two cards that differ, but keep one card open where the first is given."""
        if len(now.turned) == 2:
            now = replace(now, turned=now.turned[:1] if now.first_card_given else ())
        if now.first_card_given and not now.turned:
            cell = now.face_down[self.rng.integers(len(now.face_down))]
            now = replace(now, turned=(cell,), seen=now.seen | {cell})
        return now

    def _offer(self, now: Spread) -> Offer:
        """A sensible player remembers what they have seen, and knows nothing else."""
        known = [cell for cell in now.face_down if cell in now.seen]
        pictures = [now.picture(cell) for cell in known]
        if now.turned:
            sure = [cell for cell in known if now.picture(cell) == now.picture(now.turned[0])]
        else:
            sure = [cell for cell in known if pictures.count(now.picture(cell)) == 2]
        unseen = [cell for cell in now.face_down if cell not in now.seen]
        return Offer(in_rows(now.cells), now.face_down, (sure or unseen)[0])

    def _after(self, now: Spread, move: str, is_early: bool) -> Spread:
        now = replace(now, turned=(*now.turned, move), seen=now.seen | {move}, peek=frozenset())
        if len(now.turned) == 2 and len({now.picture(cell) for cell in now.turned}) == 1:
            now = replace(now, turned=(), matched=now.matched | set(now.turned))
        if len(now.matched) == len(now.cards):
            return replace(now, ending="won", prize=Prize("card", now.wanted))
        if not is_early:
            return now
        mixed = [now.face_down[place] for place in self.rng.permutation(len(now.face_down))]
        peek = frozenset(sorted(mixed, key=now.seen.__contains__)[:_PEEKED_CARDS])
        return replace(now, peek=peek, seen=now.seen | peek)
