"""A session's trained decoders: what they are fitted on, and what outlasts the session."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from math import inf, sqrt

from ....decoding.arrays import Flashes
from ....decoding.decoders import OnProgress, TrainedDecoder, no_progress
from ....decoding.errors import DecodingError
from ....decoding.measures.amplitude import AmplitudeFilter, Component
from ....decoding.measures.looking import suits_a_board
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import CERTAIN_Z
from ...acquisition.pipeline import Response
from ...records.players.decoders import DecoderFile, SavedDecoder
from ...records.sessions.log import DecoderChecked, DecoderFitted, DecoderResumed
from ...rules.flashing.forecast import Forecast
from ...rules.schema.profile import Profile
from ...rules.schema.stage import CalibrationMode, Stage
from ..notices import Notices
from ..recording import SessionRecording
from ..timeline.scenes import Fitting
from ..timeline.timeline import Steps, T, Timeline
from ..turns.plan import TurnOutcome
from ..turns.rules import BestCell
from .baselines import SessionBaselines
from .check import Verdict, check, lag_that_fits
from .fitting import Fit, fit_notices
from .learning import LearningRule
from .pool import Pool
from .state import Change, DecoderState

_FULL_BAR_S = 0.5
_FORECAST_S = 2.5
_FEWEST_TARGETS = 30
_WEAK_UNDER = 0.75


@dataclass(frozen=True)
class _Fitted:
    """A fit of one mode's pool, with any amplitude filters that were wanted."""

    mode: CalibrationMode
    fit: Fit
    filters: dict[Component, AmplitudeFilter]


