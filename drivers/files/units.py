"""The unit of a file's electrodes, and whether their size makes sense in it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..api import DriverError
from ..channels import Channel

_VOLTS = r"[munµμ]V|(?:micro|milli|nano)?volts?"
_IN_LABEL = re.compile(rf"(.*?\w) *(?:[(\[](V|{_VOLTS})[)\]]|(?:[ _./,]+| in )((?-i:V)|{_VOLTS}))", re.I)
# The median change over 20 ms, which neither an offset nor a drift raises. Scalp EEG has 1 to 100 µV.
_CHANGE_S = 0.02
_SMALLEST_CHANGE_UV = 0.1
_LARGEST_CHANGE_UV = 3000
_MOST_CHANGES = 20_000


def with_labels_unit(channel: Channel) -> Channel:
    """The channel with any unit moved out of its label, as from `Fz (mV)`, unless it declares its own."""
    found = _IN_LABEL.fullmatch(channel.label.strip())
    return replace(channel, label=found[1], unit=channel.unit or found[2] or found[3]) if found else channel


def size_remarks(path: Path, samples_uv: NDArray[np.float32], rate_hz: float, has_unit: bool) -> list[str]:
    """A warning if the signal is far too small or large for EEG. Without a unit, that is an error."""
    change_uv = _change_uv(samples_uv, max(round(_CHANGE_S * rate_hz), 1))
    if not change_uv or _SMALLEST_CHANGE_UV < change_uv < _LARGEST_CHANGE_UV:
        return []
    remark = _(
        "The signal of {path} moves by about {change_uv:.2g} µV, where EEG moves by 1 to 100. Give its unit "
        "with --unit: V, mV, uV or nV."
    ).format(path=path, change_uv=change_uv)
    if not has_unit:
        raise DriverError(remark)
    return [remark]


def _change_uv(samples_uv: NDArray[np.float32], lag: int) -> float:
    """The median channel's median change over `lag` samples, or 0 if all are flat."""
    stride = samples_uv.shape[1] // _MOST_CHANGES + 1
    with np.errstate(invalid="ignore"):
        changes = np.abs(samples_uv[:, lag::stride] - samples_uv[:, :-lag:stride])
    medians = [np.median(moved) for row in changes if len(moved := row[row > 0])]
    return float(np.median(medians)) if medians else 0
