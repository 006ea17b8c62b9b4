"""Keeps a session to its rests and to its daily dose."""

from dataclasses import dataclass
from math import ceil

from ..records.sessions.log import RestTaken, TimePlayed
from ..rules.progress.dose import Dose
from ..rules.schema.stage import Stage
from .recording import SessionRecording
from .respondent import Respondent
from .timeline.scenes import Rest
from .timeline.timeline import Steps, Timeline

_LOG_EVERY_S = 5


class DayOverError(Exception):
    """Raised inside a script when the dose leaves no time for what it was about to play."""


@dataclass(eq=False)
class SessionDose:
    """The session's `time` played, and its rests of `rest_s` each.

    Unless it `rests_anywhere`, it rests only between training runs. A rest that `is_wanted` comes before
    the next turn.
    """

    timeline: Timeline
    respondent: Respondent
    recording: SessionRecording
    time: Dose
    rest_s: float
    rests_anywhere: bool

    def __post_init__(self) -> None:
        self.is_wanted = False
        self._logged_s = 0.0

    def check_time_for(self, stage: Stage) -> None:
        """Raise `DayOverError` if the dose leaves no time for a run of this stage."""
        opens = stage.kind in ("calibration", "evaluation")
        if not self.time.allows_selection or (opens and not self.time.allows_opening):
            raise DayOverError

    def rest_if_due(self, in_training: bool = False) -> Steps[bool]:
        """Rest between two runs or blocks, and return whether the player did."""
        if not (self.time.rest_is_due and (in_training or self.rests_anywhere)):
            return False
        yield from self.rest()
        return True

    def needs_rest_before(self, seconds: float) -> bool:
        """Whether a rest cannot wait for a turn or trial of this length."""
        return self.is_wanted or (self.rests_anywhere and self.time.needs_rest_before(seconds))

    @property
    def needs_rest_at_once(self) -> bool:
        """Whether a rest cannot wait for the end of the turn."""
        return self.rests_anywhere and self.time.needs_rest_at_once

    def rest(self) -> Steps[None]:
        """Show a rest, and log it."""
        timeline = self.timeline
        began_s = timeline.shown_s
        ends_s = began_s + self.rest_s
        yield from self.respondent.rest(lambda: Rest(max(ceil(ends_s - timeline.shown_s), 0)), self.rest_s)
        self.recording.log(RestTaken(seconds=round(timeline.shown_s - began_s, 1)))
        self.time.rested()
        self.is_wanted = False
        timeline.owed_rest = None

    def rest_at_once(self) -> None:
        """Have a rest break into any turn that is under way. Any thread may call this."""
        self.is_wanted = True
        self.timeline.owed_rest = self.rest

    def add(self, seconds: float) -> None:
        """Count time at a board. It is logged every few seconds, so that a crash does not forget it."""
        self.time.add(seconds)
        if self.time.session_s >= self._logged_s + _LOG_EVERY_S:
            self._logged_s = self.time.session_s
            self.recording.log(TimePlayed(seconds=round(self._logged_s, 1)))
