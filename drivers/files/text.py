"""Tables of samples, as of the Unicorn Recorder, EmotivPRO, Muse's recorders, OpenBCI and OpenViBE."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..api import DriverError
from ..caps import CAPS, numbered
from ..channels import Channel
from ..montage import names_site
from .columns import ROW_NUMBERS, Times, aligned_labels, find, times_of
from .markers import Marker
from .signals import Hints, Signals, cut_off, unfinished
from .table import Table
from .timing import measured_rate

_UNICORN_HZ = 250
_UNICORN_COUNTER = 15
_OPENBCI_CHANNELS = (16, 8, 4)
_MOSTLY_EMPTY = 0.5
_STATED_RATE = re.compile(
    r"(?:\b(?:sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|s_?rate|sfreq|fs)"
    r"|(?:^|[,;#%]) *\"?(?:sampling|rate))"
    r"(?: ?[(\[](?P<before>k?)hz[)\]]|_hz)?[ \t:=,;\"]+(?:eeg_)?(?P<number>\d+(?:[.,]\d+)?) ?(?P<after>khz)?",
    re.IGNORECASE,
)
_STATED_UNIT = re.compile(r"\bunits?[ \t:=,;\"]+(.?V|(?:micro|milli)?volts?)\b", re.IGNORECASE)
_BOOKKEEPING = re.compile(rf"epoch|sampling rate|elements|event (date|duration)|{ROW_NUMBERS}", re.I)


def read_text_file(path: Path, hints: Hints) -> Signals:
    """The signals of a table, with its times and its columns of words."""
    table = Table(path)
    name, labels = _layout(table, hints)
    if name == "Unicorn CSV" and table.is_cut:
        raise cut_off(path, _("its last row is not whole"))
    channels = _channels(table, labels)
    stated_hz = _stated_rate_hz(table, labels) or (_UNICORN_HZ if name == "Unicorn CSV" else None)
    # Mind Monitor gives a blink or a clench a row of its own.
    elements = find(labels, "elements")
    kept = np.delete(np.arange(table.length), [] if elements is None else list(table.texts(elements)))
    stamps_s = None
    times = times_of(table, channels, hints.rate_hz or stated_hz)
    counter = find(labels, "counter") if name == "Unicorn CSV" and not times else None
    if times:
        channels[times.column] = Channel(labels[times.column] or "Time", "timestamp", times.unit)
        stamps_s = None if times.stamps_s is None else times.stamps_s[kept]
    elif counter is not None:
        stamps_s = _counted_s(table.numbers([counter])[0])

    def read(columns: list[int]) -> NDArray[np.float64]:
        return table.numbers(columns)[:, kept]

    def words(column: int) -> dict[int, str]:
        texts = table.texts(column) if column in table.words else {}
        return dict(zip(np.searchsorted(kept, list(texts)).tolist(), texts.values(), strict=True))

    return Signals(
        name,
        channels,
        stated_hz or (0 if stamps_s is None else measured_rate(stamps_s)),
        len(kept),
        read,
        words=words,
        check_numbers=table.check_numbers,
        stamps_s=stamps_s,
        are_exact=counter is not None,
        time_row=times.column if times else counter,
        markers=_openvibes_events(table, labels, times),
        warnings=[unfinished(path)] if table.is_cut else [],
    )


def _channels(table: Table, labels: list[str]) -> list[Channel]:
    """Each column with its unit from the row of units, or else from a remark.

    A column that is mostly without numbers is no electrode, unless its label is a site's.
    """
    stated = _STATED_UNIT.search(table.head.preamble)
    units = dict(enumerate(table.head.units, labels[0] == ROW_NUMBERS))
    channels = []
    for column, label in enumerate(labels):
        channel = Channel(label, "", units.get(column, stated[1] if stated else ""))
        is_dated = label.casefold() == "event id" and find(labels, "event date") is not None
        if _BOOKKEEPING.fullmatch(label) or is_dated or column in table.clocks:
            channel = replace(channel, kind="auxiliary")
        elif not names_site(label) and np.isnan(table.numbers([column])).mean() > _MOSTLY_EMPTY:
            channel = replace(channel, kind="misc")
        channels.append(channel)
    return channels


def _layout(table: Table, hints: Hints) -> tuple[str, list[str]]:
    """The format's name, and each column's label."""
    preamble = table.head.preamble
    if listed := re.search(r"labels: ?([^,;\n]*)", preamble):
        return "Emotiv CSV", aligned_labels(table, listed[1].split(), bool(hints.names))
    if not table.head.labels:
        return _bare_layout(table, hints)
    labels = aligned_labels(table, table.head.labels, bool(hints.names))
    sites = {f"eeg {number}": site for number, site in enumerate(CAPS["unicorn"], 1)}
    has_eight = sites.keys() <= set(map(str.casefold, labels)) and find(labels, "eeg 9") is None
    if has_eight and find(labels, "time.*") is None and hints.rate_hz in (None, _UNICORN_HZ):
        return "Unicorn CSV", [sites.get(label.casefold(), label) for label in labels]
    makers = {
        "OpenBCI text": "OpenBCI" in preamble,
        "Emotiv CSV": preamble.startswith("title") or find(labels, r"eeg\..*") is not None,
        "OpenViBE CSV": find(labels, r"time:.*hz|sampling rate") is not None,
        "Muse CSV": find(labels, "(raw_)?tp9") is not None and find(labels, "(raw_)?(f|c|p|o)z") is None,
    }
    return next((name for name, fits in makers.items() if fits), "CSV"), labels


def _bare_layout(table: Table, hints: Hints) -> tuple[str, list[str]]:
    """The layout of a table without a header, which only its maker or the user knows."""
    preamble = table.head.preamble
    if "OpenBCI" in preamble:
        # Without a count, the electrodes lie between an index and at least three accelerometers.
        stated = re.search(r"Number of channels = (\d+)", preamble)
        count = int(stated[1]) if stated else next((n for n in _OPENBCI_CHANNELS if n + 4 <= table.width), 0)
        rest = ["Time" if at in table.clocks else "Aux" for at in range(count + 1, table.width)]
        return "OpenBCI text", ["Sample Index", *numbered(count), *rest]
    if _is_unicorns(table, hints):
        labels = [*CAPS["unicorn"], *["Aux"] * 7, "Counter", "Validation"] if table.width >= 17 else []
        labels = labels or [*CAPS["unicorn"], *["Aux"] * (table.width - 8)]
        return "Unicorn CSV", labels + [""] * (table.width - len(labels))
    if not hints.names:
        message = _(
            "{path} has no header, so its columns are unknown. Give them with --names, and its rate with "
            "--rate."
        )
        raise DriverError(message.format(path=table.path))
    return "CSV", [""] * table.width


def _is_unicorns(table: Table, hints: Hints) -> bool:
    """Whether a bare table has a Unicorn's counter and flag, or its file's name or the user says so."""
    if table.width in (17, 18, 19):
        counter, valid = table.numbers([_UNICORN_COUNTER, _UNICORN_COUNTER + 1])
        if len(counter) > 1 and np.median(np.diff(counter)) == 1 and np.isin(valid, (0, 1)).all():
            return True
    is_named = "unicorn" in table.path.name.casefold() or hints.names == CAPS["unicorn"]
    return is_named and table.width >= 8 and not table.head.preamble and hints.rate_hz in (None, _UNICORN_HZ)


def _counted_s(counts: NDArray[np.float64]) -> NDArray[np.float64]:
    """Times by a Unicorn's counter. One that stands still or has no value says nothing."""
    steps = np.nan_to_num(np.diff(counts, prepend=counts[0]))
    return np.asarray(np.cumsum(np.where(steps, steps, 1)) / _UNICORN_HZ)


