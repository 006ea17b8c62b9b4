"""Works out levels and awards for old runs, of which only the wins and stars were stored.

These are the rules of the releases that stored no more. They never change, whatever today's rules do.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from itertools import groupby, pairwise
from typing import NamedTuple

from ...rules.schema.profile import Profile
from ...rules.schema.stage import Stage, World

# A kind, a key, a rank and a title.
EarlierAward = tuple[str, str, int, str]


class Outcome(NamedTuple):
    """What a run did to its level, under the names of the record's fields."""

    stage_id: str
    fingerprint: str | None
    cleared: bool
    steps_back_to: str | None


@dataclass
class _Level:
    id: str
    name: str
    stage: Stage
    world: World
    wins: int = 0
    lost_in_a_row: int = 0
    cleared: bool = False
    lit: bool = False


class EarlierJourney:
    """A player's way through one form of a profile."""

    def __init__(self, profile: Profile) -> None:
        self._has_map = profile.has_map
        names = profile.stage_names
        worlds = profile.stage_worlds
        self._levels = [
            _Level(stage_id, names[index], profile.stages[index], worlds[index])
            for index, stage_id in profile.stage_ids.items()
        ]

    def outcome(self, name: str, passed: bool) -> Outcome | None:
        """What a run of the level with this name would do now, or None if there is no such level."""
        level = next((level for level in self._levels if level.name == name), None)
        if not level:
            return None
        place = self._levels.index(level)
        is_current = not level.cleared and all(earlier.cleared for earlier in self._levels[:place])
        limit = level.stage.step_back_after
        steps_back = bool(is_current and place and limit and not passed and level.lost_in_a_row + 1 >= limit)
        clears = passed and not level.cleared and level.wins + 1 >= level.stage.run_count
        return Outcome(
            level.id, level.stage.fingerprint, clears, self._levels[place - 1].id if steps_back else None
        )

    def add(self, outcome: Outcome, passed: bool) -> None:
        """Take in a run. After the last level, all of them open again."""
        for level in self._levels:
            if level.id == outcome.stage_id:
                level.wins += passed
                level.lost_in_a_row = 0 if passed or outcome.steps_back_to else level.lost_in_a_row + 1
                level.cleared |= outcome.cleared
                level.lit |= outcome.cleared
            elif level.id == outcome.steps_back_to:
                level.cleared = False
                level.wins = level.stage.run_count - 1
        if all(level.cleared for level in self._levels):
            for level in self._levels:
                level.wins = 0
                level.cleared = False

    def world_badges(self) -> list[EarlierAward]:
        """The badges of the worlds whose lanterns are all lit."""
        seen: Counter[str] = Counter()
        badges = []
        for world in dict.fromkeys(level.world for level in self._levels):
            seen[world.scenery] += 1
            key = f"{world.scenery}-{seen[world.scenery]}" if self._has_map else "journey"
            if all(level.lit for level in self._levels if level.world == world):
                badges.append(("badge", key, 0, world.title))
        return badges


def level_awards(stage_id: str, name: str, stars: int | None, cleared: bool) -> list[EarlierAward]:
    """A run's stars, and its level's lantern."""
    awards = [("star", stage_id, rank, name) for rank in range(1, (stars or 0) + 1)]
    return [*awards, ("lantern", stage_id, 0, name)] if cleared else awards


def badges(runs: list[tuple[int | None, float | None, date]]) -> list[EarlierAward]:
    """The badges that runs with these stars, amplitude ratios and days have earned."""
    stars = [count for count, _ratio, _day in runs if count is not None]
    streaks = [len(list(streak)) for is_good, streak in groupby(stars, lambda count: count >= 2) if is_good]
    days = len({day for _stars, _ratio, day in runs})
    earned = {
        "first-light": any(stars),
        "wide-awake": 3 in stars,
        "steady-glow": max(streaks, default=0) >= 3,
        "deep-calm": max(streaks, default=0) >= 10,
        "bounce-back": any(before < 2 <= after for before, after in pairwise(stars)),
        "lift-off": any(count and (ratio or 0) >= 1.25 for count, ratio, _day in runs),
        "old-friend": days >= 3,
        "night-keeper": days >= 10,
    }
    return [("badge", key, 0, "") for key, is_earned in earned.items() if is_earned]
