"""Epoching: cuts the stretch after each flash out of the filtered stream."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats
from .errors import DecodingError
from .filters import CausalFilter
from .lag import lags_s
from .settings import DecoderSettings


class _Span:
    """The samples of an epoch, and the matrix that bins them. `edges` count samples from the onset."""

    def __init__(self, edges: Floats) -> None:
        self.start: int = min(math.floor(edges[0]), 0)
        self.stop: int = math.ceil(edges[-1])
        sample = np.arange(self.start, self.stop)[:, None]
        overlap = np.clip(np.minimum(sample + 1, edges[1:]) - np.maximum(sample, edges[:-1]), 0, None)
        self.binning = overlap / overlap.sum(axis=0)


class Epocher:
    """Filters a stream and cuts epochs shaped (channels, bins). Indices count from the first sample.

    A bin is the mean of the signal over its span, so an epoch has one shape at any sampling rate.
    """

    def __init__(self, settings: DecoderSettings, channels: Sequence[str], rate_hz: float) -> None:
        rows = {name.casefold(): row for row, name in enumerate(channels)}
        if missing := [name for name in settings.channels if name.casefold() not in rows]:
            raise DecodingError("missing-channels", missing=", ".join(missing), channels=", ".join(channels))
        self._rows = [rows[name.casefold()] for name in settings.channels or channels]
        self._filter = CausalFilter(settings.band_hz, settings.filter_order, rate_hz)
        self._epoch = _Span(np.linspace(*settings.window_ms, settings.bins + 1) / 1000 * rate_hz)
        lags = lags_s(settings)
        edges_s = (
            settings.window_ms[0] / 1000 + lags[0] + settings.bin_s * np.arange(settings.bins + len(lags))
        )
        self._extended = _Span(edges_s * rate_hz)
        self._chunks: deque[tuple[int, Floats, bool]] = deque()
        self._received = 0

    def push(self, samples_uv: NDArray[np.floating], boundary: bool = False) -> None:
        """Add samples shaped (channels, samples). `boundary` marks a break just before them."""
        if boundary:
            self._filter.reset()
        self._chunks.append((self._received, self._filter.apply(samples_uv[self._rows]), boundary))
        self._received += samples_uv.shape[1]

    def is_complete(self, onset: int, extended: bool = False) -> bool:
        """Whether every sample of this flash's epoch, or of its extended epoch, has arrived."""
        return onset + (self._extended if extended else self._epoch).stop <= self._received

    def cut(self, onset: int, extended: bool = False) -> Floats | None:
        """A flash's epoch or extended epoch, in µV, shaped (channels, bins).

        Returns None if it is cut off, spans a break, or lacks values on every channel.
        """
        span = self._extended if extended else self._epoch
        first = onset + span.start
        stop = onset + span.stop
        pieces = []
        for start, filtered, boundary in reversed(self._chunks):
            if start >= stop:
                continue
            pieces.append(filtered[:, max(first - start, 0) : stop - start])
            if start <= first or boundary:
                break
        if sum(piece.shape[1] for piece in pieces) < stop - first:
            return None
        epoch = np.hstack(pieces[::-1]) @ span.binning
        return epoch if np.isfinite(epoch).all(axis=1).any() else None

    def forget_before(self, index: int) -> None:
        """Drop the samples before this index, which no later epoch needs."""
        while len(self._chunks) > 1 and self._chunks[1][0] <= index:
            self._chunks.popleft()
