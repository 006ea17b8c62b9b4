"""Badges. Each follows from a player's own runs, and none can be lost or missed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from ..schema.stage import World
from .journey import Progress


@dataclass(frozen=True)
class Badge:
    title: str
    picture: str
    how: str
    is_earned: Callable[[Progress], bool]


def _best_run(progress: Progress) -> int:
    return max((run.stars or 0 for run in progress.runs), default=0)


def _has_come_back(progress: Progress) -> bool:
    stars = [run.stars for run in progress.runs if run.stars is not None]
    return any(before < 2 <= after for before, after in pairwise(stars))


def _has_lit(world: World, progress: Progress) -> bool:
    return all(each.lit for each in progress.standings.values() if each.world == world)


_FOR_EVERY_PROFILE = (
    Badge("First light", "⭐", "Earn a star", lambda p: _best_run(p) >= 1),
    Badge("Wide awake", "🦉", "Earn three stars in a run", lambda p: _best_run(p) == 3),
    Badge("Steady glow", "🐢", "Reach a streak of 3", lambda p: p.best_streak >= 3),
    Badge("Deep calm", "🐳", "Reach a streak of 10", lambda p: p.best_streak >= 10),
    Badge("Bounce back", "🐸", "Find your focus again", _has_come_back),
    Badge("Lift-off", "🚀", "Beat your usual by a quarter", lambda p: p.best_focus >= 1.25),
    Badge("Old friend", "🐱", "Play on any 3 days", lambda p: p.days >= 3),
    Badge("Night keeper", "🌙", "Play on any 10 days", lambda p: p.days >= 10),
)
_KEEPSAKES = {"meadow": "🦊", "reef": "🐙", "cave": "💎", "peaks": "🐧"}


def badges(progress: Progress) -> list[Badge]:
    """All that this profile offers."""
    worlds = dict.fromkeys(each.world for each in progress.standings.values())
    return [
        *_FOR_EVERY_PROFILE,
        *(
            Badge(world.title, _KEEPSAKES[world.scenery], "Light all its lanterns", partial(_has_lit, world))
            for world in worlds
        ),
    ]
