"""Lanterns, stars, badges and what fills the isle. Each is granted once, by a run, and is kept for good."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ..flashing.run import RunRecord
from .history import History

AwardKind = Literal["lantern", "star", "badge", "thing", "card", "path", "quest", "chest"]


@dataclass(frozen=True)
class Award:
    """One thing that was earned.

    `key` is a stage's id, a badge's, a picture's name, a path's number, a quest's day or a chest's id.
    A level's stars, and a thing that is won again, have the `rank` 1, 2 and 3.
    `title` is what a level or world was called then.
    """

    kind: AwardKind
    key: str
    rank: int = 0
    title: str = field(default="", compare=False)


def _most_stars(history: History) -> int:
    return max((run.stars or 0 for run in history.runs), default=0)


def _has_bounced_back(history: History) -> bool:
    stars = [run.stars for run in history.runs if run.stars is not None]
    return any(before < 2 <= after for before, after in pairwise(stars))


# The badges that every profile offers. Each of a profile's worlds adds one.
BADGES: dict[str, Callable[[History], bool]] = {
    "first-light": lambda history: _most_stars(history) >= 1,
    "wide-awake": lambda history: _most_stars(history) == 3,
    "steady-glow": lambda history: history.best_streak >= 3,
    "deep-calm": lambda history: history.best_streak >= 10,
    "bounce-back": _has_bounced_back,
    "lift-off": lambda history: history.best_amplitude_ratio >= 1.25,
    "old-friend": lambda history: history.days >= 3,
    "night-keeper": lambda history: history.days >= 10,
}


def awards_for(run: RunRecord, history: History) -> list[Award]:
    """The awards that a run earns in any profile, held already or not. `history` must end with the run."""
    awards = [Award("star", run.stage_id, rank, run.stage_name) for rank in range(1, (run.stars or 0) + 1)]
    if run.cleared:
        awards.append(Award("lantern", run.stage_id, title=run.stage_name))
    return awards + [Award("badge", key) for key, is_earned in BADGES.items() if is_earned(history)]


def of_kind(awards: Iterable[Award], kind: AwardKind) -> list[Award]:
    """The awards of one kind."""
    return [award for award in awards if award.kind == kind]
