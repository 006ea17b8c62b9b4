"""A finished run, as the rules, the log, the database and the reports all know it."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field

from ....decoding.measures.amplitude import Component
from ..prize import Prize
from .board import BoardSide

NO_CHOICE = "·"
StageKind = Literal["calibration", "evaluation", "training", "after"]
Ending = Literal["won", "lost", "drawn"]
# What one selection gave after each of its repetitions. The last is its outcome.
Choices = tuple[str | None, ...]


class RunRecord(BaseModel):
    """A finished run. Playing, rating and judging each fill in their part. Aliases are the stored keys."""

    model_config = ConfigDict(frozen=True, populate_by_name=True, serialize_by_alias=True)

    # What was played. A game without right answers has no target, and a calibration spells nothing.
    stage: StageKind
    stage_name: str
    kind: str = "speller"
    game: str | None = None
    by_hand: bool = False
    target: str
    spelled: str = ""
    repetitions: int
    right_by_repetitions: tuple[int, ...] = ()
    # The share of the turns in which any cell was chosen.
    share_chosen: float = 0
    symbols: int = 0
    seconds: float = 0
    challenge: int = 0
    # A game by hand has a tier, from 1, and an ending if a round was played out.
    tier: int | None = None
    ending: Ending | None = None
    in_spot: bool | None = None
    guardian: str | None = None
    # The turns that succeeded, and all turns, by where the target stood on a board.
    by_side: dict[BoardSide, tuple[int, int]] | None = None
    # How many steps the targets had moved toward the neglected side, where they move.
    neglect_steps: int | None = None
    # The day is stored once, with the session.
    day: date = Field(default=date.min, exclude=True)

    # What the flashes showed. Each d′ is in standard deviations of one flash.
    decoder: str | None = None
    d_prime: float | None = Field(default=None, alias="separation")
    p300_d_prime: float | None = Field(default=None, alias="p300_focus")
    # By how many standard errors the P300 stood above what looking alone would give.
    attention_z: float | None = None
    # Whether that shows attention, alone or with the runs before it. Until it does, the prizes are `waiting`.
    attended: bool | None = None
    waiting: tuple[Prize, ...] | None = None
    # The share of the channels' epochs that could not be used.
    bad_signal: float | None = None
    # The component that stars went by, and its amplitude over so many target flashes.
    component: Component | None = Field(default=None, alias="part")
    amplitude: float | None = Field(default=None, alias="size")
    amplitude_error: float | None = Field(default=None, alias="size_error")
    target_flashes: int | None = Field(default=None, alias="targets")
    # Only a final amplitude filter is named. Amplitudes can be compared where this id is the same.
    filter_id: str | None = Field(default=None, alias="gauge")
    # The player's baseline after this run.
    baseline_amplitude: float | None = Field(default=None, alias="usual")

    # What a training run meant for progress, under the profile as it was then.
    stage_id: str = ""
    fingerprint: str | None = None
    passed: bool | None = None
    # Whether this was the last win that its level needed.
    cleared: bool = False
    # The id of the level that a loss sent the player back to.
    steps_back_to: str | None = None
    stars: int | None = None
    amplitude_ratio: float | None = Field(default=None, alias="focus")
    # None leaves that part of the difficulty as it was.
    next_repetitions: int | None = None
    next_challenge: int | None = None

    @property
    def right(self) -> int:
        """How many of the targets were chosen."""
        return sum(cue == chosen for cue, chosen in zip(self.target, self.spelled, strict=False))

    @property
    def may_earn(self) -> bool:
        """Whether the run can give anything that lasts: it showed attention, or was not rated for it."""
        return self.attended is not False

    @property
    def accuracy_by_repetitions(self) -> list[Fraction]:
        """The share of the targets that would have been right after 1, 2, … repetitions."""
        return [Fraction(right, len(self.target)) for right in self.right_by_repetitions]

    def reaches(self, accuracy: float) -> bool:
        """Whether at least this share of the targets was chosen."""
        return Fraction(self.right, len(self.target)) >= Fraction(str(accuracy))

    def changed(self, **fields: Any) -> Self:
        """A copy with these fields replaced."""
        return self.model_copy(update=fields)

    def with_choices(self, choices: Sequence[Choices]) -> Self:
        """A copy that has what the decoder chose in each turn. Without a target, `spelled` stays."""
        outcomes = [turn[-1] for turn in choices]
        run = self.changed(share_chosen=sum(map(bool, outcomes)) / len(outcomes))
        if not self.target:
            return run
        right = [
            sum(cue == chosen for cue, chosen in zip(self.target, after_so_many, strict=True))
            for after_so_many in zip(*choices, strict=True)
        ]
        spelled = "".join(chosen or NO_CHOICE for chosen in outcomes)
        return run.changed(spelled=spelled, right_by_repetitions=tuple(right))

    def without_difficulty(self) -> Self:
        """A copy that has no say in how hard the next runs are, and lends them no evidence."""
        return self.changed(next_repetitions=None, next_challenge=None, attention_z=None, neglect_steps=None)

    def summary(self) -> dict[str, object]:
        """What was played, under the keys of the demo's JSON."""
        facts: dict[str, object] = {
            "stage": self.stage,
            "name": self.stage_name,
            "kind": self.kind,
            "target": self.target,
            "repetitions": self.repetitions,
        }
        if self.by_hand:
            facts["game"] = self.game
        if self.stage != "calibration":
            facts["spelled"] = self.spelled
        if self.right_by_repetitions:
            facts["accuracy_by_repetitions"] = [float(share) for share in self.accuracy_by_repetitions]
        return facts
