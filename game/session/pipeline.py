"""The one path that data takes: driver, recorder, filter, epoch, evidence."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...decoding.decoders import Decoder
from ...decoding.epochs import Epocher
from ...decoding.filters import Floats
from ...decoding.settings import DecoderSettings
from ...drivers import Chunk, Driver, DriverError, Flash, StreamEndedError, StreamInfo
from ...drivers.events import Event
from ..records.recorder import Recorder

STALL_S = 5
_HISTORY_S = 10


@dataclass
class Response:
    """A flash on its way through. The event's onset is on the game's clock.

    Once it is `done`, it has an epoch unless that was cut off, and evidence if it also has a decoder.
    """

    event: Event
    settings: DecoderSettings
    decoder: Decoder | None = None
    epoch: Floats | None = None
    evidence: Floats | None = None
    done: bool = False

    @property
    def score(self) -> float | None:
        return None if self.evidence is None else float(self.evidence.max())


class Pipeline:
    """`submit` may be called from any thread; all the rest belongs to the worker."""

    def __init__(self, driver: Driver[Any], finite: bool = False) -> None:
        """For a `finite` stream, the end is no error and cuts off the flashes that are left."""
        self._driver = driver
        self._finite = finite
        self._epochers: dict[DecoderSettings, Epocher] = {}
        self._recorder: Recorder | None = None
        self._waiting: deque[Response] = deque()
        self._breaks: deque[Event] = deque()
        self._times: deque[tuple[int, Floats]] = deque()
        self._received = 0
        self._streaming = False

    @property
    def has_signal(self) -> bool:
        return self._received > 0

    def open(self) -> StreamInfo:
        with self._driver_faults():
            self._info = self._driver.open()
            if not isinstance(self._info, StreamInfo):
                raise TypeError("open() must return a StreamInfo")
        return self._info

    def start(self, settings: set[DecoderSettings], recorder: Recorder | None = None) -> None:
        """Begin to filter, in each of the ways that will be needed."""
        self._recorder = recorder
        self._epochers = {each: Epocher(each, self._info.channels, self._info.rate_hz) for each in settings}
        self._heard_s = self._driver.context.now()
        self._streaming = True

    def announce(self, flash: Flash) -> None:
        with self._driver_faults():
            self._driver.on_flash(flash)

    def submit(self, response: Response) -> Response:
        self._waiting.append(response)
        return response

    def pump(self) -> None:
        """Take in what has arrived, and finish every flash whose epoch is complete."""
        if not self._streaming:
            return
        now_s, ended = self._driver.context.now(), False
        try:
            for chunk in self._read():
                self._take(chunk)
                self._heard_s = now_s
        except StreamEndedError:
            if not self._finite:
                raise
            ended = True
        self._finish_flashes(everything=ended)
        if not ended and now_s - self._heard_s > STALL_S:
            raise DriverError(
                f"No EEG has come from the {self._driver.name} driver for {STALL_S} s. "
                "Check that the headset is on and connected."
            )

    def close(self) -> None:
        """Record the flashes that are still waiting, and release the driver."""
        self._streaming = False
        try:
            if self.has_signal:
                self._finish_flashes(everything=True)
        finally:
            with self._driver_faults():
                self._driver.close()

    @contextmanager
    def _driver_faults(self) -> Iterator[None]:
        try:
            yield
        except DriverError:
            raise
        except Exception as error:
            raise DriverError(
                f"The {self._driver.name} driver failed: {type(error).__name__}: {error}"
            ) from error

    def _read(self) -> Iterator[Chunk]:
        with self._driver_faults():
            for chunk in self._driver.read():
                expected = (len(self._info.channels), len(chunk.times_s))
                if chunk.samples_uv.shape != expected:
                    raise ValueError(f"a chunk is shaped {chunk.samples_uv.shape}, not {expected}")
                if len(chunk.times_s):
                    yield chunk

    def _take(self, chunk: Chunk) -> None:
        # Decode exactly what is stored, so that replaying a session gives its scores again.
        samples_uv = chunk.samples_uv.astype(np.float32)
        if self._recorder:
            self._recorder.add_samples(samples_uv, chunk.boundary)
        if chunk.boundary:
            self._breaks.append(Event(self._received / self._info.rate_hz, 0, "boundary"))
        for epocher in self._epochers.values():
            epocher.push(samples_uv, chunk.boundary)
        self._times.append((self._received, np.array(chunk.times_s)))
        self._received += len(chunk.times_s)

    def _seconds_into_recording(self, clock_s: float) -> float:
        """By the count of samples, so that a drifting amplifier does not shift the stored onsets."""
        start, times_s = next((at for at in reversed(self._times) if at[1][0] <= clock_s), self._times[0])
        before = max(int(np.searchsorted(times_s, clock_s, side="right")) - 1, 0)
        return max(round((start + before) / self._info.rate_hz + float(clock_s - times_s[before]), 6), 0)

    def _finish_flashes(self, everything: bool) -> None:
        if not self.has_signal:
            return
        ready: list[tuple[Response, float]] = []
        while self._waiting:
            response = self._waiting[0]
            onset_s = self._seconds_into_recording(response.event.onset_s)
            onset, epocher = round(onset_s * self._info.rate_hz), self._epochers[response.settings]
            if not (everything or epocher.is_complete(onset)):
                break
            response.epoch = epocher.cut(onset)
            ready.append((self._waiting.popleft(), onset_s))
        _score([response for response, _ in ready])
        for response, onset_s in ready:
            self._record_breaks(until_s=onset_s)
            if self._recorder:
                self._recorder.add_event(replace(response.event, onset_s=onset_s), response.score)
            response.done = True
        oldest = self._received - round(_HISTORY_S * self._info.rate_hz)
        self._record_breaks(until_s=np.inf if everything else oldest / self._info.rate_hz)
        for epocher in self._epochers.values():
            epocher.forget_before(oldest)
        while len(self._times) > 1 and self._times[1][0] <= oldest:
            self._times.popleft()

    def _record_breaks(self, until_s: float) -> None:
        """Breaks wait for the flashes before them, which keeps the table in order of onset."""
        while self._breaks and self._breaks[0].onset_s <= until_s:
            event = self._breaks.popleft()
            if self._recorder:
                self._recorder.add_event(event)


def _score(responses: list[Response]) -> None:
    """A decoder is handed epochs and nothing else: it never sees a cue or a label."""
    for decoder in {response.decoder for response in responses if response.decoder}:
        batch = [
            (each, each.epoch) for each in responses if each.decoder is decoder and each.epoch is not None
        ]
        if batch:
            evidence = decoder.evidence(np.stack([epoch for _, epoch in batch]))
            for (response, _), row in zip(batch, evidence, strict=True):
                response.evidence = row
