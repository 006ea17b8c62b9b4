"""What is known of a patient and their course. Each fact holds from its `day` on, or happened on it."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import BaseModel, Field, model_validator

from ...rules.schema.tasks import Rater

LONGEST_TEXT = 2000
Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
DetailKey = Literal["born", "record_number", "referrer", "therapist", "reason", "medicines", "start", "end"]
DATE_KEYS: tuple[DetailKey, ...] = ("born", "start", "end")
RATINGS = range(1, 11)
ATTAINMENTS = range(-2, 3)


class Fact(BaseModel, frozen=True):
    """The base of every fact."""

    day: date


class Detail(Fact, frozen=True):
    """One detail of the patient or the course. An empty text says that there is none from this day on."""

    kind: Literal["detail"] = "detail"
    key: DetailKey
    text: Text

    @model_validator(mode="after")
    def _check_date(self) -> Self:
        if self.key in DATE_KEYS and self.text:
            date.fromisoformat(self.text)
        return self


class Goal(Fact, frozen=True):
    """A goal in the patient's own words, and what is `expected` once it is reached."""

    kind: Literal["goal"] = "goal"
    text: Text
    expected: Text = ""


class Attainment(Fact, frozen=True):
    """How far the goal with this id has been reached. Step 0 is what was expected."""

    kind: Literal["attainment"] = "attainment"
    goal: str
    step: int = Field(ge=ATTAINMENTS[0], le=ATTAINMENTS[-1])


class Rating(Fact, frozen=True):
    """An answer to a weekly question. It holds the question, so no edit of a profile changes its meaning."""

    kind: Literal["rating"] = "rating"
    rater: Rater
    question: Text
    value: int = Field(ge=RATINGS[0], le=RATINGS[-1])


class Score(Fact, frozen=True):
    """The result of a test that was taken outside the game."""

    kind: Literal["score"] = "score"
    test: Text
    result: Text


class Order(Fact, frozen=True):
    """The therapist's order for a check-up. One in a session that was not `known` then meets it."""

    kind: Literal["order"] = "order"
    known: tuple[str, ...]


class Skip(Fact, frozen=True):
    """The therapist let a check-up that was due go."""

    kind: Literal["skip"] = "skip"


class Applied(Fact, frozen=True):
    """The therapist applied the review's suggestion with this id."""

    kind: Literal["applied"] = "applied"
    suggestion: str


AnyFact = Annotated[
    Detail | Goal | Attainment | Rating | Score | Order | Skip | Applied, Field(discriminator="kind")
]
