"""Hatchery: each move warms an egg or a seed with a gift, and the gifts decide who comes out of it."""

from dataclasses import dataclass, replace
from typing import Literal

from pydantic import Field

from ..prize import Prize
from .hand import HandGame, Offer, Round, Things, Tier, TieredLevel, in_rows
from .things import INGREDIENTS

SHELLS = 6
_HATCHLINGS = 3
_LEAST_WARMTH = 3
# So six of the ten gifts are always left.
_MOST_WARMTH = 5


class HatcheryTier(Tier):
    """A tier of Hatchery, whose `things` join those of earlier tiers. An egg hatches after `warmth` gifts.

    Without `shadows`, nothing shows who the hatchlings are. With `restless`, each move brings other gifts.
    """

    things: Things = Field(min_length=1)
    warmth: int = Field(default=_LEAST_WARMTH, ge=_LEAST_WARMTH, le=8)
    shadows: bool = True
    restless: bool = False


class HatcheryLevel(TieredLevel):
    """A level of Hatchery."""

    kind: Literal["hatchery"]
    tiers: tuple[HatcheryTier, ...] = Field(min_length=1, max_length=30)

    @property
    def has_size_feedback(self) -> bool:
        return True


@dataclass(frozen=True)
class Hatchling:
    """A thing that could hatch, with the gifts that it `wishes` for. It `is_new` if the player lacks it."""

    thing: str
    wishes: str
    is_new: bool


@dataclass(frozen=True, kw_only=True)
class Nest(Round):
    """A round of Hatchery: one egg, and the gifts that are `offered` for it and were `given` to it."""

    hatchlings: tuple[Hatchling, ...]
    offered: str
    given: str = ""
    shell: int
    shadows: bool

    @property
    def needed(self) -> int:
        """How many gifts hatch the egg."""
        return len(self.hatchlings[0].wishes)

    @property
    def leader(self) -> Hatchling:
        """Who would hatch now: the one with the most wishes met, and among equals, a new one."""
        return max(self.hatchlings, key=lambda each: (len(set(each.wishes) & set(self.given)), each.is_new))


class Hatchery(HandGame[HatcheryLevel, Nest]):
    """The rules of Hatchery. An early ring also grants the leader another of its wishes."""

    def _deal(self, moves: int) -> Nest:
        tiers = self.level.tiers[: self.setting.tier + 1]
        pool = "".join(tier.things for tier in tiers)
        needed = max(min(tiers[-1].warmth, moves, _MOST_WARMTH), _LEAST_WARMTH)
        things = self._draw(pool, self._held, min(_HATCHLINGS, len(set(pool))))
        wishes: dict[frozenset[str], str] = {}
        while len(wishes) < len(things):
            drawn = self._mixed(INGREDIENTS)[:needed]
            wishes[frozenset(drawn)] = drawn
        hatchlings = [
            Hatchling(thing, wished, thing not in self._held)
            for thing, wished in zip(things, wishes.values(), strict=True)
        ]
        return Nest(
            hatchlings=tuple(hatchlings[place] for place in self.rng.permutation(len(hatchlings))),
            offered=self._mixed(INGREDIENTS)[: self.level.cells],
            shell=int(self.rng.integers(SHELLS)),
            shadows=tiers[-1].shadows,
        )

    def _mixed(self, gifts: str) -> str:
        return "".join(self.rng.permutation(list(gifts)))

    def _tidied(self, now: Nest) -> Nest:
        """Put other gifts in the places of those that were given, or in a restless tier, of all."""
        if not set(now.offered) & set(now.given):
            return now
        left = [gift for gift in self._mixed(INGREDIENTS) if gift not in now.given]
        if self.level.tiers[self.setting.tier].restless:
            return replace(now, offered="".join(left[: len(now.offered)]))
        fresh = (gift for gift in left if gift not in now.offered)
        return replace(
            now, offered="".join(gift if gift in left else next(fresh, "") for gift in now.offered)
        )

    def _offer(self, now: Nest) -> Offer:
        """A sensible player favours the leader among the new ones, and helps no other if they can."""
        wanted = replace(
            now, hatchlings=tuple(each for each in now.hatchlings if each.is_new) or now.hatchlings
        )

        def worth(gift: str) -> tuple[bool, int]:
            return gift in wanted.leader.wishes, -sum(gift in each.wishes for each in now.hatchlings)

        board = in_rows(now.offered)
        return Offer(board, board.symbols, max(now.offered, key=worth))

    def _after(self, now: Nest, move: str, is_early: bool) -> Nest:
        now = replace(now, given=now.given + move)
        if is_early:
            now = replace(
                now, given=now.given + next((g for g in now.leader.wishes if g not in now.given), "")
            )
        if len(now.given) < now.needed:
            return now
        return replace(now, ending="won", prize=Prize("thing", now.leader.thing))
