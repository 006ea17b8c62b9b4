"""What stands in a headset's place in a check-up that is taken without one."""

import math
from collections.abc import Iterator

import numpy as np

from ...assets.language import mark
from ...drivers import Chunk, Driver, DriverSettings, StreamInfo

_RATE_HZ = 128


class NoHeadset(Driver[DriverSettings]):
    """It only keeps the session's time. Its samples are zeros, and are not recorded."""

    name = "none"
    title = mark("No headset")

    def open(self) -> StreamInfo:
        self._started_s = self.context.now()
        self._sent = 0
        return StreamInfo(("none",), _RATE_HZ)

    def read(self) -> Iterator[Chunk]:
        due = math.floor((self.context.now() - self._started_s) * _RATE_HZ) + 1
        if due > self._sent:
            times_s = self._started_s + np.arange(self._sent, due) / _RATE_HZ
            self._sent = due
            yield Chunk(np.zeros((1, len(times_s))), times_s)
