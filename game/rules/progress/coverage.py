"""How much of a profile one sitting has played. A study's sitting counts only when it is whole."""

from collections import defaultdict

from ..flashing.run import RunRecord
from ..schema.profile import Profile
from ..schema.tasks import Phase


class Coverage:
    """What a sitting has played: the stage reached, each stage's runs and their passes, and the tasks."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.stage = 0
        self.runs: dict[int, list[tuple[RunRecord, bool]]] = defaultdict(list)
        self.tasks: set[tuple[Phase, str]] = set()

    def add(self, run: RunRecord, passed: bool) -> None:
        """Add a finished run of the stage that has been reached."""
        self.runs[self.stage].append((run, passed))

    @property
    def is_empty(self) -> bool:
        """Whether no run or task has been finished."""
        return not (self.tasks or any(self.runs.values()))

    @property
    def is_whole(self) -> bool:
        """Whether nothing is left to play."""
        profile = self.profile
        tasks = {("before", task.title) for task in profile.before}
        tasks |= {("after", task.title) for task in profile.after}
        return tasks <= self.tasks and all(map(self.is_done, range(self.stage, len(profile.stages))))

    def is_done(self, index: int) -> bool:
        """Whether a stage needs no further run."""
        stage = self.profile.stages[index]
        runs = self.runs[index]
        wins = sum(passed for _run, passed in runs)
        if stage.kind == "evaluation":
            return wins > 0
        used = sum(run.repetitions for run, _passed in runs)
        return wins >= stage.run_count or stage.skips_last_run(wins, used)
