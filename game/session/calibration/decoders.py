"""A session's trained decoders: what they are fitted on, how good they are, and what outlasts the session."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from math import sqrt
from typing import Literal, TypeVar

from ....decoding.arrays import Flashes
from ....decoding.decoders import OnProgress, TrainedDecoder
from ....decoding.errors import DecodingError
from ....decoding.measures.amplitude import AmplitudeFilter, Component, fit_amplitude_filters
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import CERTAIN_Z
from ...acquisition.pipeline import Response
from ...records.players.decoders import DecoderFile, SavedDecoder
from ...records.sessions.log import DecoderChecked, DecoderFitted, DecoderResumed
from ...rules.flashing.attending import is_promising
from ...rules.flashing.forecast import Forecast, forecast, forecast_for_known_target, still_fits
from ...rules.schema.profile import Profile
from ...rules.schema.stage import CalibrationMode, Stage
from ..recording import SessionRecording
from ..runs.plans import PlayedRun
from ..runs.rating import SessionFocus
from ..timeline.scenes import Fitting
from ..timeline.timeline import Steps, Timeline
from .fitting import Fit, fit_notices, flash_auc, flash_contrast, lag_that_fits, shows_blinks
from .pool import Pool

T = TypeVar("T")
CheckVerdict = Literal["passed", "unsure", "failed"]

_FULL_BAR_S = 0.5
_FORECAST_S = 2.5
_FEWEST_TARGETS = 30
# In standard errors: how far a run's targets must stand out for a decoder that reads the player to learn.
_WORTH_LEARNING_Z = 2


@dataclass(frozen=True)
class _Fitted:
    """A fit of one mode's pool, with any gauges that were wanted."""

    mode: CalibrationMode
    fit: Fit
    gauges: dict[Component, AmplitudeFilter]