def _stated_rate_hz(table: Table, labels: list[str]) -> float | None:
    """The rate in OpenViBE's columns, or in a remark that calls it one. Of several, only the EEG's counts."""
    if (column := find(labels, "sampling rate")) is not None:
        return float(np.nan_to_num(table.numbers([column])[0, 0]))
    if in_label := re.search(r"Time:(\d+(\.\d+)?)", table.head.preamble):
        return float(in_label[1])
    stated = [
        (line, found) for line in table.head.preamble.split("\n") for found in _STATED_RATE.finditer(line)
    ]
    of_eeg = [found for line, found in stated if "eeg" in line[: found.end()].casefold()]
    rates_hz = {
        float(found["number"].replace(",", ".")) * (1000 if found["before"] or found["after"] else 1)
        for found in of_eeg or [found for _line, found in stated]
    }
    return rates_hz.pop() if len(rates_hz) == 1 else None


def _openvibes_events(table: Table, labels: list[str], times: Times | None) -> list[Marker]:
    """The markers in OpenViBE's columns. A row may have several, with colons between them."""
    ids, dates = find(labels, "event id"), find(labels, "event date")
    if not times or times.stamps_s is None or ids is None or dates is None:
        return []
    dated = table.texts(dates)
    return [
        Marker(float(date.replace(",", ".")) - float(times.stamps_s[0]), code, labels[ids])
        for row, codes in table.texts(ids).items()
        for code, date in zip(codes.split(":"), dated.get(row, "0").split(":"), strict=False)
    ]
