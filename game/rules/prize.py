"""A prize, which the games give and a run's record keeps."""

from dataclasses import dataclass
from typing import Literal

PrizeKind = Literal["thing", "card", "path", "chest"]


@dataclass(frozen=True)
class Prize:
    """What a game gives: a thing for the isle, a card for the album, or a path or chest with no symbol."""

    kind: PrizeKind
    symbol: str = ""
