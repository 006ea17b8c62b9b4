"""A script that moves on one frame at a time.

Scripts are generators. Each sets `scene`, then yields the time before which it will change nothing.
A window ignores that time and comes back every frame; a virtual clock jumps to it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from typing import TypeVar

from ..errors import EXPECTED_ERRORS
from .clock import Clock, VirtualClock
from .pipeline import Pipeline
from .scenes import Connecting, Finished, Outcome, Paused, Playing, Scene
from .workers import InlineWorker, ThreadWorker, Worker

T = TypeVar("T")
Steps = Generator[float, None, T]

_POLL_S = 0.1


class PauseError(Exception):
    """Raised inside a script when the player pauses."""


class Timeline(ABC):
    """Show `scene`, then call `advance` with the time at which it appeared, until `outcome` is set."""

    def __init__(self, pipeline: Pipeline, clock: Clock, frame_s: float) -> None:
        self.pipeline = pipeline
        self.clock = clock
        self.frame_s = frame_s
        self.worker: Worker = (InlineWorker if isinstance(clock, VirtualClock) else ThreadWorker)(
            pipeline.pump
        )
        self.scene: Scene = Connecting()
        self.shown_s = self.wake_s = clock()
        self.outcome: Outcome | None = None
        self.error: Exception | None = None
        self.gaze: str | None = None
        self._proceeding = False
        self._steps = self._script()

    @abstractmethod
    def _script(self) -> Steps[Outcome]: ...

    def _release(self, outcome: Outcome) -> None:
        """The worker's last job."""
        self.pipeline.close()

    def _last_scene(self, outcome: Outcome) -> Finished:
        return Finished(outcome, message=str(self.error or ""))

    def advance(self, shown_s: float) -> None:
        if self.outcome:
            return
        self.shown_s = shown_s
        try:
            self.worker.check()
            self.wake_s = next(self._steps)
        except StopIteration as end:
            self._finish(end.value)
        except EXPECTED_ERRORS as error:
            self.error = error
            self._finish("failed")

    def proceed(self) -> None:
        """The player's answer to a scene that waits for one."""
        self._proceeding = True

    def pause(self) -> None:
        """Takes the board off the very next frame."""
        if isinstance(self.scene, Playing):
            self.scene = Paused()

    def stop(self) -> None:
        if not self.outcome:
            self._finish("stopped")

    def _finish(self, outcome: Outcome) -> None:
        self._steps.close()
        try:
            self.worker.close(lambda: self._release(outcome))
        except EXPECTED_ERRORS as error:
            self.error = self.error or error
        self.outcome = "failed" if self.error else outcome
        self.scene = self._last_scene(self.outcome)

    def next_frame(self, wake_s: float = 0) -> Steps[float]:
        """Show the scene, and return when it appeared."""
        yield wake_s
        if isinstance(self.scene, Paused):
            raise PauseError
        return self.shown_s

    def hold_until(self, change_s: float) -> Steps[None]:
        """Keep the scene, so that the next one appears on the frame nearest to this time."""
        while self.shown_s + 1.5 * self.frame_s < change_s:
            yield from self.next_frame(change_s - self.frame_s)

    def wait_for(self, ready: Callable[[], bool]) -> Steps[None]:
        """Keep the scene until the worker has made this true."""
        self.worker.catch_up()
        while not ready():
            yield from self.next_frame(self.shown_s + _POLL_S)
            self.worker.catch_up()

    def ask(self, scene: Scene, proceed_after_s: float = float("inf")) -> Steps[None]:
        """Show a scene until the player proceeds."""
        self.scene, self._proceeding = scene, False
        deadline_s = self.shown_s + proceed_after_s
        while not self._proceeding and self.shown_s < deadline_s:
            yield self.shown_s + _POLL_S
