"""Waking: the story's first scene, which calibrates. Each picture that is watched wakes up."""

from dataclasses import dataclass
from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from ....assets.language import _
from ..flashing.board import Board
from ..flashing.run import StageKind
from .hand import FEWEST_CELLS, MOST_CELLS, HandGame, HandLevel, Offer, Pictures, Round, in_rows
from .level import check_symbols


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
    """The round of Waking: the sleepers who are `awake` so far."""

    awake: str = ""


class Waking(HandGame[WakingLevel, Glade]):
    """The rules of Waking. A run ends after its turns, however many sleepers have woken."""

    def _deal(self, moves: int) -> Glade:
        return Glade()

    def _offer(self, now: Glade) -> Offer:
        asleep = tuple(sleeper for sleeper in self.level.sleepers if sleeper not in now.awake)
        return Offer(self.level.layout, asleep, asleep[self.rng.integers(len(asleep))])

    def _after(self, now: Glade, move: str) -> Glade:
        return Glade(awake=now.awake + move)

    @property
    def is_over(self) -> bool:
        return len(self.choices) >= self.level.turns
