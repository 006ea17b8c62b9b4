"""A script that moves on one frame at a time.

Scripts are generators. Each sets `scene`, then yields the time before which it will change nothing.
A window ignores that time and comes back every frame; a virtual clock jumps to it.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import partial
from math import inf
from typing import TypeVar, cast

from ...acquisition.pipeline import Pipeline
from ...acquisition.signal_check import Electrode, ElectrodeMonitor
from ...acquisition.workers import InlineWorker, ThreadWorker, Worker
from ...clock import Clock, VirtualClock
from ...errors import EXPECTED_ERRORS, decoding_errors
from ...records.sessions.live import Request
from ...rules.dots import Press
from ...rules.flashing.pictures import Scenery
from .scenes import (
    CheckUpPicture,
    Closing,
    Connecting,
    Finished,
    MeasuringDelay,
    MovingDots,
    Outcome,
    Paused,
    Playing,
    Prompt,
    Scene,
    SignalBack,
    SignalCheck,
)

T = TypeVar("T")
Steps = Generator[float, None, T]

_POLL_S = 0.1


class PauseError(Exception):
    """Raised inside a script when the player pauses."""


class AnotherGameError(Exception):
    """Raised inside a game when the player asks for another."""


class BrokenSignalError(Exception):
    """Raised inside a script that needs an unbroken signal."""


class StopError(Exception):
    """Raised inside a script that has to end now. It may still store what it has, but show nothing more."""


class Timeline(ABC):
    """A script with its headset. Show `scene`, then `advance` to when it appeared, until `outcome` is set.

    While it `is_watched` by a live view, any thread may add that view's `requests`. Nothing flashes while it
    `is_held` by the therapist, or has an `owed_rest`. While the screen `is_speaking`, nothing goes on by
    itself. While it `has_other_games`, a pause offers those. The screen says which `faces` the cells show.
    """

    def __init__(self, pipeline: Pipeline, clock: Clock, frame_s: float) -> None:
        self.pipeline = pipeline
        self.link = pipeline.link
        self.clock = clock
        self.frame_s = frame_s
        worker_type = InlineWorker if isinstance(clock, VirtualClock) else ThreadWorker
        self.worker: Worker = worker_type(pipeline.pump)
        self.scene: Scene = Connecting()
        self.shown_s = self.wake_s = self._beat_s = clock()
        self.outcome: Outcome | None = None
        self.error: Exception | None = None
        self.gaze: str | None = None
        self.scenery: Scenery | None = None
        self.has_other_games = False
        self.presses: list[Press] = []
        self.late_frames = 0
        self.is_speaking = False
        self.is_watched = False
        self.watcher_has_focus = False
        self.requests: deque[Request] = deque()
        self.is_held = False
        self.owed_rest: Callable[[], Steps[None]] | None = None
        self.faces: Mapping[str, str | tuple[str, ...]] = {}
        self.has_answer = False
        self._answer: object = None
        self._breaks: int | None = None
        self._closing: Future[Outcome] | None = None
        self._steps = self._script()

    @abstractmethod
    def _script(self) -> Steps[Outcome]:
        """All that happens, from the first scene to the outcome."""

    def _wind_up(self, outcome: Outcome) -> Outcome:
        """Do what is left after the script, while the worker still takes jobs, and return the outcome."""
        return outcome

    def _release(self, outcome: Outcome) -> None:
        """The worker's last job."""
        self.pipeline.close()

    def _last_scene(self, outcome: Outcome) -> Finished:
        return Finished(outcome, message=str(self.error or ""))

    @property
    def fault(self) -> str | None:
        """Why play cannot go on for now."""
        return self.pipeline.storage_fault or self.link.fault

    @property
    def warning(self) -> str:
        """What is amiss with the headset or the disk, for the scenes that do not say so themselves."""
        return "" if self.outcome else self.fault or " ".join(self.link.warnings)

    @property
    def has_summary(self) -> bool:
        """Whether the last scene is worth showing. It is not after a stop before any recording."""
        return self.pipeline.started or self.outcome != "stopped"

    @property
    def stopping_cuts_a_study(self) -> bool:
        """Whether to stop now would leave a study's session unfinished."""
        return False

    @property
    def may_flash(self) -> bool:
        """Whether the scene flashes, or soon will without being asked to."""
        return isinstance(self.scene, Playing | MovingDots | CheckUpPicture | SignalBack | MeasuringDelay)

    def advance(self, shown_s: float, late_frames: int = 0, behind_s: float = 0) -> None:
        """Move the script on, after the scene has appeared.

        `late_frames` is how many of the display's frames passed before it was ready. The next frame is due
        one frame later, less `behind_s`.
        """
        if self.outcome:
            return
        if self._closing:
            self._conclude_if_done()
            return
        self.shown_s = shown_s
        self._beat_s = shown_s - behind_s
        self.late_frames += late_frames
        self._heed_requests()
        if self._closing:
            return
        try:
            with decoding_errors():
                self.worker.check()
                self.wake_s = next(self._steps)
        except StopIteration as end:
            self._finish(end.value)
        except EXPECTED_ERRORS as error:
            self.error = error
            self._finish("failed")

    def _heed_requests(self) -> None:
        while self.requests:
            request = self.requests.popleft()
            self.is_held = request == "pause"
            if request == "end":
                self.ask_to_stop()
            elif request == "resume" and isinstance(self.scene, Paused):
                self.proceed()
        if self.is_held or self.owed_rest:
            self.pause()
        # A live view that has been closed could never lift its pause.
        if isinstance(self.scene, Paused) and not self.is_watched:
            self.is_held = False

    def proceed(self) -> None:
        """Go on from a scene that waits for the player. A prompt then gets no answer."""
        self.has_answer = not (self.is_held and isinstance(self.scene, Paused))
        self._answer = None

    def answer(self, prompt: Prompt[T], answer: T) -> None:
        """Give the player's answer, unless that kind of prompt has gone meanwhile."""
        if isinstance(self.scene, type(prompt)):
            self.has_answer = True
            self._answer = answer

    def forget_answer(self) -> None:
        """Drop an answer that was meant for an earlier scene."""
        self.has_answer = False
        self._answer = None

    def pause(self) -> None:
        """Take the board off the very next frame."""
        if self.may_flash:
            self.scene = Paused(self.has_other_games)

    def keep_sound(self, on: bool) -> bool:
        """Remember that the player turned the sound on or off, and return whether the voice now speaks."""
        return False

    def ask_to_stop(self) -> None:
        """Stop without waiting. The scene is `Closing` until an `advance` finds the outcome."""
        if not self._closing:
            self._finish("stopped")

    def stop(self) -> None:
        """Stop, and wait until all is saved."""
        self.ask_to_stop()
        if self._closing and not self.outcome:
            self._conclude(self._closing.result())

    def _finish(self, outcome: Outcome) -> None:
        """End beside the frames, as a last fit, the disk and the driver can each take seconds."""
        with suppress(StopError, StopIteration):
            self._steps.throw(StopError())
        self._steps.close()
        self.scene = Closing()
        self._closing = self.worker.compute(partial(self._close, outcome))
        self._conclude_if_done()

    def _close(self, outcome: Outcome) -> Outcome:
        outcome = self._wind_up(outcome)
        try:
            self.worker.close(lambda: self._release(outcome))
        except EXPECTED_ERRORS as error:
            self.error = self.error or error
        return "failed" if self.error else outcome

    def _conclude_if_done(self) -> None:
        if self._closing and self._closing.done():
            self._conclude(self._closing.result())

    def _conclude(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.scene = self._last_scene(outcome)

    def next_frame(self, wake_s: float = 0) -> Steps[float]:
        """Show the scene, and return when it appeared."""
        yield wake_s
        if isinstance(self.scene, Paused):
            raise PauseError
        self._check_unbroken()
        return self.shown_s

    def hold_until(self, change_s: float) -> Steps[None]:
        """Keep the scene, so that the next one appears on the frame nearest to this time."""
        while self._beat_s + 1.5 * self.frame_s < change_s:
            yield from self.next_frame(change_s - self.frame_s)

    def hear_out(self) -> Steps[float]:
        """Keep the scene until the voice has finished, and return how long that took."""
        began_s = self.shown_s
        while self.is_speaking:
            yield from self.next_frame()
        return self.shown_s - began_s

    def wait_for(
        self, ready: Callable[[], bool], scene: Callable[[], Scene] | None = None, hurry: bool = False
    ) -> Steps[None]:
        """Keep the scene, or keep making it, until the worker has made this true."""
        self.worker.catch_up()
        while not ready():
            if hurry:
                self.link.hurry()
            self.scene = scene() if scene else self.scene
            yield from self.next_frame(self.shown_s + _POLL_S)
            self.worker.catch_up(hurry)
        self._check_unbroken()

    def show(self, scene: Scene | Callable[[], Scene], at_most_s: float = inf) -> Steps[None]:
        """Show a scene, or keep making it, until the player goes on or the time is up."""
        self.forget_answer()
        deadline_s = self.shown_s + at_most_s
        while self._waits_until(deadline_s):
            self.scene = scene() if callable(scene) else scene
            yield self.shown_s + _POLL_S

    def ask(self, prompt: Prompt[T], at_most_s: float = inf) -> Steps[T | None]:
        """Show a prompt in the same way, and return the player's answer if they gave one."""
        yield from self.show(cast(Scene, prompt), at_most_s)
        return cast(T | None, self._answer)

    def ask_on_board(self, board: Playing, at_most_s: float) -> Steps[str | None]:
        """Keep a board up until the player picks a cell, or the time is up. It can be paused."""
        self.scene = board
        self.forget_answer()
        deadline_s = self.shown_s + at_most_s
        while self._waits_until(deadline_s):
            yield from self.next_frame(self.shown_s + _POLL_S)
        return cast(str | None, self._answer)

    def _waits_until(self, deadline_s: float) -> bool:
        return not self.has_answer and (self.shown_s < deadline_s or self.is_speaking)

    def connect(self) -> Steps[None]:
        """Wait for the headset's first samples."""
        yield from self.wait_for(lambda: self.pipeline.has_signal, lambda: Connecting(self.link.waiting_for))

    def check_signal(self, in_pause: bool = False) -> Steps[None]:
        """Show the electrodes' state until the player proceeds."""
        link = self.link
        pipeline = self.pipeline
        self.worker.defer(lambda: setattr(pipeline, "monitor", link.info and ElectrodeMonitor(link.info)))
        # A pause's own page may still be up, which `wait_for` would take for a new pause.
        while pipeline.monitor is None:
            yield self.shown_s + _POLL_S
        monitor = pipeline.monitor
        self.forget_answer()
        assert monitor
        unjudged = tuple(Electrode(electrode.name, electrode.place) for electrode in monitor.electrodes)

        def scene() -> SignalCheck:
            electrodes = unjudged if link.outage or link.is_weak else monitor.electrodes
            return SignalCheck(
                monitor, electrodes, link.status.battery, self.warning, link.measuring, in_pause
            )

        yield from self.wait_for(lambda: self.has_answer, scene)
        pipeline.monitor = None

    def realign(self) -> Steps[None]:
        """Keep the scene while the headset's stream is realigned. Few headsets need that."""
        link = self.link
        link.realign()
        if link.is_realigning:
            yield from self.wait_for(lambda: not link.is_realigning or bool(self.fault), hurry=True)

    @contextmanager
    def unbroken(self) -> Iterator[None]:
        """Within this, a fault or a boundary raises `BrokenSignalError` at the next frame."""
        self._breaks = self.link.breaks
        try:
            yield
        finally:
            self._breaks = None

    def _check_unbroken(self) -> None:
        if self._breaks is not None and (self._breaks != self.link.breaks or self.fault):
            raise BrokenSignalError


class HeadsetTest(Timeline):
    """Only connects and checks the signal, which tries out a headset's settings."""

    @property
    def has_summary(self) -> bool:
        """Never: the form of settings shows why a headset failed."""
        return False

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        yield from self.check_signal()
        return "completed"
