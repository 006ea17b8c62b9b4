"""A real recording as the background of a simulated head."""

from itertools import pairwise

import numpy as np

from ...assets.language import _
from ..api import DriverError
from ..recording import Recording
from .scalp import Floats

# A step is this many times the channel's usual change from one sample to the next. No EEG comes near it.
_STEP = 1000
_SHORTEST_PIECE_S = 4
_BLOCK_SAMPLES = 1024


class RecordedBackground:
    """Loops a recording from a random place in it.

    It is cut at its breaks, and seconds with a step or a missing value are left out. Each piece is then
    tilted to begin and end at 0 µV, so that the pieces join without a step.
    """

    def __init__(self, recording: Recording, rng: np.random.Generator) -> None:
        pieces = [_tilted(recording.samples_uv[:, start:stop]) for start, stop in whole_pieces(recording)]
        self._loop_uv = np.hstack(pieces)
        self._first = int(rng.integers(self._loop_uv.shape[1]))

    def block(self, start: int) -> Floats:
        """The next samples in µV, shaped (channels, samples)."""
        columns = self._first + np.arange(start, start + _BLOCK_SAMPLES)
        return self._loop_uv.take(columns, axis=1, mode="wrap").astype(float)


def whole_pieces(recording: Recording) -> list[tuple[int, int]]:
    """The first sample of each unbroken piece, and the one after its last. There is at least one."""
    rate_hz = recording.info.rate_hz
    count = recording.samples_uv.shape[1]
    second = max(round(rate_hz), 1)
    spoilt = np.unique(_spoilt_samples(recording) // second) * second
    breaks = [round(event.onset_s * rate_hz) for event in recording.events if event.trial_type == "boundary"]
    edges = np.unique(np.clip([0, count, *breaks, *spoilt, *(spoilt + second)], 0, count)).tolist()
    pieces = [(start, stop) for start, stop in pairwise(edges) if stop - start >= _SHORTEST_PIECE_S * rate_hz]
    if not pieces:
        message = _("{path} cannot be a background, as it has no {seconds} s of unbroken signal.")
        raise DriverError(message.format(path=recording.path, seconds=_SHORTEST_PIECE_S))
    return pieces


def _spoilt_samples(recording: Recording) -> np.ndarray:
    """Where a step ends or a value is missing, on any channel that has a signal."""
    spoilt = np.zeros(recording.samples_uv.shape[1], bool)
    for channel_uv in recording.samples_uv:
        changes_uv = np.abs(np.diff(channel_uv, prepend=channel_uv[:1]))
        if (moving := changes_uv > 0).any():
            spoilt |= ~(changes_uv <= _STEP * np.median(changes_uv[moving]))
    return np.flatnonzero(spoilt)


def _tilted(piece_uv: np.ndarray) -> np.ndarray:
    line_uv = np.linspace(piece_uv[:, 0], piece_uv[:, -1], piece_uv.shape[1], axis=1, dtype=float)
    return np.asarray(piece_uv - line_uv, np.float32)
