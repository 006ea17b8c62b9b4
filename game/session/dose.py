"""Keeps a session to its rests and to its daily dose."""

from math import ceil, inf

from ..records.sessions.log import RestTaken, TimePlayed
from .config import SessionConfig
from .recording import SessionRecording
from .timeline.scenes import Rest
from .timeline.timeline import Steps, Timeline

_LOG_EVERY_S = 5


class DayOverError(Exception):
    """Raised inside a script when the dose leaves no time for what it was about to play."""


class SessionDose:
    """The session's rests. A study keeps to its protocol, and so rests only between its training runs.

    A rest that `is_wanted` by the therapist comes before the next turn.
    """

    def __init__(self, timeline: Timeline, config: SessionConfig, recording: SessionRecording) -> None:
        self.time = config.dose()
        self.is_wanted = False
        self._logged_s = 0.0
        self._timeline = timeline
        self._recording = recording
        self._profile = config.loaded.profile
        self._goes_on_alone = config.demo or self._profile.hands_free

    def rest_if_due(self, in_training: bool = False) -> Steps[bool]:
        """Rest between two runs or blocks, and return whether the player did."""
        if not self.time.rest_is_due or (self._profile.study and not in_training):
            return False
        yield from self.rest()
        return True

    def needs_rest_before(self, seconds: float) -> bool:
        return self.is_wanted or (not self._profile.study and self.time.needs_rest_before(seconds))

    @property
    def needs_rest_at_once(self) -> bool:
        return not self._profile.study and self.time.needs_rest_at_once

    def rest(self) -> Steps[None]:
        """Rest. Play never goes on by itself afterwards, except in a demo or hands-free."""
        timeline = self._timeline
        began_s = timeline.shown_s
        ends_s = began_s + self._profile.break_s
        yield from timeline.ask(
            lambda: Rest(max(ceil(ends_s - timeline.shown_s), 0)),
            self._profile.break_s if self._goes_on_alone else inf,
        )
        self._recording.log(RestTaken(seconds=round(timeline.shown_s - began_s, 1)))
        self.time.rested()
        self.is_wanted = False

    def add(self, seconds: float) -> None:
        """Count time at a board. It is logged every few seconds, so that a crash does not forget it."""
        self.time.add(seconds)
        if self.time.session_s >= self._logged_s + _LOG_EVERY_S:
            self._logged_s = self.time.session_s
            self._recording.log(TimePlayed(seconds=round(self._logged_s, 1)))
