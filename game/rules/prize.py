"""A prize, which the games give and a run's record keeps."""

from dataclasses import dataclass
from typing import Literal

PrizeKind = Literal["thing", "card", "path"]


@dataclass(frozen=True)
class Prize:
    """What a round of a game gives: a thing for the isle, a card for the album, or a path with no symbol."""

    kind: PrizeKind
    symbol: str = ""
