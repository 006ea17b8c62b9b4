"""Plays the dot-motion task: blocks of trials, within which the dots never stop."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...records.sessions.log import TrialAbandoned, TrialFinished
from ...rules.dots import Result, Trial, Viewing
from ...rules.schema.tasks import DotsLevel, Phase
from ..dose import SessionDose
from ..recording import SessionRecording
from ..respondent import Respondent
from ..timeline.pauses import cause_of, stay_paused
from ..timeline.scenes import DotsBriefing, MovingDots
from ..timeline.timeline import BrokenSignalError, PauseError, Steps, Timeline

_FEEDBACK_S = 1.2
_POLL_S = 0.1


@dataclass(eq=False)
class DotsPlayer:
    """Plays one dot-motion level."""

    timeline: Timeline
    respondent: Respondent
    dose: SessionDose
    recording: SessionRecording
    level: DotsLevel
    phase: Phase
    viewing: Viewing
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self._results: list[Result] = []
        self._feedback_ends_s = 0.0

    def play(self, practise: bool, may_skip: bool) -> Steps[bool]:
        """Play any blocks of practice, and then the one that counts. Returns False if the player skips it."""
        level = self.level
        blocks = list(enumerate(level.practice if practise else (), 1))
        for number, coherences in (*blocks, (0, level.coherences)):
            hits = (self._results.count("hit"), len(self._results)) if self._results else None
            yield from self.dose.rest_if_due()
            if (yield from self.respondent.choose(DotsBriefing(level, number, len(blocks), hits, may_skip))):
                return False
            yield from self._block(number, coherences, level.practice_trials if number else level.trials)
        return True

    def _block(self, practice: int, coherences: Sequence[float], count: int) -> Steps[None]:
        """Play a block. An interrupted trial is replaced, as its direction may have been seen."""
        timeline = self.timeline
        broken = False
        self._results = []
        while len(self._results) < count:
            if self._needs_rest:
                yield from self.dose.rest()
            if broken or timeline.fault:
                yield from self.respondent.recover()
            broken = False
            try:
                yield from timeline.realign()
                with timeline.unbroken():
                    yield from self._trials(practice, coherences, count)
            except (PauseError, BrokenSignalError) as interruption:
                broken = isinstance(interruption, BrokenSignalError)
                self.recording.log(TrialAbandoned(cause=cause_of(timeline, interruption)))
                if not broken:
                    yield from stay_paused(timeline)

    @property
    def _needs_rest(self) -> bool:
        """Whether a rest cannot wait for the next trial."""
        longest_s = max(self.level.intervals_s) + self.level.coherent_s + _FEEDBACK_S
        return self.dose.needs_rest_before(longest_s)

    def _trials(self, practice: int, coherences: Sequence[float], count: int) -> Steps[None]:
        """Play trials without a stop, until the block is full or a rest cannot wait."""
        timeline = self.timeline
        self._show(MovingDots(self.level, self.viewing, int(self.rng.integers(2**32))))
        timeline.presses.clear()
        since_s = yield from timeline.next_frame()
        while len(self._results) < count and not self._needs_rest:
            trial = Trial.drawn(self.level, coherences, self.rng)
            yield from self._random_motion(since_s + trial.interval_s, practice)
            end_s = yield from self._coherent_motion(trial, practice)
            self.dose.time.add_task(end_s - since_s)
            since_s = end_s
        yield from timeline.hold_until(timeline.shown_s + _FEEDBACK_S)

    def _show(self, scene: MovingDots) -> None:
        self.timeline.scene = self._scene = scene

    def _coherent_motion(self, trial: Trial, practice: int) -> Steps[float]:
        """Show and judge a trial's coherent motion, and return when it ended."""
        timeline = self.timeline
        self._show(replace(self._scene, coherence=trial.coherence, side=trial.side, feedback=None))
        onset_s = yield from timeline.next_frame()
        late_frames = timeline.late_frames
        self.respondent.watch_dots(trial, self.phase, onset_s)
        yield from timeline.hold_until(onset_s + self.level.coherent_s)
        self._show(replace(self._scene, coherence=0))
        end_s = yield from timeline.next_frame()
        late_frames = timeline.late_frames - late_frames
        # A key that went down during the last coherent frame arrives only now.
        yield from timeline.next_frame()
        yield from timeline.wait_for(lambda: not timeline.link.is_suspect)
        result, press = trial.judge(timeline.presses, onset_s, end_s)
        self.recording.log_at(
            onset_s,
            partial(
                TrialFinished,
                practice=practice,
                duration=round(end_s - onset_s, 6),
                interval_s=trial.interval_s,
                coherence=trial.coherence,
                side=trial.side,
                result=result,
                response_s=round(press.at_s - onset_s, 4) if press else None,
                exact=press.exact if press else None,
                false_alarms=sum(early.at_s < onset_s for early in timeline.presses),
                late_frames=late_frames,
            ),
        )
        timeline.presses[:] = [press for press in timeline.presses if press.at_s >= end_s]
        self._results.append(result)
        if practice:
            self._show(replace(self._scene, feedback=result))
            self._feedback_ends_s = timeline.shown_s + _FEEDBACK_S
        return end_s

    def _random_motion(self, ends_s: float, practice: int) -> Steps[None]:
        """Let the dots move at random. Practice shows the last trial's result, and each false alarm."""
        timeline = self.timeline
        presses_seen = 0
        while practice and timeline.shown_s + 2 * _POLL_S < ends_s:
            if len(timeline.presses) > presses_seen:
                presses_seen = len(timeline.presses)
                self._feedback_ends_s = timeline.shown_s + _FEEDBACK_S
                self._show(replace(self._scene, feedback="false alarm"))
            elif self._scene.feedback and timeline.shown_s > self._feedback_ends_s:
                self._show(replace(self._scene, feedback=None))
            yield from timeline.next_frame(timeline.shown_s + _POLL_S)
        yield from timeline.hold_until(ends_s)
