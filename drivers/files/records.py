"""What EDF, BDF and GDF share: records of samples, which MNE decodes once the header is as it expects."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...assets.charsets import decode
from ...assets.language import _
from ..channels import Channel
from ..electrodes import choose_electrodes
from .signals import Hints, cut_off, unfinished

FIXED_BYTES = 256


def fields(header: bytes, count: int, start: int, width: int) -> list[bytes]:
    """Each signal's value of the field that begins `start` bytes into a signal's description."""
    first = FIXED_BYTES + start * count
    return [header[first + width * row :][:width] for row in range(count)]


# A file's annotations repeat a few texts thousands of times.
@lru_cache(maxsize=1024)
def text_of(field: bytes) -> str:
    """The text of a header's field or of an annotation, without its padding."""
    return decode(field.partition(b"\0")[0].strip(), "latin-1", errors="replace")


def plain_header(header: bytes, count: int) -> bytearray:
    """With numbers for labels and without units, so that MNE takes no signal apart and scales none."""
    plain = bytearray(header[: FIXED_BYTES * (count + 1)])
    plain[FIXED_BYTES : FIXED_BYTES + 16 * count] = b"".join(b"%-16d" % row for row in range(count))
    plain[FIXED_BYTES + 96 * count : FIXED_BYTES + 104 * count] = b" " * 8 * count
    return plain


def whole_records(path: Path, declared: int, held: int) -> tuple[int, list[str]]:
    """How many records to read, and a warning if the header does not know."""
    if not held:
        raise cut_off(path, _("it holds no sample"))
    return (declared, []) if 0 < declared <= held else (held, [unfinished(path)])


@dataclass(frozen=True)
class Records:
    """A file with a plain header. A signal has `samples` in each of `count` records.

    MNE mixes up a GDF's signals if it is told to leave some out, so those are `read_together`.
    """

    content: bytes
    open_raw: Callable[..., Any]
    samples: list[int]
    count: int
    eeg_samples: int
    read_together: bool = False

    def read(self, rows: list[int]) -> NDArray[np.float64]:
        """At the EEG's rate. A slower signal holds each value, which keeps a trigger's codes."""
        length = self.count * self.eeg_samples
        values = np.empty((len(rows), length))
        for samples in {self.samples[row] for row in rows}:
            places = [place for place, row in enumerate(rows) if self.samples[row] == samples]
            labels = [str(rows[place]) for place in places]
            others = [str(row) for row in range(len(self.samples)) if str(row) not in labels]
            raw = self.open_raw(
                BytesIO(self.content),
                exclude=[] if self.read_together else others,
                stim_channel=None,
                preload=True,
                verbose="error",
            )
            values[places] = raw.get_data(labels)[:, np.arange(length) * raw.n_times // length]
        return values


def eeg_samples(channels: list[Channel], samples: list[int], hints: Hints) -> int:
    """How many samples of EEG a record holds."""
    rows = choose_electrodes(channels, hints.names).names or range(len(samples))
    return max(samples[row] for row in rows)
