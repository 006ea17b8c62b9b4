"""ActiView's TCP server, with a trigger box on a second port."""

import socket
from collections import deque
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ..api import DriverError, StreamInfo
from ..caps import numbered
from ..devices.biosemi.activetwo import CMS_IN_RANGE, UV_PER_COUNT
from ..devices.biosemi.actiview import MOST_CHANNELS, layout
from ..recording import Recording
from .emulator import LOOPBACK, ByteEmulator, encode_int24, listen
from .feed import Floats

# Mk2 hardware in speed mode 4, with nothing on the trigger inputs 9 to 16.
HEALTHY = 0x88FF00 | CMS_IN_RANGE
_PULSE_S = 0.008
_LARGEST_OFFSET_UV = 20_000
_COMMON_HUM_UV = 300


class ActiViewEmulator(ByteEmulator):
    """As on the device, each channel has an offset, and all share a hum that only referencing removes."""

    status = HEALTHY
    _packet_s = 1 / 128

    @property
    def settings(self) -> dict[str, str]:
        return {
            "host": LOOPBACK,
            "port": str(self.port),
            "rate": f"{self.info.rate_hz:g}",
            "channels": str(len(self.info.channels) + 1),
            **self._own_names,
            "trigger_port": f"socket://{LOOPBACK}:{self._box_port}",
        }

    def _describe(
        self, rate_hz: float | None, channels: int | None, recording: Recording | None
    ) -> StreamInfo:
        count = channels or (len(recording.info.channels) + 1 if recording else 41)
        if not 2 <= count <= MOST_CHANNELS:
            raise DriverError(f"ActiView sends 2 to {MOST_CHANNELS} channels, status included, not {count}.")
        cap = layout(count)[0]
        names = (*cap, *numbered(count - 1 - len(cap)))
        self._own_names = {}
        if recording and len(recording.info.channels) >= count - 1:
            names = recording.info.channels[: count - 1]
            self._own_names = {"names": ",".join(name.replace(" ", "") for name in names)}
        return StreamInfo(names, rate_hz or 2048)

    def _serve(self, listener: socket.socket) -> None:
        self._offsets_uv = self._rng.integers(
            -_LARGEST_OFFSET_UV, _LARGEST_OFFSET_UV, len(self.info.channels)
        )
        self._pulses: deque[tuple[float, int]] = deque(maxlen=64)
        box = self._held.enter_context(listen(0))
        self._box_port = box.getsockname()[1]
        self._take_clients(box, self._hear_triggers)
        super()._serve(listener)

    def _hear_triggers(self, client: socket.socket) -> None:
        client.settimeout(0.02)
        while not self._stopping.is_set():
            with suppress(TimeoutError):
                if not (codes := client.recv(64)):
                    return
                self._pulses.append((self.now(), codes[-1]))

    def _greet(self) -> None:
        self._start_stream()

    def _encode(self, indices: NDArray[np.int64], samples_uv: Floats) -> bytes:
        assert self.feed
        times_s = self.feed.time_of(indices)
        words = np.full(len(indices), self.status)
        for sent_s, code in list(self._pulses):
            if sent_s + _PULSE_S > times_s[0]:
                words[(times_s >= sent_s) & (times_s < sent_s + _PULSE_S)] |= code
        hum_uv = _COMMON_HUM_UV * np.sin(2 * np.pi * 50 * indices / self.info.rate_hz)
        counts = (samples_uv + self._offsets_uv[:, None] + hum_uv) / UV_PER_COUNT
        return encode_int24(np.vstack([counts, words - (words >> 23 << 24)]).T, "little")
