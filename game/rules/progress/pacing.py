"""Pacing: on which day of a course each lantern, game and tier opens. Days are those played on, from 1."""

from dataclasses import dataclass

import numpy as np

from ..games.hand import TieredLevel
from ..schema.profile import Profile
from .history import History

_GAMES_AT_FIRST = 3
# The days, as shares of the course, of the last game, the first and last further tier, and the last lantern.
_LAST_GAME = 0.2
_TIERS = 0.07, 0.93
_LAST_LANTERN = 0.9


def _spread(number: int, count: int, first_day: float, last_day: float) -> int:
    """The day of the one with this number, from 0, among so many that are spread evenly."""
    return max(round(np.linspace(first_day, last_day, count)[number]), 1)


def lantern_day(pace_days: int | None, number: int, count: int) -> int | None:
    """The day of the lantern with this number, from 0, or None without pacing."""
    return _spread(number, count, 1, _LAST_LANTERN * pace_days) if pace_days else None


@dataclass(eq=False)
class Pacing:
    """The games and tiers that are open to a player. What their `history` has met stays open."""

    profile: Profile
    history: History

    def __post_init__(self) -> None:
        self._days: dict[tuple[str, int], int] = {}
        if not (course := self.profile.pace_days):
            return
        games = self.profile.offered_games
        # The last of those that are open at first anchors the rest on the first day.
        later = games[_GAMES_AT_FIRST - 1 :]
        for number, level in enumerate(later):
            self._days[level.game, 0] = _spread(number, len(later), 1, _LAST_GAME * course)
        tiers = [(level, tier) for level in games for tier in range(1, len(level.tiers))]
        tiers.sort(key=lambda each: each[1] / len(each[0].tiers))
        for number, (level, tier) in enumerate(tiers):
            day = _spread(number, len(tiers), *(share * course for share in _TIERS))
            self._days[level.game, tier] = max(day, self._days.get((level.game, 0), 1) + 1)

    def is_open(self, game: str, day: int) -> bool:
        """Whether a game can be chosen on this day."""
        return game not in self.profile.games_off and self._has_come(game, 0, day)

    def open_games(self, day: int) -> list[TieredLevel]:
        """The profile's games that can be chosen on this day."""
        return [level for level in self.profile.offered_games if self.is_open(level.game, day)]

    def tier(self, level: TieredLevel, day: int) -> int:
        """The index of the tier to play. In a paced course one win earns a tier, which waits for its day."""
        wins_a_tier = 1 if self.profile.pace_days else level.wins_a_tier
        return min(self.history.wins_at(level.game) // wins_a_tier, self.highest_open(level, day))

    def highest_open(self, level: TieredLevel, day: int) -> int:
        """The index of the highest tier whose day has come."""
        return sum(self._has_come(level.game, tier, day) for tier in range(1, len(level.tiers)))

    def is_new(self, level: TieredLevel, day: int) -> bool:
        """Whether a game would be played at a tier that the player has not met."""
        return self.tier(level, day) >= self.history.highest_tier(level.game)

    def _has_come(self, game: str, tier: int, day: int) -> bool:
        return day >= self._days.get((game, tier), 1) or tier < self.history.highest_tier(game)
