"""A demo: a session that a simulated player plays alone, and that leaves nothing for the next one."""

from dataclasses import replace

import numpy as np

from ...drivers.simulated import SimulatedSettings
from ..clock import Clock
from ..rules.dots import SIDES, Press, Trial
from ..rules.schema.tasks import Phase
from ..session.config import SessionConfig
from ..session.policy import Policy
from ..session.respondent import Respondent
from ..session.session import Session
from ..session.timeline.scenes import Asking, Counting
from ..session.timeline.timeline import Steps, Timeline

_COUNTING_S = 2
_ANSWERING_S = 1.5
_DOTS_TAKE_LONGER = 2
# The standard deviation of the logarithm of a response time.
_SPREAD = 0.2
# The shares of targets without a press, and of other pictures with one: at full attention, and at none.
_OMISSIONS = (0.02, 0.4)
_FALSE_PRESSES = (0.005, 0.05)


class Presser:
    """A simulated player's presses in one day's check-up."""

    def __init__(self, settings: SimulatedSettings, rng: np.random.Generator) -> None:
        self._rng = rng
        self._median_s = settings.response_ms / 1000 * rng.lognormal(0, settings.scatter)
        inattention = (1 - settings.attention) ** 2
        self._omissions = np.interp(inattention, (0, 1), _OMISSIONS)
        self._false_presses = np.interp(inattention, (0, 1), _FALSE_PRESSES)

    def response_s(self, is_target: bool) -> float | None:
        """The time to their press for a picture, if they press."""
        presses = self._rng.random() < (1 - self._omissions if is_target else self._false_presses)
        return self._median_s * self._rng.lognormal(0, _SPREAD) if presses else None


class StandIn(Respondent):
    """A simulated player's gaze, presses and answers. The numbers are plausible, and no model of anybody.

    `speedup` is the share by which their responses to the dots are quicker after training.
    """

    is_present = False
    _reading_s = 4
    _picking_s = 0.8
    _patience_s = 30

    def __init__(self, timeline: Timeline, rng: np.random.Generator, settings: SimulatedSettings) -> None:
        super().__init__(timeline)
        self.speedup = 0.0
        self._rng = rng
        self._dots_s = rng.lognormal(np.log(_DOTS_TAKE_LONGER * settings.response_ms / 1000), 0.15)
        self._guesses = rng.uniform(0.1, 0.35)
        self._presser = Presser(settings, rng.spawn(1)[0])

    def count(self, question: Counting, target_flashes: int) -> Steps[int]:
        yield from self._timeline.show(question, _COUNTING_S)
        return max(int(self._rng.binomial(target_flashes, 0.96)), question.answers[0])

    def answer(self, question: Asking) -> Steps[int]:
        points = question.level.questions[question.number].points
        given = points[round(self._rng.beta(3, 4) * (len(points) - 1))]
        yield from self._timeline.show(replace(question, given=given), _ANSWERING_S)
        return given

    def look_at(self, cell: str | None) -> None:
        self._timeline.gaze = cell

    def watch_dots(self, trial: Trial, phase: Phase, onset_s: float) -> None:
        rng = self._rng
        quicker = self.speedup if phase == "after" else 0
        side = SIDES[rng.integers(2)] if rng.random() < self._guesses * (1 - trial.coherence) else trial.side
        after_s = self._dots_s * (1 - quicker) * (0.22 / trial.coherence) ** 0.3 * rng.lognormal(0, 0.25)
        self._timeline.presses.append(Press(side, onset_s + after_s))

    def watch_picture(self, is_target: bool, onset_s: float) -> None:
        if after_s := self._presser.response_s(is_target):
            self._timeline.presses.append(Press(None, onset_s + after_s))


class Demo(Session):
    """A session with a stand-in. It plays a study's first arm unless one is chosen, and enrols nobody."""

    def __init__(self, config: SessionConfig, seed: int, clock: Clock, frame_s: float) -> None:
        loaded = config.loaded
        if loaded.arms and not loaded.arm:
            config = replace(config, loaded=loaded.in_arm(next(iter(loaded.arms))))
        super().__init__(config, seed, clock, frame_s)

    def _decide_policy(self, rng: np.random.Generator) -> Policy:
        given = self.config.headset.settings
        settings = given if isinstance(given, SimulatedSettings) else SimulatedSettings.model_validate({})
        return replace(
            super()._decide_policy(rng),
            respondent=StandIn(self, rng, settings),
            remembers_player=False,
            keeps_progress=False,
            calibrates_again=False,
            repeats_lost_runs=False,
            fills_dose=False,
        )
