"""A session's trained decoders: what they are fitted on, how good they are, and what outlasts the session."""

from contextlib import suppress
from functools import reduce
from math import sqrt

from ...decoding.decoders import OnProgress, Trained
from ...decoding.errors import DecodingError
from ...decoding.settings import DecoderSettings
from ...decoding.validation import Flashes
from ..acquisition.pipeline import Response
from ..records.decoders import DecoderFile, SavedDecoder
from ..records.log import DecoderChecked, DecoderFitted, DecoderResumed
from ..rules.flashing.forecast import Forecast, forecast, still_fits
from ..rules.schema.profile import Profile
from ..rules.schema.stage import CalibrationMode, Stage
from .calibration import fit_notices, flash_auc, labelled
from .focus import SessionFocus
from .recording import SessionRecording
from .scenes import Fitting
from .timeline import Steps, Timeline

_FULL_BAR_S = 0.5
_FORECAST_S = 2.5
_FEWEST_TARGETS = 30
_WORTH_KEEPING_AUC = 0.6


class SessionDecoders:
    """The decoder of each mode of calibration, and the flashes behind it.

    It is made on the worker, as it reads the saved decoder. Without a `file`, nothing is loaded or saved.
    What the player should know is added to `notices`.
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
        self.fitted: dict[CalibrationMode, tuple[str, Trained]] = {}
        self.failed_evaluation = False
        self.saved, notice = file.load() if file else (None, None)
        self.frozen = self.saved.frozen if self.saved else None
        self._timeline = timeline
        self._recording = recording
        self._focus = focus
        self._settings = settings
        self._profile = profile
        self._file = file
        self._notices = notices
        self._gathered: dict[CalibrationMode, list[Response]] = {}
        self._earlier: dict[CalibrationMode, Flashes] = {}
        self._unsaved: Flashes | None = None
        self._awaits_fit = False
        self._fits = 0
        if notice:
            notices.append(notice)
        if self.saved:
            recording.recorder.add_decoder("decoder-saved", self.saved.latest)
            recording.recorder.add_decoder("decoder-frozen", self.saved.frozen)

    @property
    def is_settled(self) -> bool:
        """Whether the current decoder is the one that a later session would start from."""
        return self.mode in self.fitted and not (self._unsaved or self._awaits_fit or self.failed_evaluation)

    @property
    def drops_calibration(self) -> bool:
        """Whether a calibration that a later session could have used is not being kept."""
        return bool(self._file and (self._unsaved or self._awaits_fit))

    def try_saved(self) -> None:
        """Make the saved decoder the current one, for its check."""
        assert self.saved
        self.mode = self._profile.first_mode
        self.fitted[self.mode] = "decoder-saved", self.saved.latest

    def accepts_saved(self, responses: list[Response], right: bool) -> bool:
        """Judge the check. If it passes, the saved decoder's flashes join the next fit."""
        assert self.saved
        auc = flash_auc(responses)
        passed = right and auc is not None and still_fits(auc, self.saved.latest.held_out_auc)
        self._recording.log(DecoderChecked(auc=auc, passed=passed))
        if passed:
            self._earlier[self.mode] = self.saved.flashes
        else:
            del self.fitted[self.mode]
        return passed

    def take_over(
        self, decoders: dict[CalibrationMode, Trained], flashes: dict[CalibrationMode, Flashes]
    ) -> None:
        """Go on with the decoders of a session that was not finished, and with the flashes behind them."""
        self._earlier = dict(flashes)
        for mode, decoder in decoders.items():
            name = f"decoder-resumed-{mode}"
            self.fitted[mode] = name, decoder
            self._recording.recorder.add_decoder(name, decoder)
            self._recording.recorder.log(DecoderResumed(decoder=name, mode=mode))

    def forget(self) -> None:
        """Drop every flash, so that the next fit starts afresh."""
        self._gathered.clear()
        self._earlier.clear()

    def add_calibration(self, responses: list[Response]) -> None:
        """Take in a finished run of calibration in the current mode."""
        self._gathered.setdefault(self.mode, []).extend(responses)
        self._awaits_fit = self._settings.needs_calibration
        self.failed_evaluation = False

    def can_refit(self, mode: CalibrationMode) -> bool:
        return mode in self._gathered or mode in self._earlier

    def fit(self, mode: CalibrationMode, more: list[Response], stage: Stage | None = None) -> Steps[None]:
        """Fit this mode's decoder, with `more` flashes. The player gets a forecast for any `stage` given."""
        if not self._settings.needs_calibration:
            return
        self._gathered.setdefault(mode, []).extend(more)
        flashes = self._flashes(mode)
        decoder = yield from self._compute(flashes)
        expected = self._forecast(decoder, stage) if stage else None
        self._adopt(mode, decoder, flashes, expected)
        yield from self._show(Fitting(1.0, expected))

    def is_enough(self, more: list[Response], goal: float, stage: Stage) -> Steps[bool]:
        """Whether the forecast reaches the goal even if the held-out flashes were one SE lucky."""
        try:
            flashes = self._flashes(self.mode, more)
            if (targets := int(flashes.is_target.sum())) < _FEWEST_TARGETS:
                return False
            decoder = yield from self._compute(flashes)
        except DecodingError:
            return False
        error = sqrt(1 / targets + 1 / (len(flashes.epochs) - targets))
        if self._forecast(decoder, stage, error).accuracy >= goal:
            return True
        yield from self._show(Fitting(1.0, self._forecast(decoder, stage), goes_on=True))
        return False

    def settle(self) -> None:
        """Save the current decoder if it is worth keeping, and freeze it if it is the first."""
        if not (self._unsaved and self.mode in self.fitted):
            return
        latest = self.fitted[self.mode][1]
        if latest.held_out_auc < _WORTH_KEEPING_AUC:
            return
        if not self.frozen:
            self.frozen = latest
            self._recording.add_decoder("decoder-frozen", latest)
        saved = SavedDecoder(latest, self.frozen, self._unsaved)
        self._unsaved = None
        if file := self._file:
            self._recording.keep(lambda config: file.save(saved))
        self._focus.keep(self._settings)

    def wind_up(self) -> None:
        """Save what the session's end would otherwise lose: finished calibration, fitted or not."""
        if not self._file or self.failed_evaluation:
            return
        if self._awaits_fit:
            with suppress(DecodingError):
                flashes = self._flashes(self.mode)
                self._adopt(self.mode, self._train(flashes), flashes, None)
        if not self._awaits_fit:
            self.settle()

    def _flashes(self, mode: CalibrationMode, more: list[Response] | None = None) -> Flashes:
        responses = self._gathered.get(mode, []) + (more or [])
        parts = [self._earlier[mode]] if mode in self._earlier else []
        if responses or not parts:
            parts.append(labelled(responses))
        return reduce(Flashes.then, parts)

    def _adopt(
        self, mode: CalibrationMode, decoder: Trained, flashes: Flashes, expected: Forecast | None
    ) -> None:
        self._fits += 1
        name = f"decoder-{self._fits}"
        self.fitted[mode] = name, decoder
        self._unsaved = flashes
        if self._awaits_fit:
            self._focus.calibrated(self._settings, decoder.calibration.separation)
            self._awaits_fit = False
        self._notices += [notice for notice in fit_notices(decoder) if notice not in self._notices]
        self._recording.add_decoder(name, decoder)
        self._recording.log(
            DecoderFitted(
                decoder=name,
                mode=mode,
                flashes=len(flashes.epochs),
                auc=decoder.held_out_auc,
                folds=self._profile.forecast_folds,
                accuracy=decoder.held_out_accuracy,
                forecast=expected,
            )
        )

    def _train(self, flashes: Flashes, progress: OnProgress = lambda share: None) -> Trained:
        return Trained(self._settings, {}).fit(flashes, progress, self._profile.forecast_folds)

    def _compute(self, flashes: Flashes) -> Steps[Trained]:
        steps = [0.0]
        fitting = self._timeline.worker.compute(lambda: self._train(flashes, steps.append))
        yield from self._timeline.wait_for(fitting.done, lambda: Fitting(steps[-1]))
        return fitting.result()

    def _forecast(self, decoder: Trained, stage: Stage, less: float = 0) -> Forecast:
        return forecast(
            decoder.calibration, stage.level.groups, stage.repetitions, self._profile.abstain, less
        )

    def _show(self, scene: Fitting) -> Steps[None]:
        self._timeline.scene = scene
        yield from self._timeline.hold_until(
            self._timeline.shown_s + (_FORECAST_S if scene.forecast else _FULL_BAR_S)
        )
