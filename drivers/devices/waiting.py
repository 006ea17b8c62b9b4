"""Waiting for a device while it opens or closes."""

import time
from abc import abstractmethod
from collections.abc import Iterator

from ...assets.language import _
from ..api import Chunk, Driver, DriverContext, DriverError, SettingsT


def patiently(context: DriverContext | None, within_s: float, every_s: float = 0.01) -> Iterator[None]:
    """Loop for this much real time. With a context, raises if the user cancels."""
    deadline_s = time.monotonic() + within_s
    yield
    while time.monotonic() < deadline_s:
        if context and context.cancelled():
            raise DriverError(_("Connecting was cancelled."))
        time.sleep(every_s)
        yield


class DriverWithEarlyChunks(Driver[SettingsT]):
    """A driver whose `open` waits for the first chunks, and keeps them in `_early` for the first `read`."""

    _early: list[Chunk]

    @abstractmethod
    def _take(self) -> list[Chunk]:
        """The chunks that have arrived."""

    def read(self) -> Iterator[Chunk]:
        early = self._early
        self._early = []
        yield from early
        yield from self._take()