class SessionDecoders:
    """The decoder of each mode of calibration, and the flashes behind it.

    It is made on the worker, as it reads the saved decoder. Without a `file`, nothing is loaded or saved.
    What the player should know is added to `notices`. Epochs are cut `lag_s` after their flash.
    """

    def __init__(
        self,
        timeline: Timeline,
        recording: SessionRecording,
        focus: SessionFocus,
        *,
        settings: DecoderSettings,
        profile: Profile,
        file: DecoderFile | None,
        notices: list[str],
    ) -> None:
        self.mode: CalibrationMode = "ordinary"
        self.fitted: dict[CalibrationMode, tuple[str, TrainedDecoder]] = {}
        self.failed_evaluation = False
        self.saved, notice = file.load() if file else (None, None)
        self.frozen = self.saved.frozen if self.saved else None
        self.lag_s = self.saved.latest.lag_s if self.saved else 0.0
        self._timeline = timeline
        self._recording = recording
        self._focus = focus
        self._settings = settings
        self._profile = profile
        self._file = file
        self._notices = notices
        self._pools: dict[CalibrationMode, Pool] = defaultdict(Pool)
        self._learning: Future[_Fitted] | None = None
        self._doubts_saved = False
        self._stood_out_in_play = False
        self._is_unsaved = False
        self._awaits_fit = False
        self._fits = 0
        if notice:
            notices.append(notice)
        if self.saved:
            recording.recorder.add_decoder("decoder-saved", self.saved.latest)
            recording.recorder.add_decoder("decoder-frozen", self.saved.frozen)

    @property
    def cannot_read(self) -> bool:
        """Whether there is a trained decoder, and no evidence today that it reads the player."""
        if self.mode not in self.fitted:
            return False
        return self._doubts_saved or not self.fitted[self.mode][1].reads_player

    @property
    def seeks_lag(self) -> bool:
        """Whether flashes need their strips, because the lag is still open. A study's is always 0."""
        is_open = not self._pools[self.mode].settled or self._doubts_saved
        return is_open and self._settings.needs_calibration and not self._profile.study

    @property
    def drops_calibration(self) -> bool:
        """Whether a calibration that a later session could have used is not being kept."""
        return bool(self._file and (self._is_unsaved or self._awaits_fit))

    def try_saved(self) -> None:
        """Make the saved decoder the current one, for its check."""
        assert self.saved
        self.mode = self._profile.first_mode
        self.fitted[self.mode] = "decoder-saved", self.saved.latest

    def check_saved(self, responses: list[Response]) -> Steps[CheckVerdict]:
        """Judge the check. Unless it fails, the saved decoder's flashes join the next fit.

        A short check often cannot tell a weak signal from none. It is then `unsure`, and play will tell.
        """
        assert self.saved
        saved = self.saved.latest
        auc = flash_auc(responses)
        holds_up = still_fits(auc or 0, saved.held_out_auc) and not shows_blinks(responses)
        verdict: CheckVerdict = "failed"
        if (yield from self._saved_fits(responses, again=False)):
            verdict = "passed"
        elif is_promising(flash_contrast(responses), saved.calibration.expected_d_prime) and holds_up:
            verdict = "unsure"
            self._pools[self.mode] = Pool(self.saved.flashes)
        else:
            self._doubts_saved = True
            del self.fitted[self.mode]
        self._recording.log(DecoderChecked(auc=auc, passed=verdict != "failed", lag_s=self.lag_s))
        return verdict

    def fall_back(self) -> None:
        """Go on with the saved decoder, if today's calibration gave none that reads the player."""
        if self.saved and self.cannot_read:
            self.try_saved()
            self.lag_s = self.saved.latest.lag_s
            self._pools[self.mode] = Pool(self.saved.flashes)
            self._doubts_saved = True
            self._is_unsaved = False

    def take_over(
        self, decoders: dict[CalibrationMode, TrainedDecoder], flashes: dict[CalibrationMode, Flashes]
    ) -> None:
        """Go on with the decoders of a session that was not finished, and with the flashes behind them."""
        self._pools.update({mode: Pool(settled) for mode, settled in flashes.items()})
        for mode, decoder in decoders.items():
            name = f"decoder-resumed-{mode}"
            self.fitted[mode] = name, decoder
            self._recording.recorder.add_decoder(name, decoder)
            self._recording.recorder.log(DecoderResumed(decoder=name, mode=mode))

    def forget(self) -> None:
        """Drop every flash, so that the next fit starts afresh."""
        self._pools.clear()

    def add_calibration(self, responses: list[Response]) -> None:
        """Take in a finished run of calibration in the current mode."""
        self._pools[self.mode] = self._pools[self.mode].including(responses)
        self._awaits_fit = self._settings.needs_calibration
        self.failed_evaluation = False

    def can_refit(self, mode: CalibrationMode) -> bool:
        return bool(self._pools[mode].settled or self._pools[mode].fresh)

    def fit(self, mode: CalibrationMode, more: list[Response], stage: Stage | None = None) -> Steps[None]:
        """Fit this mode's decoder, with `more` flashes. The player gets a forecast for any `stage` given."""
        if not self._settings.needs_calibration:
            return
        self._pools[mode] = self._pools[mode].including(more)
        if self._doubts_saved and self._awaits_fit:
            yield from self._saved_fits(list(self._pools[mode].fresh), again=False)
        fitted = yield from self._compute(self._job(mode))
        expected = self._forecast(fitted.fit.decoder, stage) if stage else None
        self._adopt(fitted, expected)
        yield from self._show(Fitting(1.0, expected, reads_player=fitted.fit.decoder.reads_player))

    def is_enough(self, more: list[Response], goal: float, stage: Stage) -> Steps[bool]:
        """Whether the forecast reaches the goal even if the held-out flashes were one SE lucky.

        It is also enough if the flashes show that the saved decoder fits after all.
        """
        pool = self._pools[self.mode].including(more)
        if self._doubts_saved and (yield from self._saved_fits(list(pool.fresh), again=True)):
            return True
        try:
            is_target = pool.flashes(self.lag_s).is_target
            if is_target.sum() < _FEWEST_TARGETS:
                return False
            folds = self._profile.forecast_folds
            fit = yield from self._compute(
                lambda progress: pool.fit(self.lag_s, self._settings, progress, folds)
            )
        except DecodingError:
            return False
        error = sqrt(1 / is_target.sum() + 1 / (~is_target).sum())
        has_evidence = fit.decoder.reads_player or self._profile.study
        if has_evidence and self._forecast(fit.decoder, stage, error).accuracy >= goal:
            return True
        so_far = self._forecast(fit.decoder, stage)
        yield from self._show(Fitting(1.0, so_far, goes_on=True, reads_player=fit.decoder.reads_player))
        return False

    def learn(self, played: PlayedRun) -> None:
        """Take in a run of training, and begin a refit beside the frames if one is due.

        A decoder that reads the player learns only from turns that were attended. Any other takes them all.
        """
        responses = played.responses
        if self.fitted[self.mode][1].reads_player:
            contrast = flash_contrast(played.valid)
            stood_out = played.run.right and contrast and contrast.z >= _WORTH_LEARNING_Z
            if not stood_out or shows_blinks(responses):
                return
            responses = played.attended
            self._stood_out_in_play = True
            self._doubts_saved = False
        self._pools[self.mode] = self._pools[self.mode].including(responses)
        if self._pools[self.mode].is_worth_a_fit:
            job = self._job(self.mode)
            self._learning = self._timeline.worker.compute(lambda: job(lambda done: None))

    def finish_learning(self) -> Steps[None]:
        """Take up the refit that `learn` began. No cell flashes until that is done."""
        learning = self._learning
        if learning:
            yield from self._timeline.wait_for(learning.done, lambda: Fitting(1.0))
            self._learning = None
            with suppress(DecodingError):
                self._adopt(learning.result(), None, from_play=True)

    def settle(self) -> None:
        """Save the current decoder if it reads the player, and freeze it if it is the first.

        It takes an earlier one's place only once luck cannot be behind it.
        """
        if not self._is_unsaved or self.mode not in self.fitted or self.cannot_read:
            return
        latest = self.fitted[self.mode][1]
        if self.saved and latest.held_out_z < CERTAIN_Z and not self._stood_out_in_play:
            return
        if not self.frozen:
            self.frozen = latest
            self._recording.add_decoder("decoder-frozen", latest)
        self._is_unsaved = False
        if file := self._file:
            saved = SavedDecoder(latest, self.frozen, self._pools[self.mode].flashes(self.lag_s))
            self._recording.keep(lambda config: file.save(saved))

    def wind_up(self) -> None:
        """Save what the session's end would otherwise lose: finished calibration, and flashes from play."""
        if not self._file or self.failed_evaluation:
            return
        with suppress(DecodingError):
            if self._awaits_fit:
                self._adopt(self._job(self.mode)(lambda done: None), None)
            self._is_unsaved |= bool(self._pools[self.mode].fresh)
            self.settle()

    def _saved_fits(self, responses: list[Response], again: bool) -> Steps[bool]:
        """Whether the saved decoder reads these flashes. If so, its own lead the pool, at that lag."""
        saved = self.saved
        assert saved
        lag_s = yield from self._compute(lambda progress: lag_that_fits(saved.latest, responses, again))
        if lag_s is not None:
            self.lag_s = lag_s
            self._doubts_saved = False
            self._pools[self.mode] = Pool(saved.flashes, self._pools[self.mode].fresh)
        return lag_s is not None

    def _job(self, mode: CalibrationMode) -> Callable[[OnProgress], _Fitted]:
        """The work of fitting this mode's pool as it is now, which any thread may do."""
        pool = self._pools[mode]
        lag_s = self.lag_s
        wants_gauges = self._focus.wants_gauges

        def work(progress: OnProgress) -> _Fitted:
            fit = pool.fit(lag_s, self._settings, progress, self._profile.forecast_folds)
            gauges = (
                fit_amplitude_filters(fit.flashes, self._settings, fit.decoder.channels)
                if wants_gauges
                else {}
            )
            return _Fitted(mode, fit, gauges)

        return work

    def _adopt(self, fitted: _Fitted, expected: Forecast | None, from_play: bool = False) -> None:
        decoder = fitted.fit.decoder
        self._fits += 1
        name = f"decoder-{self._fits}"
        self.fitted[fitted.mode] = name, decoder
        self.lag_s = decoder.lag_s
        if not self._profile.study:
            self._pools[fitted.mode] = self._pools[fitted.mode].after(fitted.fit)
        self._is_unsaved = True
        self._awaits_fit = False
        self._doubts_saved = False
        self._focus.offer(fitted.gauges, from_play)
        self._notices += [notice for notice in fit_notices(decoder) if notice not in self._notices]
        self._recording.add_decoder(name, decoder)
        self._recording.log(
            DecoderFitted(
                decoder=name,
                mode=fitted.mode,
                flashes=len(fitted.fit.flashes.epochs),
                auc=decoder.held_out_auc,
                folds=self._profile.forecast_folds,
                accuracy=decoder.held_out_accuracy,
                forecast=expected,
                lag_s=decoder.lag_s,
            )
        )

    def _compute(self, work: Callable[[OnProgress], T]) -> Steps[T]:
        """Do long work beside the frames, which show its progress."""
        steps = [0.0]
        future = self._timeline.worker.compute(lambda: work(steps.append))
        yield from self._timeline.wait_for(future.done, lambda: Fitting(steps[-1]))
        return future.result()

    def _forecast(self, decoder: TrainedDecoder, stage: Stage, less: float = 0) -> Forecast:
        profile = self._profile
        groups = stage.level.groups
        if profile.tests_targets and stage.level.has_right_answers:
            return forecast_for_known_target(
                decoder.calibration, groups, stage.repetitions, profile.tries, less
            )
        return forecast(decoder.calibration, groups, stage.repetitions, profile.abstain, less)

    def _show(self, scene: Fitting) -> Steps[None]:
        """Where waking is the calibration, it is part of the story, and has no figures."""
        in_figures = not any(stage.level.game == "waking" for stage in self._profile.stages)
        self._timeline.scene = scene if in_figures else replace(scene, forecast=None)
        shown_s = _FORECAST_S if scene.forecast and in_figures else _FULL_BAR_S
        yield from self._timeline.hold_until(self._timeline.shown_s + shown_s)
