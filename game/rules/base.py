"""What the schemas of levels and profiles are built from."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from ...assets.language import _

MOST_REPETITIONS = 100
MOST_WORDS = 2000


def _check_colour(colour: str) -> str:
    if len(colour) != 7 or colour[0] != "#" or set(colour[1:].lower()) - set("0123456789abcdef"):
        raise ValueError(_("{colour!r} is not a colour such as '#ffcc00'").format(colour=colour))
    return colour


Colour = Annotated[str, AfterValidator(_check_colour)]


class Schema(BaseModel):
    """A table of a level or profile file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)


class Titled(Schema):
    """The keys that every level has. Progress is kept by its `id`, which is its title unless it is given."""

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
