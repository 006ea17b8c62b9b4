"""What every reader returns."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..api import DriverError
from ..events import Event


@dataclass(frozen=True)
class Signals:
    """Samples are shaped (channels, samples). `events` are the flashes that the file itself holds."""

    labels: list[str]
    rate_hz: float
    samples_uv: NDArray[np.floating]
    others: list[str] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    reference: str = "unknown"
    warnings: list[str] = field(default_factory=list)


def cut_off(path: Path, how: str) -> DriverError:
    return DriverError(
        _("{path} is cut off: {how}. Copy it again from the computer that recorded it.").format(
            path=path, how=how
        )
    )


def check_size(path: Path, declared: int) -> None:
    if (size := path.stat().st_size) < declared:
        raise cut_off(
            path,
            _("it has {size:,} of the {declared:,} bytes that its header declares").format(
                size=size, declared=declared
            ),
        )


def check_has_eeg(path: Path, eeg: list[str], every: list[str]) -> None:
    if not eeg:
        raise DriverError(
            _("{path} has no EEG channel, only {every}.").format(
                path=path, every=", ".join(every[:20]) or "no signal at all"
            )
        )
