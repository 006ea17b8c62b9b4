"""Waking: the story's first scene, which calibrates. Each picture that is watched wakes up."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from ....assets.language import _
from ..flashing.board import Board
from ..flashing.run import StageKind
from .hand import FEWEST_CELLS, MOST_CELLS, HandGame, HandLevel, Offer, Pictures, Round, in_rows
from .level import check_symbols
from .things import SLEEPERS


class WakingLevel(HandLevel):
    """A level of Waking: the `sleepers`, all of whom flash, and the number of `turns` in a run."""

    stage_kinds: ClassVar[tuple[StageKind, ...]] = ("calibration", "evaluation")

    kind: Literal["waking"]
    sleepers: Pictures = Field(default="🦊🐰🐝🐸🐌🐻", min_length=FEWEST_CELLS)
    turns: int = Field(default=4, ge=1)

    @model_validator(mode="after")
    def _check_sleepers(self) -> Self:
        check_symbols(self.sleepers)
        if not max(self.turns, FEWEST_CELLS) <= len(self.sleepers) <= MOST_CELLS:
            message = _("give {fewest} to {most} sleepers, and no fewer than turns")
            raise ValueError(message.format(fewest=FEWEST_CELLS, most=MOST_CELLS))
        return self

    @property
    def layout(self) -> Board:
        return in_rows(self.sleepers)


@dataclass(frozen=True, kw_only=True)
class Glade(Round):
    """The round of Waking: its `sleepers`, and those of them who are `awake` so far."""

    sleepers: str
    awake: str = ""


class Waking(HandGame[WakingLevel, Glade]):
    """The rules of Waking. A run ends after its turns, however many sleepers have woken."""

    def _deal(self, moves: int) -> Glade:
        """Where the sleepers are creatures, the player's own take their places."""
        given = self.level.sleepers
        own = sorted(self.setting.things & set(SLEEPERS)) if set(given) <= set(SLEEPERS) else []
        mixed = [own[place] for place in self.rng.permutation(len(own))]
        return Glade(sleepers="".join(dict.fromkeys([*mixed, *given]))[: len(given)])

    def _offer(self, now: Glade) -> Offer:
        asleep = tuple(sleeper for sleeper in now.sleepers if sleeper not in now.awake)
        return Offer(in_rows(now.sleepers), asleep, asleep[self.rng.integers(len(asleep))])

    def _after(self, now: Glade, move: str, is_early: bool) -> Glade:
        return replace(now, awake=now.awake + move)

    @property
    def is_over(self) -> bool:
        return len(self.choices) >= self.level.turns
