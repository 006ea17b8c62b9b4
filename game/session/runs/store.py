"""The last step of a run: storing it. `RunSteps` holds all four."""

from collections.abc import Sequence
from typing import NamedTuple

from ...rules.flashing.run import RunRecord
from ...rules.progress.awards import Award
from ...rules.progress.coverage import Coverage
from ...rules.progress.dose import Dose
from ..recording import SessionRecording
from ..timeline.scenes import RunOver
from .plans import RunPlanner
from .play import RunPlayer
from .rating import Rater


class RunStore:
    """Keeps a session's finished runs. `shown` are the results that the player gets to see."""

    def __init__(self, recording: SessionRecording, coverage: Coverage, time: Dose) -> None:
        self.finished: list[RunRecord] = []
        self.shown: list[RunOver] = []
        self._recording = recording
        self._coverage = coverage
        self._time = time

    def add(self, result: RunOver, awards: Sequence[Award] = ()) -> None:
        """Store a run that has been judged, with what it earned."""
        run = result.run
        self._recording.add_run(run, awards, self._time.session_s)
        self._coverage.add(run, result.passed or bool(run.passed))
        self.finished.append(run)
        if result.is_shown:
            self.shown.append(result)


class RunSteps(NamedTuple):
    """The steps that every run takes, in order. Each returns a value to the stage that calls it."""

    planner: RunPlanner
    player: RunPlayer
    rater: Rater
    store: RunStore
