"""Hatchery: an egg or a seed swells with its charge, and each move warms it until it hatches."""

from dataclasses import dataclass, replace
from typing import Literal

from pydantic import Field, field_validator

from ....assets.language import _
from ..prize import Prize
from .hand import CELL_IDS, HandGame, Offer, Pictures, Round, Tier, TieredLevel, in_rows
from .things import THINGS

SHELLS = 6
_LEAST_WARMTH = 3


class HatcheryTier(Tier):
    """A tier of Hatchery, whose `things` join those of earlier tiers. An egg hatches after `warmth` moves.

    With `shadows`, a warm egg shows who is inside. With `restless`, the eggs change places after each move.
    """

    things: Pictures = Field(min_length=1)
    warmth: int = Field(default=_LEAST_WARMTH, ge=_LEAST_WARMTH, le=8)
    shadows: bool = True
    restless: bool = False

    @field_validator("things")
    @classmethod
    def _check_things(cls, things: str) -> str:
        if strangers := [symbol for symbol in things if symbol not in THINGS]:
            raise ValueError(_("{symbol!r} cannot live on the isle").format(symbol=strangers[0]))
        return things


class HatcheryLevel(TieredLevel):
    """A level of Hatchery."""

    kind: Literal["hatchery"]
    tiers: tuple[HatcheryTier, ...] = Field(min_length=1, max_length=30)

    @property
    def has_size_feedback(self) -> bool:
        return True


@dataclass(frozen=True)
class Egg:
    """An egg or a seed. It `is_new` if the isle lacks what it `holds`."""

    holds: str
    shell: int
    is_new: bool
    warmth: int = 0


@dataclass(frozen=True, kw_only=True)
class Nest(Round):
    """A round of Hatchery: the eggs, in the order of the cells. It ends when one has the `needed` warmth."""

    eggs: tuple[Egg, ...]
    needed: int
    shadows: bool


class Hatchery(HandGame[HatcheryLevel, Nest]):
    """The rules of Hatchery: each move warms the egg that was picked."""

    def _deal(self, moves: int) -> Nest:
        tiers = self.level.tiers[: self.setting.tier + 1]
        owned = self.setting.things | {done.prize.symbol for done in self.rounds if done.prize}
        things = self._draw("".join(tier.things for tier in tiers), self.setting.things, self.level.cells)
        first_shell = int(self.rng.integers(SHELLS))
        eggs = [
            Egg(thing, (first_shell + place) % SHELLS, thing not in owned)
            for place, thing in enumerate(things)
        ]
        return Nest(
            eggs=self._mixed(eggs),
            needed=max(min(tiers[-1].warmth, moves), _LEAST_WARMTH),
            shadows=tiers[-1].shadows,
        )

    def _mixed(self, eggs: list[Egg]) -> tuple[Egg, ...]:
        return tuple(eggs[place] for place in self.rng.permutation(len(eggs)))

    def _tidied(self, now: Nest) -> Nest:
        is_restless = self.level.tiers[self.setting.tier].restless
        return replace(now, eggs=self._mixed(list(now.eggs))) if is_restless else now

    def _offer(self, now: Nest) -> Offer:
        board = in_rows(CELL_IDS[: len(now.eggs)])
        best = max(now.eggs, key=lambda egg: (egg.warmth, egg.is_new))
        return Offer(board, board.symbols, CELL_IDS[now.eggs.index(best)])

    def _after(self, now: Nest, move: str) -> Nest:
        eggs = list(now.eggs)
        place = CELL_IDS.index(move)
        egg = eggs[place] = replace(eggs[place], warmth=eggs[place].warmth + 1)
        if egg.warmth < now.needed:
            return replace(now, eggs=tuple(eggs))
        return replace(now, eggs=tuple(eggs), ending="won", prize=Prize("thing", egg.holds))
