"""A BrainFlow board in a process of its own, as an error in ANT's SDK aborts the process that it is in."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..api import DriverContext
from .board import Board, wait_for_samples
from .child import ChildProcess


class BoardProcess(ChildProcess):
    """It does what a `Board` does, through a pipe to its own child."""

    _context: DriverContext

    def load(self, board_id: int, params: Mapping[str, object], playback: Path | None) -> None:
        self.make(Board, board_id, params, playback, self._device)
        self.layout: dict[str, Any] = self.call("layout")

    def prepare(self, advice: str) -> None:
        self.call("prepare", advice)

    def configure(self, command: str) -> str:
        return str(self.call("configure", command))

    def start(self, rate_hz: float) -> None:
        self.call("start_stream", rate_hz)
        wait_for_samples(lambda: self.call("has_data"), self._device, self._context)

    def read(self) -> NDArray[np.float64]:
        return np.asarray(self.call("read"))

    def stop(self) -> None:
        self.call("stop")
