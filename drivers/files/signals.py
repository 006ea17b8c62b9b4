"""What every reader returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..api import DriverError
from ..channels import Channel
from ..events import Event
from .markers import Marker


@dataclass(frozen=True)
class Hints:
    """What a user says of a file: its electrodes' `names`, rate and `unit`, and its flashes' codes.

    `marker_source` names the column, channel or stream that holds those. A hint overrules the file.
    """

    names: tuple[str, ...] = ()
    rate_hz: float | None = None
    targets: tuple[str, ...] = ()
    nontargets: tuple[str, ...] = ()
    marker_source: str = ""
    unit: str = ""


@dataclass(frozen=True)
class Signals:
    """All of a file's signals. `read` gives some of them, shaped (rows, `length`), each in its own unit.

    `rate_hz` is 0 if the file has none. `stamps_s` are the samples' own times, if it has any, perhaps from a
    `time_row`; they may jitter unless they `are_exact`. A table gives the cells of a row that has `words`,
    by sample, and `check_numbers` refuses such rows.
    Markers, flashes and breaks count from the first sample. Labels are `vouched` for if Mindspell wrote them,
    and it marks the stretches of samples that it `filled` in.
    """

    format: str
    channels: list[Channel]
    rate_hz: float
    length: int
    read: Callable[[list[int]], NDArray[np.floating]]
    words: Callable[[int], dict[int, str]] = lambda row: {}
    check_numbers: Callable[[list[int]], None] = lambda rows: None
    time_row: int | None = None
    stamps_s: NDArray[np.float64] | None = None
    are_exact: bool = False
    markers: list[Marker] = field(default_factory=list)
    flashes: list[Event] = field(default_factory=list)
    breaks_s: list[float] = field(default_factory=list)
    filled: list[slice] = field(default_factory=list)
    reference: str = "unknown"
    vouched: bool = False
    warnings: list[str] = field(default_factory=list)


def cut_off(path: Path, how: str) -> DriverError:
    message = _("{path} is cut off: {how}. Copy it again from the computer that recorded it.")
    return DriverError(message.format(path=path, how=how))


def unfinished(path: Path) -> str:
    return _("{path} is cut off, or its recorder was not stopped. What it holds is read.").format(path=path)


def check_size(path: Path, declared: int) -> None:
    if (size := path.stat().st_size) < declared:
        raise cut_off(
            path,
            _("it has {size:,} of the {declared:,} bytes that its header declares").format(
                size=size, declared=declared
            ),
        )
