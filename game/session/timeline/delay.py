"""Measures the set-up's delay: from a flash's stamp to its light, as the amplifier records it."""

import numpy as np

from ....assets.language import _
from ....decoding.measures.delay import Delay, measure_delay
from ....drivers import Chunk, Flash
from ...acquisition.link import Link
from ...acquisition.pipeline import Pipeline
from ...clock import Clock
from ...errors import GameError
from ...rules.flashing.schedule import whole_frames
from .scenes import DelayGuide, MeasuringDelay, Outcome
from .timeline import BrokenSignalError, PauseError, Steps, Timeline

_FLASH_MS = 200
# Uneven, so that nothing periodic in the signal can pass for the light.
_APART_S = (0.6, 0.8)
_AFTER_LAST_S = 1.0


class DelayTest(Timeline):
    """Flashes only the photodiode's patch, as often as the user asks. `delay` is the latest result."""

    def __init__(self, link: Link, clock: Clock, frame_s: float, flashes: int = 20) -> None:
        self.delay: Delay | None = None
        self._flashes = flashes
        super().__init__(Pipeline(link), clock, frame_s)

    @property
    def has_summary(self) -> bool:
        """Only after a failure, as the guide has shown any result."""
        return self.outcome != "stopped"

    def _script(self) -> Steps[Outcome]:
        yield from self.connect()
        problem = ""
        while True:
            yield from self.show(DelayGuide(self.delay, problem))
            self.delay = None
            problem = ""
            try:
                with self.unbroken():
                    self.delay = yield from self._measure()
            except BrokenSignalError:
                problem = self.link.fault or _("The signal broke during the measurement.")
            except PauseError:
                problem = _("The measurement was stopped.")
            except GameError as error:
                problem = str(error)
            finally:
                self.pipeline.listener = None

    def _measure(self) -> Steps[Delay]:
        pipeline = self.pipeline
        chunks = list[Chunk]()

        def begin() -> None:
            pipeline.listener = chunks.append
            pipeline.start(set())

        self.worker.defer(begin)
        stamps_s: list[float] = []
        onsets_s: list[float] = []
        for done, apart_s in enumerate(np.random.default_rng(0).uniform(*_APART_S, self._flashes)):
            self.scene = MeasuringDelay(done / self._flashes)
            yield from self.hold_until(self.shown_s + apart_s - _FLASH_MS / 1000)
            self.worker.catch_up()
            # The flashes before the last two have their triggers by now, and are not yet forgotten.
            self.worker.defer(lambda: onsets_s.extend(map(pipeline.place, stamps_s[len(onsets_s) : -2])))
            self.scene = MeasuringDelay(done / self._flashes, lit=True)
            stamps_s.append((yield from self.next_frame()))
            self.link.announce(Flash(stamps_s[-1]))
            yield from self.hold_until(stamps_s[-1] + whole_frames(_FLASH_MS, self.frame_s) * self.frame_s)
        self.scene = MeasuringDelay(1)
        yield from self.hold_until(self.shown_s + _AFTER_LAST_S)
        self.worker.catch_up()
        self.worker.defer(lambda: onsets_s.extend(map(pipeline.place, stamps_s[len(onsets_s) :])))
        yield from self.wait_for(lambda: len(onsets_s) == len(stamps_s))
        return self._analyse(chunks[:], onsets_s)

    def _analyse(self, chunks: list[Chunk], onsets_s: list[float]) -> Delay:
        assert self.link.info
        starts = np.cumsum([0, *(len(chunk.times_s) for chunk in chunks)])
        # A trigger that the game sent itself tells nothing about the screen.
        triggers = [
            s + t.sample
            for s, chunk in zip(starts, chunks, strict=False)
            for t in chunk.triggers
            if not t.flash
        ]
        samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
        info = self.link.info
        if delay := measure_delay(samples_uv, info.channels, info.rate_hz, onsets_s, triggers):
            return delay
        raise GameError(
            _(
                "No channel and no trigger follows the square's light. Check that the photodiode lies "
                "flat on the square, and that its input is among the headset's channels."
            )
        )
