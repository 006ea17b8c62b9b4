"""A session: connecting, beginning its records, playing its tasks and stages, and ending."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ...assets.language import _, mark
from ...decoding.decoders import PeakDecoder
from ...decoding.settings import DecoderSettings
from ...drivers import StreamInfo
from ..acquisition.link import Link
from ..acquisition.pipeline import Pipeline
from ..clock import Clock, VirtualClock
from ..errors import GameError
from ..files import StorageError
from ..records.database.storage import space_warning
from ..records.players.decoders import DecoderFile
from ..records.players.preferences import sends_markers
from ..records.sessions.setups import Setup
from ..rules.flashing.run import Run
from ..rules.progress.coverage import Coverage
from .calibration.decoders import SessionDecoders
from .calibration.fitting import adapt_channels
from .config import SessionConfig
from .dose import SessionDose
from .live import LiveFeed
from .recording import SessionRecording
from .respondent import Respondent
from .resumption import Resumption
from .runs.rating import SessionFocus
from .runs.runs import SessionRuns
from .stages import Stages
from .tasks.tasks import Tasks
from .timeline.scenes import CannotSave, Finished, Outcome, Tutorial
from .timeline.timeline import Steps, Timeline
from .training import Training
from .turns.counting import CountingQuestion
from .turns.markers import MarkerStream

_RETRY_S = 1
UNSYNCED = mark("The display is not synchronised with the game, so flashes are timed less exactly.")


class Session(Timeline):
    """One sitting of one player with one profile. `notices` are what they have been told on the way."""

    def __init__(self, config: SessionConfig, seed: int, clock: Clock, frame_s: float) -> None:
        self.config = config = config.in_own_arm().translated()
        self.seed = seed
        self.progress = config.progress()
        self.notices: list[str] = []
        self._profile = config.loaded.profile
        # Separate streams, so that a pause or another headset leaves targets and decisions as they were.
        streams = ("flashes", "targets", "decisions", "driver", "trials", "responses", "counting")
        self._rngs = dict(zip(streams, np.random.default_rng(seed).spawn(len(streams)), strict=True))
        self.respondent = Respondent(self._rngs["responses"]) if config.demo else None
        self._recording: SessionRecording | None = None
        self._markers: MarkerStream | None = None
        self.live: LiveFeed | None = None
        link = Link.to(config.headset, clock, int(self._rngs["driver"].integers(2**32)))
        super().__init__(Pipeline(link), clock, frame_s)
        if not self._profile.study:
            first = self.progress.standings.get(config.start_at or "", self.progress.current)
            self.scenery = first.world.scenery if first else "meadow"

    @property
    def folder(self) -> Path | None:
        """Where the session is recorded, once it has begun."""
        return self._recording.folder if self._recording else None

    @property
    def runs(self) -> list[Run]:
        """The runs that have been finished."""
        return self._runs.finished if self.pipeline.started else []

    @property
    def played(self) -> SessionRuns | None:
        """The runs' measures and the time that they took, once the session has begun."""
        return self._runs if self.pipeline.started else None

    @property
    def stopping_cuts_a_study(self) -> bool:
        return self._profile.study and self.pipeline.started and not self._runs.coverage.is_whole

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        if self.config.markers or sends_markers(self.config.store):
            # After the driver, which may need LSL set up its own way, and early enough to be recorded whole.
            self._markers = MarkerStream(self.clock, self._delay_s, self.config.loaded)
        if self.config.check_signal:
            yield from self.check_signal()
        yield from self._begin_when_possible()
        is_new = not (self.progress.history.runs or self._runs.decoders.saved)
        if self._profile.tutorial and is_new and not self.config.demo:
            yield from self.ask(Tutorial())
        yield from self._tasks.play("before")
        if not (yield from self._stages.play()):
            return "gate-failed"
        yield from self._tasks.play("after")
        yield from self._until_saved()
        return "completed"

    def _until_saved(self) -> Steps[None]:
        """Wait for the disk, so that the last run is not lost to one that has only just filled."""
        caught_up: list[bool] = []
        self.worker.defer(lambda: caught_up.append(True))
        # The board may still be up, and a pause now has nothing to interrupt.
        while not caught_up:
            yield self.shown_s
        pipeline = self.pipeline
        yield from self.wait_for(
            lambda: self.config.demo or not pipeline.storage_fault,
            lambda: CannotSave(pipeline.storage_fault or ""),
        )

    def _begin_when_possible(self) -> Steps[None]:
        """Begin once the disk allows it. A demo gives up at once, as nobody is there to make room."""
        refusals: list[StorageError] = []

        def attempt() -> None:
            try:
                self._begin()
            except StorageError as error:
                if self.config.demo or self._recording:
                    raise
                refusals.append(error)

        while not self.pipeline.started:
            self.worker.defer(attempt)
            yield from self.wait_for(lambda: self.pipeline.started or bool(refusals))
            if refusals:
                self.scene = CannotSave(str(refusals.pop()))
                yield from self.hold_until(self.shown_s + _RETRY_S)

    def _begin(self) -> None:
        """Open the records and put the session's parts together. This runs on the worker."""
        config = self.config
        info = self.link.info
        assert info
        notices = [_(UNSYNCED)] if config.synced is False else []
        if not config.demo and (warning := space_warning(config.store)):
            notices.append(warning)
        settings = self._decoder_settings(info, notices)
        setups = {decoder: self._setup(info, decoder) for decoder in settings.values()}
        main = self._setup(info, next(iter(settings.values()), self._profile.decoder))
        resumption = self._resumption(main, notices)
        resumes = config.resumes if resumption else None
        recording = SessionRecording(self, config, main, seed=self.seed, notices=notices, resumes=resumes)
        self._recording = recording
        self.notices = notices
        for setup in setups:
            if not setup.needs_calibration:
                recording.recorder.add_decoder("decoder-peak", PeakDecoder(setup))
        focus = SessionFocus(config, recording, setups, notices)
        decoders = SessionDecoders(
            self,
            recording,
            focus,
            settings=settings.get(False, self._profile.decoder),
            profile=self._profile,
            file=self._decoder_file(recording, main),
            notices=notices,
        )
        self._runs = SessionRuns(
            timeline=self,
            config=config,
            recording=recording,
            decoders=decoders,
            focus=focus,
            dose=SessionDose(self, config, recording),
            coverage=resumption.coverage if resumption else Coverage(self._profile),
            settings=settings,
            notices=notices,
            flash_rng=self._rngs["flashes"],
            target_rng=self._rngs["targets"],
            counting=CountingQuestion(self, self._rngs["counting"], recording.log, self.respondent),
        )
        if resumption:
            decoders.take_over(resumption.decoders, resumption.flashes)
        training = Training(
            self._runs, self.progress, self._rngs["decisions"], resumption.runs if resumption else ()
        )
        self._stages = Stages(self._runs, training, resumption.owes_fit if resumption else None)
        self._tasks = Tasks(self._runs, self._rngs["trials"], self.respondent)
        self._runs.player.markers = self._markers
        self.live = LiveFeed(self._runs)
        if not isinstance(self.clock, VirtualClock):
            self.live.start()
        self.pipeline.start(set(setups), recording.recorder, main.delay_s)

    def _decoder_settings(self, info: StreamInfo, notices: list[str]) -> dict[bool, DecoderSettings]:
        """The settings for this headset's channels, by whether a stage is scored by peak, False first."""
        profile = self._profile
        settings = {}
        for by_peak in sorted({stage.scored_by_peak for stage in profile.stages}):
            settings[by_peak], changes = adapt_channels(
                profile.peak if by_peak else profile.decoder, info.channels
            )
            notices += changes
        return settings

    def _setup(self, info: StreamInfo, settings: DecoderSettings) -> Setup:
        headset = self.config.headset
        mode = self._profile.first_mode
        return Setup(headset.driver.name, headset.origin, info, settings, mode, self._delay_s)

    @property
    def _delay_s(self) -> float:
        return self.config.preferences.delay_s(self.config.headset.driver.name) or 0.0

    def _decoder_file(self, recording: SessionRecording, setup: Setup) -> DecoderFile | None:
        if self.config.demo or not self._profile.opening:
            return None
        return DecoderFile(recording.learning, setup)

    def _resumption(self, setup: Setup, notices: list[str]) -> Resumption | None:
        config = self.config
        if not (config.resumes and self._profile.study):
            return None
        try:
            return Resumption.of(config.resumes, self._profile, setup, config.now().date())
        except GameError as error:
            notice = _("The study starts from its beginning, as {cause}.")
            notices.append(notice.format(cause=str(error).rstrip(".")))
            return None

    def _wind_up(self, outcome: Outcome) -> Outcome:
        if not self.pipeline.started:
            return outcome
        self._runs.decoders.wind_up()
        self._runs.recording.set_time_played(self._runs.dose.time.session_s)
        if outcome == "stopped" and self._profile.study and self._runs.coverage.is_whole:
            return "completed"
        return outcome

    def _release(self, outcome: Outcome) -> None:
        if self.live:
            self.live.close()
        if self._markers:
            self._markers.close()
        try:
            self.pipeline.close()
        finally:
            if self._recording:
                self._recording.close(outcome, str(self.error or ""))

    def _last_scene(self, outcome: Outcome) -> Finished:
        scene = super()._last_scene(outcome)
        if not self.pipeline.started:
            return scene
        return replace(
            scene,
            results=tuple(self._runs.shown),
            progress=None if self._profile.study else self.progress,
            out_of_time=self._stages.out_of_time,
            drops_run=self._runs.is_under_way,
            drops_calibration=self._runs.decoders.drops_calibration,
        )
