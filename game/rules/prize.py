"""A prize, which the games give and a run's record keeps."""

from dataclasses import dataclass
from typing import Literal

PrizeKind = Literal["thing", "card", "path", "chest"]


@dataclass(frozen=True)
class Prize:
    """What a game gives: a thing for the isle or a card for the album, or without a symbol, a path or a chest."""

    kind: PrizeKind
    symbol: str = ""
