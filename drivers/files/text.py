"""The text files of the Unicorn Recorder, EmotivPRO, Muse's recorders, the OpenBCI GUI and OpenViBE."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..caps import CAPS, numbered
from ..channels import Channel
from .markers import Marker
from .signals import Hints, Signals, cut_off, unfinished
from .table import Table
from .timing import measured_rate

_UNICORN_HZ = 250
_UNICORN_COUNTER = 15
_SLOWEST_HZ = 32
_TIME = r"(lsl_)?time ?(stamps?|\(s\)|:.*hz)?"
_STATED_RATE = re.compile(
    r"(?:sampl(?:e|ing)(?: rate)? ?[:=] ?(?:eeg_)?|Time:)(\d+(?:\.\d+)?)", re.IGNORECASE
)


def read_text_file(path: Path, hints: Hints) -> Signals:
    table = Table(path)
    if _is_unicorns(table, path, hints):
        return _unicorn(table, path)
    name, labels = _layout(table, hints)
    if (elements := table.find("elements")) is not None:
        # Mind Monitor gives a blink or a clench a row of its own.
        table.rows = [row for row, said in zip(table.rows, table.texts(elements), strict=True) if not said]
    time = table.find(_TIME)
    stamps_s = None if time is None else _stamps_s(table, time)
    rate_hz = hints.rate_hz or _stated_rate_hz(table) or (0 if stamps_s is None else measured_rate(stamps_s))
    if rate_hz < _SLOWEST_HZ:
        raise ValueError(_("it gives no rate that EEG could have. Give one with --rate"))
    bookkeeping = (time, table.find("epoch"), table.find("sampling rate"))
    return Signals(
        name,
        [
            Channel(label, "misc" if at in bookkeeping else "", table.units.get(at, ""))
            for at, label in enumerate(labels)
        ],
        rate_hz,
        table.numbers,
        stamps_s=stamps_s,
        markers=_openvibes_events(table, stamps_s),
        warnings=[unfinished(path)] if table.is_cut else [],
    )


def _is_unicorns(table: Table, path: Path, hints: Hints) -> bool:
    """Without a header, that takes its counter and its flag, or the file's name, or the user's word."""
    if table.labels:
        columns = [table.find(f"eeg {number}") for number in range(1, 10)]
        return (
            None not in columns[:8] and columns[8] is None and table.find(_TIME) is None and not hints.rate_hz
        )
    if table.width in (17, 18, 19):
        counter, valid = table.numbers([_UNICORN_COUNTER, _UNICORN_COUNTER + 1])
        if len(counter) > 1 and np.median(np.diff(counter)) == 1 and np.isin(valid, (0, 1)).all():
            return True
    is_named = "unicorn" in path.name.casefold() or hints.names == CAPS["unicorn"]
    return is_named and table.width >= 8 and not (table.preamble or hints.rate_hz)


def _unicorn(table: Table, path: Path) -> Signals:
    if table.is_cut:
        raise cut_off(path, _("its last row is not whole"))
    sites = {f"eeg {number}": site for number, site in enumerate(CAPS["unicorn"], 1)}
    labels = [sites.get(label.casefold(), label) for label in table.labels]
    labels = labels or [*CAPS["unicorn"], *numbered(table.width)[8:]]
    counter = table.find("counter") if table.labels else _UNICORN_COUNTER if table.width >= 17 else None
    return Signals(
        "Unicorn CSV",
        [Channel(label, "" if label in CAPS["unicorn"] else "aux") for label in labels],
        _UNICORN_HZ,
        table.numbers,
        stamps_s=None if counter is None else _counted_s(table.numbers([counter])[0]),
        are_exact=True,
    )


def _counted_s(counts: NDArray[np.float64]) -> NDArray[np.float64]:
    """A counter that stands still or has no value says nothing."""
    steps = np.nan_to_num(np.diff(counts, prepend=counts[0]))
    return np.asarray(np.cumsum(np.where(steps, steps, 1)) / _UNICORN_HZ)


def _layout(table: Table, hints: Hints) -> tuple[str, list[str]]:
    """The format's name, and each column's label."""
    preamble = table.preamble
    if listed := re.search(r"labels: ?([^,;\n]*)", preamble):
        return "Emotiv CSV", listed[1].split()
    if "OpenBCI" in preamble and not table.labels:
        stated = re.search(r"Number of channels = (\d+)", preamble)
        count = int(stated[1]) if stated else table.width - 5
        return "OpenBCI text", ["Sample Index", *numbered(count), *["Aux"] * (table.width - count - 1)]
    if not table.labels:
        if not hints.names:
            raise ValueError(
                _(
                    "it has no header, so its columns are unknown. Give them with --names, and its rate with "
                    "--rate"
                )
            )
        return "CSV", [""] * table.width
    makers = {
        "OpenBCI text": "OpenBCI" in preamble,
        "Emotiv CSV": preamble.startswith("title") or table.find(r"eeg\..*") is not None,
        "OpenViBE CSV": table.find(r"time:.*hz|sampling rate") is not None,
        "Muse CSV": table.find("(raw_)?tp9") is not None and table.find("(raw_)?(f|c|p|o)z") is None,
    }
    return next((name for name, fits in makers.items() if fits), "CSV"), table.labels


def _stated_rate_hz(table: Table) -> float | None:
    if (column := table.find("sampling rate")) is not None:
        return float(table.texts(column)[0] or 0)
    stated = _STATED_RATE.search(table.preamble)
    return float(stated[1]) if stated else None


def _stamps_s(table: Table, column: int) -> NDArray[np.float64] | None:
    """Seconds, milliseconds since 1970, or dates. None if they are anything else, or some are missing."""
    first = table.texts(column)[0]
    if re.match(r"\d{4}-", first):
        dates = np.array(table.texts(column), "datetime64[us]")
        stamps = (dates - dates[0]) / np.timedelta64(1, "s")
    elif re.fullmatch(r"[-+.\deE]+", first):
        stamps = table.numbers([column])[0]
    else:
        return None
    return np.asarray(stamps / (1000 if stamps[0] > 1e11 else 1)) if np.isfinite(stamps).all() else None


def _openvibes_events(table: Table, stamps_s: NDArray[np.float64] | None) -> list[Marker]:
    """A row may have several, with colons between them."""
    columns = table.find("event id"), table.find("event date")
    if stamps_s is None or columns[0] is None or columns[1] is None:
        return []
    return [
        Marker(float(date) - float(stamps_s[0]), code)
        for codes, dates in zip(table.texts(columns[0]), table.texts(columns[1]), strict=True)
        if codes and dates
        for code, date in zip(codes.split(":"), dates.split(":"), strict=False)
    ]
