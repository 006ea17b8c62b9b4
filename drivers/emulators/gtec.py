"""The Unicorn and the g.MOBIlab+, whose serial ports are reached as pyserial's `socket://` URLs."""

import struct

import numpy as np
from numpy.typing import NDArray

from ..api import StreamInfo
from ..caps import CAPS
from ..devices import mobilab, unicorn
from ..recording import Recording
from .emulator import LOOPBACK, ByteEmulator, encode_int24, only
from .feed import Floats

_UNICORN_OFFSET_UV = 3650
_BATTERY = 12
_LYING_STILL = struct.pack("<6h", 0, 0, 4096, 0, 0, 0)


class UnicornEmulator(ByteEmulator):
    @property
    def settings(self) -> dict[str, str]:
        return {"port": f"socket://{LOOPBACK}:{self.port}"}

    def _describe(
        self, rate_hz: float | None, channels: int | None, recording: Recording | None
    ) -> StreamInfo:
        only("Unicorn", "channel count", channels, 8)
        return StreamInfo(CAPS["unicorn"], only("Unicorn", "rate", rate_hz, unicorn.RATE_HZ))

    def _obey(self, commands: bytearray) -> bytes:
        answer = b""
        while len(commands) >= 3:
            command = bytes(commands[:3])
            del commands[:3]
            if command == unicorn.START:
                self._start_stream()
            elif command == unicorn.STOP:
                self._streaming = False
            else:
                continue
            answer += unicorn.ACKNOWLEDGED
        return answer

    def _encode(self, indices: NDArray[np.int64], samples_uv: Floats) -> bytes:
        eeg = encode_int24((samples_uv.T + _UNICORN_OFFSET_UV) / unicorn.UV_PER_COUNT, "big")
        return b"".join(
            unicorn.HEADER
            + bytes([_BATTERY])
            + eeg[24 * place : 24 * place + 24]
            + _LYING_STILL
            + struct.pack("<I", (index + 1) % 2**32)
            + unicorn.FOOTER
            for place, index in enumerate(indices.tolist())
        )


class MobilabEmulator(ByteEmulator):
    _mask = 0xFF

    @property
    def settings(self) -> dict[str, str]:
        return {"port": f"socket://{LOOPBACK}:{self.port}", "names": ",".join(self.info.channels)}

    def _describe(
        self, rate_hz: float | None, channels: int | None, recording: Recording | None
    ) -> StreamInfo:
        only("g.MOBIlab+", "channel count", channels, mobilab.CHANNELS)
        own = [name.replace(" ", "") for name in recording.info.channels] if recording else []
        names = tuple(own[: mobilab.CHANNELS]) if len(own) >= mobilab.CHANNELS else CAPS["unicorn"]
        return StreamInfo(names, only("g.MOBIlab+", "rate", rate_hz, mobilab.RATE_HZ))

    def _obey(self, commands: bytearray) -> bytes:
        answer = b""
        while commands:
            if commands[:1] == mobilab.SELECT:
                if len(commands) < 3:
                    break
                self._mask = commands[1]
                answer = answer + mobilab.SELECT
                del commands[:2]
            elif commands[:1] == mobilab.START:
                self._start_stream()
            elif commands[:1] == mobilab.STOP:
                self._streaming = False
            del commands[:1]
        return answer

    def _encode(self, indices: NDArray[np.int64], samples_uv: Floats) -> bytes:
        rows = [row for row in range(mobilab.CHANNELS) if self._mask & 0x80 >> row]
        counts = np.clip(np.rint(np.nan_to_num(samples_uv[rows].T) / mobilab.UV_PER_COUNT), -32768, 32767)
        return bytes(counts.astype("<i2").tobytes())
