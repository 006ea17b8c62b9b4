"""What will be ready on a player's next day, which the end of a session tells them."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from .journey import Progress


@dataclass(frozen=True)
class Tomorrow:
    """A guardian, a game, a game's tier or a lantern, with the guardian's id, the game's, or its own name."""

    kind: Literal["guardian", "game", "tier", "lantern"]
    key: str


def tomorrow(progress: Progress, today: date) -> Tomorrow | None:
    """The greatest of the things that open on the next day of the course, or None if nothing does."""
    pacing = progress.pacing
    day = progress.day_on(today)
    current = progress.current
    opening = current if current and current.due == day + 1 else None
    if opening and opening.stage.guardian:
        return Tomorrow("guardian", opening.stage.guardian)
    for level in pacing.open_games(day + 1):
        if not pacing.is_open(level.game, day):
            return Tomorrow("game", level.game)
    for level in pacing.open_games(day):
        if pacing.tier(level, day + 1) > pacing.tier(level, day):
            return Tomorrow("tier", level.game)
    return Tomorrow("lantern", opening.name) if opening else None