@dataclass(eq=False)
class SessionDecoders:
    """The decoder of each mode of calibration, by name in `fitted`, and the flashes behind it.

    It is made on the worker, as it reads the saved decoder. Without a `file`, nothing is loaded or saved.
    Epochs are cut `lag_s` after their flash.
    """

    timeline: Timeline
    recording: SessionRecording
    baselines: SessionBaselines
    settings: DecoderSettings
    profile: Profile
    turn_rule: BestCell
    learning: LearningRule
    file: DecoderFile | None
    notices: Notices

    def __post_init__(self) -> None:
        self.mode: CalibrationMode = "ordinary"
        self.fitted: dict[CalibrationMode, tuple[str, TrainedDecoder]] = {}
        self.saved, notice = self.file.load() if self.file else (None, None)
        self.frozen = self.saved.frozen if self.saved else None
        self.lag_s = self.saved.latest.lag_s if self.saved else 0.0
        self._state = DecoderState.KEPT
        self._pools: dict[CalibrationMode, Pool] = defaultdict(Pool)
        self._refit: Future[_Fitted] | None = None
        self._fits = 0
        # A new decoder replaces the saved one when its held-out targets stand out by this much.
        self._replaces_at_z = CERTAIN_Z if self.saved else -inf
        self.notices.add(notice)
        if self.saved:
            self.recording.recorder.add_decoder("decoder-saved", self.saved.latest)
            self.recording.recorder.add_decoder("decoder-frozen", self.saved.frozen)

    @property
    def cannot_read(self) -> bool:
        """Whether there is a trained decoder, and no evidence today that it reads the player."""
        if self.mode not in self.fitted:
            return False
        return self._state.doubts_saved or not self.fitted[self.mode][1].reads_player

    @property
    def is_weak(self) -> bool:
        """Whether the current decoder finds little, so that looking alone gives little too."""
        return self.fitted[self.mode][1].calibration.d_prime < _WEAK_UNDER

    @property
    def seeks_lag(self) -> bool:
        """Whether the lag is still open, so that flashes need their extended epochs."""
        is_open = not self._pools[self.mode].settled or self._state.doubts_saved
        return is_open and self.settings.needs_calibration and self.learning.adapts

    @property
    def drops_calibration(self) -> bool:
        """Whether a calibration that a later session could have used is not being kept."""
        return bool(self.file) and (self._state is DecoderState.UNSAVED or self._state.awaits_fit)

    def try_saved(self) -> None:
        """Make the saved decoder the current one."""
        assert self.saved
        self.mode = self.profile.first_mode
        self.fitted[self.mode] = "decoder-saved", self.saved.latest

    def check_saved(self, responses: list[Response]) -> Steps[Verdict]:
        """Judge the check. Unless it fails, the saved decoder's flashes join the next fit."""
        saved = self.saved
        assert saved
        result = yield from self._compute(lambda progress: check(saved.latest, responses))
        passed = result.verdict != "failed"
        if passed:
            self._trust_saved(result.lag_s)
        else:
            self._change("doubted")
            del self.fitted[self.mode]
        self.recording.log(DecoderChecked(auc=result.auc, passed=passed, lag_s=self.lag_s))
        return result.verdict

    def fall_back(self) -> None:
        """Go on with the saved decoder, if today's calibration gave none that reads the player."""
        if self.saved and self.cannot_read:
            self.try_saved()
            self.lag_s = self.saved.latest.lag_s
            self._pools[self.mode] = Pool(self.saved.flashes)
            self._change("doubted")

    def take_over(
        self, decoders: dict[CalibrationMode, TrainedDecoder], flashes: dict[CalibrationMode, Flashes]
    ) -> None:
        """Go on with the decoders of a session that was not finished, and with the flashes behind them."""
        self._pools.update({mode: Pool(settled) for mode, settled in flashes.items()})
        for mode, decoder in decoders.items():
            name = f"decoder-resumed-{mode}"
            self.fitted[mode] = name, decoder
            self.recording.recorder.add_decoder(name, decoder)
            self.recording.recorder.log(DecoderResumed(decoder=name, mode=mode))

    def forget(self) -> None:
        """Drop every flash, so that the next fit starts afresh."""
        self._pools.clear()

    def add_calibration(self, responses: list[Response]) -> None:
        """Take in a finished run of calibration in the current mode."""
        if self.settings.needs_calibration:
            self._pools[self.mode] = self._pools[self.mode].including(responses)
            self._change("gathered")

    def can_refit(self, mode: CalibrationMode) -> bool:
        """Whether this mode has any flashes to fit on."""
        return bool(self._pools[mode].settled or self._pools[mode].fresh)

    def fit(self, mode: CalibrationMode, more: list[Response], stage: Stage | None = None) -> Steps[None]:
        """Fit this mode's decoder, with `more` flashes. The player gets a forecast for any `stage` given."""
        if not self.settings.needs_calibration:
            return
        self._pools[mode] = self._pools[mode].including(more)
        if self._state is DecoderState.RECALIBRATING:
            yield from self._saved_fits_after_all(self._pools[mode], again=False)
        fitted = yield from self._compute(self._job(mode))
        decoder = fitted.fit.decoder
        expected = self.turn_rule.forecast(decoder.calibration, stage) if stage else None
        self._adopt(fitted, expected)
        yield from self._show(expected, decoder)

    def is_enough(self, more: list[Response], goal: float, stage: Stage) -> Steps[bool]:
        """Whether calibration can end, with `more` flashes than those taken in.

        It can if the saved decoder fits after all, or if the forecast for the stage reaches the goal even
        if the held-out flashes were one standard error lucky. Play also needs a P300 that suits a board.
        """
        pool = self._pools[self.mode].including(more)
        if self._state.doubts_saved and (yield from self._saved_fits_after_all(pool, again=True)):
            return True
        try:
            is_target = pool.flashes(self.lag_s).is_target
            if is_target.sum() < _FEWEST_TARGETS:
                return False
            fitted = yield from self._compute(self._job(self.mode, pool))
        except DecodingError:
            return False
        decoder = fitted.fit.decoder
        error = sqrt(1 / is_target.sum() + 1 / (~is_target).sum())
        has_p300 = self.baselines.knows_p300 or suits_a_board(fitted.filters)
        has_evidence = (decoder.reads_player and has_p300) or not self.learning.adapts
        if has_evidence and self.turn_rule.forecast(decoder.calibration, stage, error).accuracy >= goal:
            return True
        yield from self._show(self.turn_rule.forecast(decoder.calibration, stage), decoder, goes_on=True)
        return False

    def learn(self, turns: list[TurnOutcome]) -> None:
        """Take in a run of training, and begin a refit beside the frames if one is due."""
        decoder = self.fitted[self.mode][1]
        if not (responses := self.learning.flashes_to_learn(decoder, turns)):
            return
        if decoder.reads_player:
            # It has read flashes that it was not fitted on, so luck cannot be behind it.
            self._replaces_at_z = -inf
            self._change("trusted")
        self._pools[self.mode] = self._pools[self.mode].including(responses)
        if self._pools[self.mode].is_worth_a_fit:
            job = self._job(self.mode)
            self._refit = self.timeline.worker.compute(lambda: job(no_progress))

    def finish_learning(self) -> Steps[None]:
        """Take up the refit that `learn` began. No cell flashes until that is done."""
        if refit := self._refit:
            yield from self.timeline.wait_for(refit.done, lambda: Fitting(1.0))
            self._refit = None
            with suppress(DecodingError):
                self._adopt(refit.result(), None, from_play=True)

    def save(self) -> None:
        """Save the current decoder if it is new and reads the player, and freeze it if it is the first."""
        if self._state is not DecoderState.UNSAVED or self.mode not in self.fitted or self.cannot_read:
            return
        latest = self.fitted[self.mode][1]
        if latest.held_out_z < self._replaces_at_z:
            return
        if not self.frozen:
            self.frozen = latest
            self.recording.add_decoder("decoder-frozen", latest)
        self._change("saved")
        if file := self.file:
            saved = SavedDecoder(latest, self.frozen, self._pools[self.mode].flashes(self.lag_s))
            self.recording.keep(lambda config: file.save(saved))

    def wind_up(self) -> None:
        """Save what the session's end would otherwise lose: finished calibration, and flashes from play."""
        if not self.file:
            return
        with suppress(DecodingError):
            if self._state.awaits_fit:
                self._adopt(self._job(self.mode)(no_progress), None)
            if self._pools[self.mode].fresh:
                self._change("extended")
            self.save()

    def _change(self, change: Change) -> None:
        self._state = self._state.after(change)

    def _saved_fits_after_all(self, pool: Pool, again: bool) -> Steps[bool]:
        """Try the saved decoder on a pool's fresh flashes, and trust it if it reads them."""
        saved = self.saved
        assert saved
        lag_s = yield from self._compute(lambda progress: lag_that_fits(saved.latest, pool.fresh, again))
        if lag_s is not None:
            self._trust_saved(lag_s)
        return lag_s is not None

    def _trust_saved(self, lag_s: float) -> None:
        """Go on from the saved decoder's flashes, at this lag."""
        assert self.saved
        self.lag_s = lag_s
        self._pools[self.mode] = Pool(self.saved.flashes, self._pools[self.mode].fresh)
        self._change("trusted")

    def _job(self, mode: CalibrationMode, other: Pool | None = None) -> Callable[[OnProgress], _Fitted]:
        """The work of fitting this mode's pool as it is now, or an `other`, which any thread may do."""
        pool = other or self._pools[mode]
        lag_s = self.lag_s
        wants_filters = self.learning.adapts and self.baselines.wants_filter("p300")

        def work(progress: OnProgress) -> _Fitted:
            fit = pool.fit(lag_s, self.settings, progress, self.profile.forecast_folds)
            return _Fitted(mode, fit, fit.amplitude_filters() if wants_filters else {})

        return work

    def _adopt(self, fitted: _Fitted, expected: Forecast | None, from_play: bool = False) -> None:
        decoder = fitted.fit.decoder
        self._fits += 1
        name = f"decoder-{self._fits}"
        self.fitted[fitted.mode] = name, decoder
        if decoder.lag_s != self.lag_s:
            self.baselines.forget_likely_spot()
        self.lag_s = decoder.lag_s
        if self.learning.adapts:
            self._pools[fitted.mode] = self._pools[fitted.mode].after(fitted.fit)
        self._change("fitted")
        self.baselines.offer_board(fitted.filters, from_play)
        for notice in fit_notices(decoder):
            self.notices.add(notice)
        self.recording.add_decoder(name, decoder)
        self.recording.log(
            DecoderFitted(
                decoder=name,
                mode=fitted.mode,
                flashes=len(fitted.fit.flashes.epochs),
                auc=decoder.held_out_auc,
                folds=self.profile.forecast_folds,
                accuracy=decoder.held_out_accuracy,
                forecast=expected,
                lag_s=decoder.lag_s,
            )
        )

    def _compute(self, work: Callable[[OnProgress], T]) -> Steps[T]:
        """Do long work beside the frames, which show its progress."""
        steps = [0.0]
        future = self.timeline.worker.compute(lambda: work(steps.append))
        yield from self.timeline.wait_for(future.done, lambda: Fitting(steps[-1]))
        return future.result()

    def _show(self, forecast: Forecast | None, decoder: TrainedDecoder, goes_on: bool = False) -> Steps[None]:
        """Show a fit's result. A calibration that is played by hand is part of the story, without figures."""
        opens_by_hand = any(
            stage.kind != "training" and stage.level.is_played_by_hand for stage in self.profile.stages
        )
        shown = None if opens_by_hand else forecast
        self.timeline.scene = Fitting(1.0, shown, goes_on, decoder.reads_player)
        yield from self.timeline.hold_until(self.timeline.shown_s + (_FORECAST_S if shown else _FULL_BAR_S))
