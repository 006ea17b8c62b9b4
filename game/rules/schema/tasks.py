"""The schemas of the levels before and after training: dot motion, questionnaires and the check-up."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....assets.language import _
from ..base import Colour, KeyedError, Schema, Titled

Phase = Literal["before", "after"]
Coherences = Annotated[tuple[Annotated[float, Field(gt=0, le=1)], ...], Field(min_length=1, max_length=20)]
_MOST_POINTS = 21
# With less, a second would hold more than three changes between random and coherent motion.
_SHORTEST_S = 0.5


class DotsLevel(Titled):
    """The dot-motion task.

    Without `step_ms`, the dots move in every frame. `practice` lists the coherences of each practice block.
    """

    kind: Literal["dots"]
    trials: int = Field(default=40, ge=1, le=400)
    coherences: Coherences = (0.19, 0.25)
    intervals_s: tuple[Annotated[float, Field(ge=_SHORTEST_S, le=60)], ...] = Field(
        default=(3.1, 4.2, 5.7), min_length=1, max_length=20
    )
    coherent_s: float = Field(default=1.9, ge=_SHORTEST_S, le=8)
    practice: tuple[Coherences, ...] = Field(default=((0.8, 0.6), (0.4, 0.3), (0.25, 0.2)), max_length=10)
    practice_trials: int = Field(default=6, ge=1, le=40)
    dots: int = Field(default=118, ge=10, le=400)
    # The area that can flicker is that of the aperture, and 5° just keeps it within 0.006 sr.
    aperture_deg: float = Field(default=5, ge=1, le=5)
    dot_deg: float = Field(default=0.135, ge=0.02, le=0.3)
    speed_deg_s: float = Field(default=3.33, ge=0.2, le=10)
    step_ms: float | None = Field(default=None, ge=5, le=100)
    dot_colour: Colour = "#000000"
    background: Colour = "#808080"

    @model_validator(mode="after")
    def _check_visible(self) -> Self:
        if self.dot_colour.lower() == self.background.lower():
            raise ValueError(_("dot_colour is that of the background, so the dots would not show"))
        if round(self.dots * min(self.coherences + sum(self.practice, ()))) < 1:
            raise ValueError(_("the lowest coherence would move none of the dots"))
        return self


class Question(Schema):
    """One rating scale. `low` and `high` name its ends, and a scale of two points shows only those names."""

    key: str = Field(pattern=r"^[a-z][a-z0-9_]{0,39}$")
    text: str = Field(min_length=1, max_length=200)
    title: str = Field(default="", max_length=40)
    lowest: int = Field(default=1, ge=-1000, le=1000)
    highest: int = Field(default=10, ge=-1000, le=1000)
    step: int = Field(default=1, ge=1)
    low: str = Field(default="Low", max_length=30)
    high: str = Field(default="High", max_length=30)

    @property
    def points(self) -> range:
        """The values that can be chosen."""
        return range(self.lowest, self.highest + 1, self.step)

    @model_validator(mode="after")
    def _check_scale(self) -> Self:
        if not 2 <= len(self.points) <= _MOST_POINTS or self.points[-1] != self.highest:
            raise ValueError(
                _("from lowest to highest there must be 1 to {most_points} whole steps").format(
                    most_points=_MOST_POINTS - 1
                )
            )
        return self


class Questionnaire(Titled):
    """A level of rating scales, which are asked one at a time."""

    kind: Literal["questionnaire"]
    questions: tuple[Question, ...] = Field(min_length=1, max_length=60)

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        keys = [question.key for question in self.questions]
        if twice := [key for key in keys if keys.count(key) > 1]:
            raise KeyedError(
                ("questions",), _("the key {twice!r} stands more than once").format(twice=twice[0])
            )
        return self


class CheckUpLevel(Titled):
    """The check-up. Only its length can be chosen, so that it is the same task every time."""

    kind: Literal["check-up"]
    pictures_a_half: Literal[100, 200] = 200


Rater = Literal["patient", "parent", "teacher"]
RATERS: tuple[Rater, ...] = ("patient", "parent", "teacher")
_Questions = Annotated[tuple[Annotated[str, Field(max_length=120)], ...], Field(max_length=5)]


class WeeklyRatings(Schema):
    """The questions that each rater answers once a week, from 1 to 10. An empty one is not asked."""

    patient: _Questions = ()
    parent: _Questions = ()
    teacher: _Questions = ()

    def questions_for(self, rater: Rater) -> list[str]:
        """The questions of one rater."""
        return [question for question in dict.fromkeys(getattr(self, rater)) if question]


TaskLevel = DotsLevel | Questionnaire | CheckUpLevel
Task = Annotated[TaskLevel, Field(discriminator="kind")]
TASK_LEVELS: dict[str, type[Titled]] = {
    "dots": DotsLevel,
    "questionnaire": Questionnaire,
    "check-up": CheckUpLevel,
}
