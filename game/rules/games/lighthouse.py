"""Lighthouse: the player counts their own boat among look-alikes for about a minute, and it sails in."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from pydantic import Field

from ..flashing.spot import OwnBoat, draw_boats
from ..prize import Prize
from .hand import CELL_IDS, FEWEST_CELLS, HandGame, Offer, Round, Things, Tier, TieredLevel, in_rows

# How far a boat sails for a full ring, and for an early one.
_LEG = 2
_EARLY_LEG = 3
_FEWEST_LEGS = 2
# A watch's last ring begins no sooner, however the player's pace has changed since the watch was sized.
_SOONEST_S = 43


class LighthouseTier(Tier):
    """A tier of Lighthouse, whose cargoes, its `things`, join those of earlier tiers.

    A watch lasts about so many `seconds`, among so many `look_alikes`.
    """

    things: Things = Field(min_length=1)
    seconds: float = Field(default=60, ge=45, le=90)
    look_alikes: int = Field(default=0, ge=0, le=3)


class LighthouseLevel(TieredLevel):
    """A level of Lighthouse. Its results are short, as the watch goes on through them."""

    has_own_boats: ClassVar[bool] = True

    kind: Literal["lighthouse"]
    result_s: float = Field(default=1, ge=1, le=60)
    tiers: tuple[LighthouseTier, ...] = Field(min_length=1, max_length=30)


@dataclass(frozen=True)
class Boat:
    """A boat, by its name in the spot, with its `cargo`. That `is_new` if the player lacks it."""

    name: str
    cargo: str
    is_new: bool


@dataclass(frozen=True, kw_only=True)
class Watch(Round):
    """A round of Lighthouse: a boat for each cell. The one that was `chosen` has `sailed` part of its way."""

    boats: tuple[Boat, ...]
    distance: float
    chosen: str | None = None
    sailed: float = 0

    def boat(self, cell: str) -> Boat:
        """The boat in this cell."""
        return self.boats[CELL_IDS.index(cell)]


class Lighthouse(HandGame[LighthouseLevel, Watch]):
    """The rules of Lighthouse. A boat is picked once, and then ring follows ring until it is in port."""

    @property
    def _tier(self) -> LighthouseTier:
        return self.level.tiers[self.setting.tier]

    def _deal(self, moves: int) -> Watch:
        tiers = self.level.tiers[: self.setting.tier + 1]
        cargoes = self._draw("".join(tier.things for tier in tiers), self._held, FEWEST_CELLS)
        boats = [
            Boat(name, cargo, cargo not in self._held)
            for name, cargo in zip(
                draw_boats(FEWEST_CELLS, self.rng), self.rng.permutation(cargoes).tolist(), strict=True
            )
        ]
        legs = max(self._tier.seconds / self.setting.move_s, _FEWEST_LEGS)
        return Watch(boats=tuple(boats), distance=(_LEG + _EARLY_LEG) / 2 * legs)

    def _offer(self, now: Watch) -> Offer:
        board = in_rows(CELL_IDS[: len(now.boats)])
        if now.chosen:
            return Offer(board, (now.chosen,), now.chosen, goes_on=True)
        return Offer(board, board.symbols, max(board.symbols, key=lambda cell: now.boat(cell).is_new))

    def _boat(self, now: Watch, move: str) -> OwnBoat:
        return OwnBoat(now.boat(move).name, self._tier.look_alikes)

    def _after(self, now: Watch, move: str, is_early: bool) -> Watch:
        sailed = now.sailed + (_EARLY_LEG if is_early else _LEG)
        if sailed < now.distance and self.round_s < self._tier.seconds:
            return replace(now, chosen=move, sailed=sailed)
        if self.round_s < _SOONEST_S:
            return replace(now, chosen=move, sailed=(now.sailed + now.distance) / 2)
        prize = Prize("thing", now.boat(move).cargo)
        return replace(now, chosen=move, sailed=now.distance, ending="won", prize=prize)
