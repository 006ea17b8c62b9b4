"""Where a player stands in a profile, worked out from their past training runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from ..schema.profile import Profile
from ..schema.stage import Stage, World

_FOCUS_BEST_AFTER_RUNS = 3


@dataclass(frozen=True)
class PastRun:
    """`stars` and `focus` are None for a run that was not rated."""

    stage_name: str
    passed: bool
    repetitions: int
    next_repetitions: int
    day: date
    stars: int | None = None
    focus: float | None = None


@dataclass
class Standing:
    """One training stage. `passed` counts within the current way through the profile; `lit` is for good."""

    name: str
    stage: Stage
    world: World
    repetitions: int
    played: int = 0
    passed: int = 0
    lost_in_a_row: int = 0
    lit: bool = False
    stars: int = 0
    fewest: int | None = None

    @property
    def cleared(self) -> bool:
        return self.passed >= self.stage.run_count

    def set_repetitions(self, wanted: int) -> None:
        self.repetitions = self.stage.controller.clamp(wanted, self.stage.level.fewest_repetitions)


@dataclass
class Progress:
    """A streak is of runs with two stars or more. Days are counted, and need not follow each other."""

    profile: Profile
    standings: dict[str, Standing]
    runs: list[PastRun] = field(default_factory=list)
    streak: int = 0
    best_streak: int = 0
    best_focus: float = 0

    @classmethod
    def after(cls, profile: Profile, past: Iterable[PastRun]) -> "Progress":
        """Once all stages are cleared they open again, at the repetitions that were reached."""
        named = zip(profile.stage_names, profile.stages, profile.stage_worlds, strict=True)
        training = [Standing(*each, each[1].repetitions) for each in named if each[1].kind == "training"]
        progress = cls(profile, {standing.name: standing for standing in training})
        for run in () if profile.study else past:
            if run.stage_name in progress.standings:
                progress.add(run)
            if not progress.current:
                for standing in training:
                    standing.passed = 0
        return progress

    @property
    def current(self) -> Standing | None:
        return next((each for each in self.standings.values() if not each.cleared), None)

    @property
    def stars(self) -> int:
        """The sum of each level's best."""
        return sum(each.stars for each in self.standings.values())

    @property
    def days(self) -> int:
        return len({run.day for run in self.runs})

    def is_open(self, standing: Standing) -> bool:
        return standing.lit or standing is self.current

    def add(self, run: PastRun) -> list[str]:
        """Returns the personal bests that it set, in words."""
        standing, bests = self.standings[run.stage_name], []
        standing.played += 1
        standing.passed += run.passed
        self._step_back(standing, run.passed)
        standing.lit |= standing.cleared
        standing.set_repetitions(run.next_repetitions)
        if standing.stage.controller.name != "fixed":
            self._carry(standing)
        if run.stars is not None:
            bests = self._note_bests(standing, run, run.stars)
        self.runs.append(run)
        return bests

    def _step_back(self, standing: Standing, passed: bool) -> None:
        """After too many losses, the level before needs one more win. Its lantern stays lit."""
        standing.lost_in_a_row = 0 if passed else standing.lost_in_a_row + 1
        levels = list(self.standings.values())
        if (
            standing is self.current is not levels[0]
            and standing.lost_in_a_row == standing.stage.step_back_after
        ):
            before, standing.lost_in_a_row = levels[levels.index(standing) - 1], 0
            before.passed = before.stage.run_count - 1

    def _carry(self, standing: Standing) -> None:
        for later in self.standings.values() if self.profile.carry_repetitions else ():
            if not later.played and later.stage.controller.name != "fixed":
                later.set_repetitions(standing.repetitions + 1)

    def _note_bests(self, standing: Standing, run: PastRun, stars: int) -> list[str]:
        bests = []
        if standing.lit and 0 < standing.stars < stars:
            bests.append("Your most stars on this level")
        standing.stars = max(standing.stars, stars)
        self.streak = self.streak + 1 if stars >= 2 else 0
        if self.streak > max(self.best_streak, 1):
            bests.append("Your longest streak")
        self.best_streak = max(self.best_streak, self.streak)
        if stars and (run.focus or 0) > self.best_focus:
            self.best_focus = run.focus or 0
            bests += ["Your best focus yet"] * (len(self.runs) >= _FOCUS_BEST_AFTER_RUNS)
        if run.passed and stars and run.repetitions < (standing.fewest or run.repetitions + 1):
            bests += ["Your quickest win here"] * (standing.fewest is not None)
            standing.fewest = run.repetitions
        return bests
