"""Decides what a text table's columns are: their labels, which of them is the time, and in what unit."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..alignment import USUAL_RATES_HZ
from ..api import DriverError
from ..channels import Channel
from .table import Table
from .timing import SLOWEST_HZ, measured_rate
from .triggers import are_codes

ROW_NUMBERS = "Row number"

_PER_SECOND = {"s": 1.0, "ms": 1e3, "us": 1e6, "ns": 1e9}
_SPELLINGS = {"sec": "s", "seconds": "s", "msec": "ms", "millis": "ms", "milliseconds": "ms", "μs": "us"}
_UNITS = "|".join([*_PER_SECOND, *_SPELLINGS])
_TIME = re.compile(
    r"((lsl|unix|elapsed|date)[ _]?)?(time[ _]?(stamps?)?|times|t|zeit|tiempo|seconds)"
    rf"(:.*hz|[ _./(\[]+(in )?(?P<unit>{_UNITS})[)\]]?)?"
)
_MAY_BE_EMPTY = re.compile(r"(event|element|comment|note|annotation|label).*")
# The years 2001 to 2100, in seconds since 1970.
_CALENDAR_S = (1e9, 4.1e9)
_FASTEST_GUESS_HZ = 8192
_DAY_S = 86400


def find(labels: list[str], pattern: str) -> int | None:
    """The first column whose label fits this pattern, in any letter case."""
    return next((at for at, label in enumerate(labels) if re.fullmatch(pattern, label, re.I)), None)


def aligned_labels(table: Table, labels: list[str], has_names: bool) -> list[str]:
    """A label for each column.

    A header may lack the label of leading row numbers, or of markers or a clock at the end. It may list
    markers that never came. Any other mismatch is refused, unless the user `has_names`.
    """
    if table.width == len(labels) + 1 and _begins_with_row_numbers(table, labels[0]):
        return [ROW_NUMBERS, *labels]
    unlabelled = range(len(labels), table.width)
    unused = labels[max(table.width, table.head.fields) :]
    fits = all(column in table.clocks or are_codes(table.numbers([column])[0]) for column in unlabelled)
    fits &= all(Channel(label).is_trigger or _MAY_BE_EMPTY.fullmatch(label.casefold()) for label in unused)
    if not (fits or has_names):
        message = _(
            "{path} has {columns} columns under {labels} labels, so it is unclear which is which. Correct "
            "the header, or list the electrodes in the columns' order with --names."
        )
        raise DriverError(message.format(path=table.path, columns=table.width, labels=len(labels)))
    return [*labels, *[""] * len(unlabelled)] if fits else [""] * table.width


def _begins_with_row_numbers(table: Table, first_label: str) -> bool:
    """Where the first label is a time's or a counter's, the column after the row numbers has to rise too."""
    first, second = table.numbers([0, 1])
    are_names = len(set(table.words.get(0, {}).values())) == table.length
    are_numbers = bool((np.diff(first) > 0).all() and (first == np.rint(first)).all())
    if _TIME.fullmatch(first_label.casefold()) or Channel(first_label).is_counter:
        return (are_names or are_numbers) and bool(np.mean(np.diff(second) >= 0) > 0.9)
    return are_names or are_numbers


@dataclass(frozen=True)
class Times:
    """A table's time `column`, the `unit` that it is in, and its values in seconds, shaped (rows,)."""

    column: int
    unit: str
    stamps_s: NDArray[np.float64] | None


def times_of(table: Table, channels: list[Channel], rate_hz: float | None) -> Times | None:
    """The first column with a time's label and mostly numbers, or else the first of dates or clock times.

    `rate_hz` is what the user or a remark says. There are no stamps if their unit is unclear.
    """
    labelled = [at for at, channel in enumerate(channels) if _TIME.fullmatch(channel.label.casefold())]
    for column in (*labelled, *sorted(table.clocks)):
        values = table.numbers([column])[0]
        if len(known := np.flatnonzero(np.isfinite(values))) <= table.length / 2:
            continue
        table.check_numbers([column])
        stamps = np.unwrap(values[known], period=_DAY_S) if column in table.clocks else values[known]
        stamps = np.interp(np.arange(table.length), known, stamps)
        unit = "s" if column in table.clocks else _stated_unit(channels[column]) or _unit_of(stamps, rate_hz)
        return Times(column, unit, stamps / _PER_SECOND[unit] if unit else None)
    return None


def _stated_unit(channel: Channel) -> str:
    """The unit of time in a column's label or in the row of units, or blank."""
    label = _TIME.fullmatch(channel.label.casefold())
    unit = (label and label["unit"]) or channel.unit.casefold()
    unit = _SPELLINGS.get(unit, unit)
    return unit if unit in _PER_SECOND else ""


def _unit_of(stamps: NDArray[np.float64], rate_hz: float | None) -> str:
    """The unit in which the stamps fit the known rate, or are dates, or give a rate of EEG. Blank if none."""
    rates_hz = {unit: measured_rate(stamps / per_second) for unit, per_second in _PER_SECOND.items()}
    for unit, measured_hz in rates_hz.items():
        if rate_hz and abs(measured_hz / rate_hz - 1) < 0.05:
            return unit
    for unit, per_second in _PER_SECOND.items():
        if _CALENDAR_S[0] < stamps[0] / per_second < _CALENDAR_S[1]:
            return unit
    if rates_hz["s"] >= SLOWEST_HZ:
        return "s"
    # Steps of 1 may as well count samples.
    is_usual = rates_hz["ms"] in USUAL_RATES_HZ and rates_hz["ms"] <= _FASTEST_GUESS_HZ
    return "ms" if is_usual and rates_hz["ms"] != 1000 else ""
