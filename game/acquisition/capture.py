"""Writes a headset's EEG to a file, outside any session."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ...drivers import Chunk, StreamEndedError, StreamInfo
from ...drivers.recording import SIMULATED_MARK
from ...drivers.watchdog import WrongRateError
from ..clock import real_clock
from ..files import storage_errors
from ..records.sessions.brainvision import BrainVisionWriter
from .headsets import Headset
from .link import Link
from .signal_check import ADVICE, ElectrodeMonitor

_POLL_S = 0.05
_GIVE_UP_S = 10


@dataclass
class Capture:
    """A recording to a file. `run` fills in its counts as it goes, so they hold after an error too."""

    headset: Headset
    header: Path
    seconds: float
    info: StreamInfo | None = None
    samples: int = 0
    filled: int = 0
    boundaries: int = 0
    left_out: tuple[str, ...] = ()

    def run(
        self, tell: Callable[[str], None], warn: Callable[[str], None], progress: Callable[[float], None]
    ) -> None:
        """Record, and reconnect after an outage. A wrong rate is an error, as it spoils the whole file."""
        link = Link(self.headset.driver.name, self.headset.create, real_clock)
        writer = None
        monitor = None
        heard_s = real_clock()
        try:
            # A short recording still waits until a wrong rate or unit would have shown.
            while not (self._is_full() and (link.settled or link.outage)):
                time.sleep(_POLL_S)
                for chunk in link.read():
                    if not (writer and monitor):
                        assert link.info
                        writer = self._begin(link.info)
                        monitor = ElectrodeMonitor(link.info)
                    self._write(writer, chunk)
                    monitor.add(chunk, link.status.contact, {})
                    heard_s = heard_s if link.outage else real_clock()
                if isinstance(link.failure, StreamEndedError) and writer:
                    if not self._is_full():
                        warn(f"{link.failure} The file is shorter than was asked for.")
                    break
                if link.waiting_for:
                    tell(link.waiting_for)
                self.left_out = link.status.left_out or self.left_out
                self._review(link, real_clock() - heard_s, warn)
                progress(self.samples / (self.seconds * self.info.rate_hz) if self.info else 0)
            for state, advice in ADVICE.items():
                if monitor and (odd := [each.name for each in monitor.electrodes if each.state == state]):
                    warn(f"Odd amplitude or contact at the end on {', '.join(odd)}. {advice}")
        finally:
            if writer:
                writer.close()
            link.close()

    def _review(self, link: Link, silent_s: float, warn: Callable[[str], None]) -> None:
        if link.failure:
            raise link.failure
        if isinstance(link.outage, WrongRateError):
            raise link.outage
        if link.outage and not self._is_full():
            if silent_s > _GIVE_UP_S:
                raise link.outage
            warn(f"{link.outage} Reconnecting.")
        for message in filter(None, (link.flaw, *link.warnings)):
            warn(message)

    def _is_full(self) -> bool:
        return self.info is not None and self.samples >= self._wanted(self.info)

    def _wanted(self, info: StreamInfo) -> int:
        return max(round(self.seconds * info.rate_hz), 1)

    def _begin(self, info: StreamInfo) -> BrainVisionWriter:
        with storage_errors(self.header):
            writer = BrainVisionWriter(self.header, info, SIMULATED_MARK if self.headset.simulated else "")
        self.info = info
        return writer

    def _write(self, writer: BrainVisionWriter, chunk: Chunk) -> None:
        assert self.info
        if not (count := min(self._wanted(self.info) - self.samples, len(chunk.times_s))):
            return
        chunk = replace(
            chunk,
            samples_uv=chunk.samples_uv[:, :count],
            triggers=tuple(trigger for trigger in chunk.triggers if trigger.sample < count),
            filled=tuple(at for at in chunk.filled if at < count),
        )
        with storage_errors(self.header):
            writer.append(chunk)
        self.boundaries += chunk.boundary and self.samples > 0
        self.samples += count
        self.filled += len(chunk.filled)
