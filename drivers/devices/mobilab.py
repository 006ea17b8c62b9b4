"""The `gtec-mobilab` driver. Its protocol is unofficial: one project worked it out from serial traffic."""

import sys

import numpy as np
from pydantic import Field

from ...assets.language import _, mark
from ..alignment import SampleClock
from ..api import Chunk, DriverError, StreamInfo, hookimpl
from ..caps import NAMES_HELP, ChannelNames, name_rows, numbered
from ..montage import standard_names
from .serial_port import SerialDriver, SerialPort, SerialSettings
from .waiting import patiently

RATE_HZ = 256
CHANNELS = 8
SELECT = b"\x63"
START = b"\x61"
STOP = b"\x62"
# BCI2000's figure. OpenViBE's is 0.01526, and the TOBI SignalServer's 0.003815.
UV_PER_COUNT = 0.019
_BAUD = 57600
_ANSWER_WITHIN_S = 3
_CHECKED_SAMPLES = 64


def is_misaligned(data: bytes | bytearray, channels: int) -> bool:
    """Whether a byte was lost: the values then jump wildly, and are smooth when read one byte on."""

    def roughness(start: int) -> float:
        values = np.frombuffer(data, "<i2", len(data) // 2 - channels, start).reshape(-1, channels)
        return float(np.median(np.abs(np.diff(values.astype(float), axis=0))))

    return roughness(0) > max(4 * roughness(1), 8000)


class MobilabSettings(SerialSettings):
    scale: float = Field(
        UV_PER_COUNT, gt=0, description=mark("µV for one count; sources give 0.0038 to 0.019")
    )
    names: ChannelNames = Field((), description=NAMES_HELP)


class MobilabDriver(SerialDriver[MobilabSettings]):
    name = "gtec-mobilab"
    title = "g.tec g.MOBIlab+"
    summary = mark("Experimental: the protocol is unofficial")
    settings_type = MobilabSettings

    stop_command = STOP

    def open(self) -> StreamInfo:
        port = self.settings.port
        rows = name_rows(self.settings.names, numbered(CHANNELS), CHANNELS)
        info = StreamInfo(standard_names(list(rows.values())), RATE_HZ, "REF")
        self._channels = len(rows)
        self._mask = sum(0x80 >> row for row in rows)
        self._clock = SampleClock(RATE_HZ)
        if sys.platform == "linux" and "://" not in port:
            # Without this the device is reported to stay silent.
            for _attempt in range(2):
                SerialPort(port, _BAUD, "g.MOBIlab+").close()
        self._port = SerialPort(port, _BAUD, "g.MOBIlab+")
        self._start()
        return info

    def realign(self) -> None:
        """Two lost bytes put each channel in its neighbour's place, and only a new start undoes that."""
        self._start()
        self._clock.restart()

    def _start(self) -> None:
        assert self._port
        self._buffer = bytearray()
        self._unchecked = bytearray()
        self._port.silence(STOP, self.context)
        self._port.write(SELECT + bytes([self._mask, 0x20]))
        for _poll in patiently(self.context, _ANSWER_WITHIN_S):
            if self._port.read() == SELECT:
                self._port.write(START)
                return
        message = _("No g.MOBIlab+ answers on {port}. Check that it is on, and that the port is its own.")
        raise DriverError(message.format(port=self.settings.port))

    def read(self) -> list[Chunk]:
        assert self._port
        self._buffer += self._port.read()
        arrived_s = self.context.now()
        size = 2 * self._channels
        data = bytes(self._buffer[: len(self._buffer) // size * size])
        del self._buffer[: len(data)]
        self._unchecked += data
        if len(self._unchecked) >= _CHECKED_SAMPLES * size:
            if is_misaligned(self._unchecked, self._channels):
                raise DriverError(
                    _("A byte from the g.MOBIlab+ was lost. Check its cable or its radio link.")
                )
            self._unchecked.clear()
        counts = np.frombuffer(data, "<i2").reshape(-1, self._channels).T
        return self._clock.stamp(counts * self.settings.scale, arrived_s)


@hookimpl
def mindspell_drivers() -> list[type[MobilabDriver]]:
    return [MobilabDriver]
