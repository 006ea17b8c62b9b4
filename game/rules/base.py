from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict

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
