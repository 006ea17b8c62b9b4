"""The base classes and limits that the schemas of levels and profiles share."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from ...assets.language import _

MOST_REPETITIONS = 100
MOST_WORDS = 2000
# The way to a value in a table: names, and indices of lists from 0.
Key = tuple[str | int, ...]


class KeyedError(ValueError):
    """A check of a whole table found a fault at this `key` within it."""

    def __init__(self, key: Key, cause: str) -> None:
        super().__init__(cause)
        self.key = key


def _check_colour(colour: str) -> str:
    if len(colour) != 7 or colour[0] != "#" or set(colour[1:].lower()) - set("0123456789abcdef"):
        raise ValueError(_("{colour!r} is not a colour such as '#ffcc00'").format(colour=colour))
    return colour


Colour = Annotated[str, AfterValidator(_check_colour)]


class Schema(BaseModel):
    """A table of a level or profile file. It is immutable, and refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)


class Titled(Schema):
    """The keys that every level has. Progress is kept under `id`, which by default is the title."""

    format: Literal[1] = 1
    id: str = Field(default="", max_length=60)
    title: str = Field(min_length=1, max_length=40)
    intro: str = Field(default="", max_length=160)

    @model_validator(mode="after")
    def _take_title_as_id(self) -> Self:
        if not self.id:
            # A frozen model takes no assignment, even from its own validator.
            object.__setattr__(self, "id", self.title)
        return self
