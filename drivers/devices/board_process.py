"""A BrainFlow board in a process of its own, as an error in ANT's SDK aborts the process that it is in."""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _, language, use_language
from ..api import DriverContext, DriverError
from .board import Board, wait_for_samples
from .waiting import patiently

_ANSWER_WITHIN_S = 60
_CLOSE_WITHIN_S = 1.5


class BoardProcess:
    """It does what a `Board` does, through a pipe to its own child."""

    def __init__(self, device: str, context: DriverContext) -> None:
        self._device = device
        self._context = context
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            [sys.executable, "-m", __name__, language()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._listen, name=device, daemon=True).start()

    def load(self, board_id: int, params: Mapping[str, object], playback: Path | None) -> None:
        self.layout: dict[str, Any] = self._call("load", board_id, params, playback, self._device)

    def prepare(self, advice: str) -> None:
        self._call("prepare", advice)

    def configure(self, command: str) -> str:
        return str(self._call("configure", command))

    def start(self, rate_hz: float) -> None:
        self._call("start_stream", rate_hz)
        wait_for_samples(lambda: self._call("has_data"), self._device, self._context)

    def read(self) -> NDArray[np.float64]:
        return np.asarray(self._call("read"))

    def stop(self) -> None:
        self._call("stop")

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        """The child releases the board when its input ends."""
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_CLOSE_WITHIN_S)
        self._process.kill()
        self._process.wait()

    def _call(self, method: str, *arguments: object) -> Any:
        assert self._process.stdin
        with suppress(OSError):
            _send(self._process.stdin, (method, arguments))
        for _poll in patiently(self._context, _ANSWER_WITHIN_S, 0):
            with suppress(queue.Empty):
                if isinstance(answer := self._answers.get(timeout=0.05), DriverError):
                    raise answer
                return answer
        raise DriverError(
            _("The {device} does not answer. Unplug it and plug it in.").format(device=self._device)
        )

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._answers.put(pickle.load(pipe))
        self._process.wait()
        message = _("The maker's library for the {device} has crashed. Check the USB cable and the battery.")
        self._answers.put(DriverError(message.format(device=self._device)))


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _serve() -> None:
    # What a native library prints must not get into the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    board = None
    with suppress(EOFError, OSError):
        while True:
            method, arguments = pickle.load(sys.stdin.buffer)
            try:
                if method == "load":
                    board = Board(*arguments)
                    _send(answers, board.layout)
                else:
                    _send(answers, getattr(board, method)(*arguments))
            except DriverError as error:
                _send(answers, error)
    if board:
        board.close()


if __name__ == "__main__":
    use_language(sys.argv[1])
    _serve()
