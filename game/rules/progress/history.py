"""A player's training runs, whatever profile they were played in, and their personal bests."""

from typing import Literal

from ..flashing.run import RunRecord

Best = Literal["most-stars", "longest-streak", "best-focus", "quickest-win"]
_AMPLITUDE_BEST_AFTER_RUNS = 3
_RECENT_RUNS = 3


class History:
    """A player's training runs, oldest first, and their bests. A streak is of runs with two stars or more."""

    def __init__(self) -> None:
        self.runs: list[RunRecord] = []
        self.streak = 0
        self.best_streak = 0
        self.best_amplitude_ratio = 0.0
        self._ever_cleared: set[str] = set()
        self._most_stars: dict[str, int] = {}
        self._fewest_repetitions: dict[str, int] = {}

    @property
    def days(self) -> int:
        """The number of days on which the player has trained, in a row or not."""
        return len({run.day for run in self.runs})

    @property
    def challenge(self) -> int:
        """The player's challenge level: the steps of difficulty gained beyond the fewest repetitions."""
        return next((run.next_challenge for run in reversed(self.runs) if run.next_challenge is not None), 0)

    def seconds_a_move(self, game: str) -> float | None:
        """How long a move has lately taken, with its failed turns: in this game, or else in any."""
        played = [run for run in self.runs if run.tier and run.right]
        recent = ([run for run in played if run.game == game] or played)[-_RECENT_RUNS:]
        return sum(run.seconds for run in recent) / sum(run.right for run in recent) if recent else None

    def wins_at(self, game: str) -> int:
        """The player's net wins in attended runs of a game. Each loss takes one away, down to 0."""
        wins = 0
        for run in self.runs:
            if run.game == game and run.may_earn:
                wins = max(wins + (run.ending == "won") - (run.ending == "lost"), 0)
        return wins

    def highest_tier(self, game: str) -> int:
        """The highest tier of a game that the player has played, from 1, or 0 if they never have."""
        return max((run.tier or 0 for run in self.runs if run.game == game), default=0)

    def has_cleared(self, stage_id: str) -> bool:
        """Whether the player has ever cleared this stage."""
        return stage_id in self._ever_cleared

    def add(self, run: RunRecord) -> list[Best]:
        """Add a run, and return the personal bests that it set."""
        if run.cleared:
            self._ever_cleared.add(run.stage_id)
        bests: list[Best] = []
        if run.stars is not None:
            if self._beats_stars(run.stage_id, run.stars):
                bests.append("most-stars")
            if self._beats_streak(run.stars):
                bests.append("longest-streak")
        if run.stars:
            if self._beats_amplitude(run.amplitude_ratio or 0):
                bests.append("best-focus")
            if run.passed and self._beats_pace(run.stage_id, run.repetitions):
                bests.append("quickest-win")
        self.runs.append(run)
        return bests

    def _beats_stars(self, stage_id: str, stars: int) -> bool:
        before = self._most_stars.get(stage_id, 0)
        self._most_stars[stage_id] = max(before, stars)
        return self.has_cleared(stage_id) and 0 < before < stars

    def _beats_streak(self, stars: int) -> bool:
        before = self.best_streak
        self.streak = self.streak + 1 if stars >= 2 else 0
        self.best_streak = max(before, self.streak)
        return self.streak > max(before, 1)

    def _beats_amplitude(self, ratio: float) -> bool:
        before = self.best_amplitude_ratio
        self.best_amplitude_ratio = max(before, ratio)
        return ratio > before and len(self.runs) >= _AMPLITUDE_BEST_AFTER_RUNS

    def _beats_pace(self, stage_id: str, repetitions: int) -> bool:
        before = self._fewest_repetitions.get(stage_id, repetitions)
        self._fewest_repetitions[stage_id] = min(before, repetitions)
        return repetitions < before
