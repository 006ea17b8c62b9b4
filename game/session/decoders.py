"""A session's trained decoders: what they are fitted on, how good they are, and what outlasts the session."""

from math import sqrt

from ...decoding.decoders import Trained
from ...decoding.errors import DecodingError
from ...decoding.settings import DecoderSettings
from ...decoding.validation import Flashes
from ..acquisition.pipeline import Response
from ..records.decoders import DecoderFile, SavedDecoder
from ..records.log import DecoderChecked, DecoderFitted, DecoderResumed, LogEvent
from ..rules.flashing.forecast import Forecast, forecast, still_fits
from ..rules.schema.profile import Profile
from ..rules.schema.stage import CalibrationMode, Stage
from .calibration import fit_notices, flash_auc, labelled
from .recording import SessionRecording
from .scenes import Fitting
from .timeline import Steps, Timeline

_FULL_BAR_S, _FORECAST_S = 0.5, 2.5
_FEWEST_TARGETS = 30
_WORTH_KEEPING_AUC = 0.6


class SessionDecoders:
    """Made on the worker, as it reads the saved decoder. Without a `file`, nothing is loaded or saved."""

    def __init__(
        self,
        timeline: Timeline,
        recording: SessionRecording,
        settings: DecoderSettings,
        profile: Profile,
        file: DecoderFile | None,
    ) -> None:
        self.mode: CalibrationMode = "ordinary"
        self.gathered: dict[CalibrationMode, list[Response]] = {}
        self.fitted: dict[CalibrationMode, tuple[str, Trained]] = {}
        self.saved, notice = file.load() if file else (None, None)
        self.notices = [notice] if notice else []
        self.frozen = self.saved.frozen if self.saved else None
        self._timeline = timeline
        self._recorder = recording.recorder
        self._settings = settings
        self._profile = profile
        self._file = file
        self._earlier: Flashes | None = None
        self._unsaved: Flashes | None = None
        self._fits = 0
        if self.saved:
            self._recorder.add_decoder("decoder-saved", self.saved.latest)
            self._recorder.add_decoder("decoder-frozen", self.saved.frozen)

    def accepts_saved(self, responses: list[Response], right: bool) -> bool:
        """Judge the check. If it passes, the saved decoder's flashes join the next fit."""
        assert self.saved
        auc = flash_auc(responses)
        passed = right and auc is not None and still_fits(auc, self.saved.latest.held_out_auc)
        self._log(DecoderChecked(auc=auc, passed=passed))
        self._earlier = self.saved.flashes if passed else None
        return passed

    def take_over(self, decoders: dict[CalibrationMode, Trained]) -> None:
        """Those of a session that was cut off. The last is the current one."""
        for self.mode, decoder in decoders.items():
            self.fitted[self.mode] = f"decoder-resumed-{self.mode}", decoder
            self._recorder.add_decoder(*self.fitted[self.mode])
            self._recorder.log(DecoderResumed(decoder=self.fitted[self.mode][0], mode=self.mode))

    def forget(self) -> None:
        self.gathered.clear()
        self._earlier = None

    def fit(self, mode: CalibrationMode, more: list[Response], stage: Stage | None) -> Steps[None]:
        """The player gets a forecast for the `stage`, if one is given."""
        if not self._settings.needs_calibration:
            return
        self.gathered.setdefault(mode, []).extend(more)
        flashes = labelled(self.gathered[mode])
        flashes = self._earlier.then(flashes) if self._earlier else flashes
        decoder = yield from self._compute(flashes)
        self._fits += 1
        name = f"decoder-{self._fits}"
        self.fitted[mode], self._unsaved = (name, decoder), flashes
        self.notices += [notice for notice in fit_notices(decoder) if notice not in self.notices]
        expected = self._forecast(decoder, stage) if stage else None
        self._timeline.worker.defer(lambda: self._recorder.add_decoder(name, decoder))
        self._log(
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
        yield from self._show(Fitting(1.0, expected))

    def is_enough(self, more: list[Response], goal: float, stage: Stage) -> Steps[bool]:
        """Whether the forecast reaches the goal even if the held-out flashes were one SE lucky."""
        try:
            flashes = labelled(self.gathered.get(self.mode, []) + more)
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
        """Play is about to rely on the current decoder: save it, and freeze it if it is the first."""
        if not (self._unsaved and self.mode in self.fitted):
            return
        latest, recorder, file = self.fitted[self.mode][1], self._recorder, self._file
        if latest.held_out_auc < _WORTH_KEEPING_AUC:
            return
        if not self.frozen:
            self.frozen = latest
            self._timeline.worker.defer(lambda: recorder.add_decoder("decoder-frozen", latest))
        saved, self._unsaved = SavedDecoder(latest, self.frozen, self._unsaved), None
        if file:
            self._timeline.worker.defer(lambda: recorder.backlog.do(lambda: file.save(saved)))

    def _compute(self, flashes: Flashes) -> Steps[Trained]:
        steps = [0.0]
        fitting = self._timeline.worker.compute(
            lambda: Trained(self._settings, {}).fit(flashes, steps.append, self._profile.forecast_folds)
        )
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

    def _log(self, entry: LogEvent) -> None:
        self._timeline.worker.defer(lambda: self._recorder.log(entry))
