"""The scene of a lantern: who waits beside the board, and what happens once it is lit."""

from typing import Literal

from pydantic import Field, field_validator

from ..base import Schema
from ..flashing.pictures import check_pictures, tidy_symbols

Act = Literal["wake", "gather", "grow", "parade", "rise", "sing", "stars", "shower", "lights"]


class LanternScene(Schema):
    """The scene that plays when a lantern is lit: the `cast` does the `act`, and the `ending` tells of it.

    Until then, the first of the cast waits beside the board.
    """

    act: Act
    cast: str = Field(min_length=1, max_length=24)
    ending: str = Field(min_length=1, max_length=160)

    @field_validator("cast")
    @classmethod
    def _check_cast(cls, cast: str) -> str:
        symbols = tidy_symbols(cast)
        check_pictures(symbols or cast, only=True)
        return symbols
