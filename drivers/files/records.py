"""What EDF, BDF and GDF share: a header of fields, and then records with some samples of each signal."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.charsets import decode
from ...assets.language import _
from ..channels import Channel
from ..electrodes import choose_electrodes
from .signals import Hints, check_size, cut_off, unfinished

FIXED_BYTES = 256
_BLOCK_BYTES = 2**24


def read_header(path: Path, size: int) -> bytes:
    """The file's first bytes, which it must have."""
    check_size(path, size)
    with path.open("rb") as file:
        return file.read(size)


def fields(header: bytes, count: int, start: int, width: int) -> list[bytes]:
    """Each signal's value of the field that begins `start` bytes into a signal's description."""
    first = FIXED_BYTES + start * count
    return [header[first + width * row :][:width] for row in range(count)]


# A file's annotations repeat a few texts thousands of times.
@lru_cache(maxsize=1024)
def text_of(field: bytes) -> str:
    """The text of a header's field or of an annotation, without its padding."""
    return decode(field.partition(b"\0")[0].strip(), "latin-1", errors="replace")


def whole_records(path: Path, declared: int, held: int) -> tuple[int, list[str]]:
    """How many records to read, and a warning if the header does not know."""
    if not held:
        raise cut_off(path, _("it holds no sample"))
    return (declared, []) if 0 < declared <= held else (held, [unfinished(path)])


@dataclass(frozen=True)
class Stored:
    """How a signal is stored: its `samples` in a record, and their NumPy `kind` and `width` in bytes.

    `ranges` are the physical minimum and maximum, and then the digital ones that stand for them.
    """

    channel: Channel
    samples: int
    kind: str
    width: int
    ranges: tuple[float, ...]

    @property
    def size(self) -> int:
        """Its bytes in a record."""
        return self.samples * self.width

    @property
    def step(self) -> float:
        """The physical size of one count. A signal without a range is not scaled."""
        low, high, lowest, highest = self.ranges
        return (high - low) / (highest - lowest) if high != low and highest != lowest else 1

    def counts(self, data: NDArray[np.uint8]) -> NDArray[np.number]:
        """The digital values in these bytes, shaped (samples,)."""
        if self.width != 3:
            return np.ascontiguousarray(data).view(f"<{self.kind}{self.width}").ravel()
        padded = np.zeros((data.size // 3, 4), np.uint8)
        padded[:, 1:] = data.reshape(-1, 3)
        return np.asarray(padded.view(f"<{self.kind}4").ravel() >> 8)

    def physical(self, counts: NDArray[np.float64]) -> NDArray[np.float64]:
        """Digital values in the signal's unit."""
        return (counts - self.ranges[2]) * self.step + self.ranges[0]


@dataclass(frozen=True)
class Records:
    """A file's `count` records, from the byte `start` on. Each holds `eeg_samples` of an electrode."""

    path: Path
    start: int
    count: int
    signals: list[Stored]
    eeg_samples: int

    @property
    def length(self) -> int:
        """How many samples an electrode has."""
        return self.count * self.eeg_samples

    def blocks(self, rows: list[int]) -> Iterator[list[NDArray[np.uint8]]]:
        """The bytes of these signals, some records at a time, each shaped (records, bytes)."""
        edges = [0, *accumulate(signal.size for signal in self.signals)]
        together = _BLOCK_BYTES // edges[-1] + 1
        for first in range(0, self.count, together):
            size = min(together, self.count - first) * edges[-1]
            data = np.fromfile(self.path, np.uint8, size, offset=self.start + first * edges[-1])
            yield [data.reshape(-1, edges[-1])[:, edges[row] : edges[row + 1]] for row in rows]

    def read(self, rows: list[int]) -> NDArray[np.float64]:
        """Signals at the EEG's rate, shaped (rows, samples). A slower one holds each of its values."""
        signals = [self.signals[row] for row in rows]
        values = np.zeros((len(rows), self.length))
        start = 0
        for block in self.blocks(rows):
            length = len(block[0]) * self.eeg_samples
            for signal, data, row in zip(signals, block, values, strict=True):
                if len(counts := signal.counts(data)) == length:
                    row[start : start + length] = counts
                elif len(counts):
                    row[start : start + length] = counts[np.arange(length) * len(counts) // length]
            start += length
        for signal, row in zip(signals, values, strict=True):
            row[:] = self._codes(signal, row) if signal.channel.is_trigger else signal.physical(row)
        return values

    def _codes(self, trigger: Stored, counts: NDArray[np.float64]) -> NDArray[np.float64]:
        """A trigger's codes. They are its counts where the header's range is only a copy of the EEG's."""
        if trigger.channel.label == "Status" and trigger.width == 3:
            return counts
        levels = trigger.physical(np.unique(counts))
        whole = np.rint(levels)
        if np.abs(levels - whole).max() <= abs(trigger.step) and len(np.unique(whole)) == len(levels):
            return np.rint(trigger.physical(counts))
        others = [signal.ranges for signal in self.signals if not signal.channel.is_known_as_other]
        return counts if trigger.ranges in others else trigger.physical(counts)


def eeg_samples(signals: list[Stored], hints: Hints) -> int:
    """How many samples of EEG a record holds."""
    channels = [signal.channel for signal in signals]
    rows = choose_electrodes(channels, hints.names).names or range(len(signals))
    return max(signals[row].samples for row in rows)
