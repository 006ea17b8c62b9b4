"""The CSV of g.tec's Unicorn Recorder, which gives neither electrodes nor a rate."""

import re
from pathlib import Path

import numpy as np

from ...assets.language import _
from ..caps import CAPS
from ..textfile import read_text
from .signals import Signals, cut_off

_RATE_HZ = 250
_EEG = [f"eeg {number}" for number in range(1, 9)]
# Without a header, only the count tells a Unicorn's file: EEG alone, with the sensors, or with a trigger too.
_BARE_COUNTS = (8, 17, 18)


def read_unicorn(path: Path) -> Signals:
    text = read_text(path, limit_mb=512).lstrip()
    separator = max(";\t,", key=lambda each: (each != "," and each in text.partition("\n")[0], each == ","))
    lines = [
        line
        for line in (text if separator == "," else text.replace(",", ".")).split("\n")
        if line.strip(" \t;,")
    ]
    header = [
        " ".join(name.strip(' "').split()) for name in (lines or [""])[0].rstrip(separator).split(separator)
    ]
    folded = [name.casefold() for name in header]
    has_header = bool(re.search("[a-df-z]", header[0], re.I))
    if not (set(_EEG) <= set(folded) if has_header else len(header) in _BARE_COUNTS):
        raise ValueError(_("it lacks the columns EEG 1 to EEG 8"))
    rows = lines[has_header:]
    if not rows or len(rows[-1].split(separator)) < len(header):
        raise cut_off(path, _("its last row is not whole") if rows else _("it holds no sample"))
    columns = [folded.index(name) for name in _EEG] if has_header else list(range(8))
    counter = [folded.index("counter")] if "counter" in folded else []
    try:
        values = np.loadtxt(
            rows, delimiter=separator, comments=None, quotechar='"', usecols=columns + counter, ndmin=2
        ).T
    except ValueError as error:
        raise ValueError(re.sub(r"row (\d+)", lambda row: f"sample {int(row[1]) + 1}", str(error))) from error
    skips = int((np.diff(values[8:]) != 1).sum())
    return Signals(
        list(CAPS["unicorn"]),
        _RATE_HZ,
        values[:8],
        [name for name in header if has_header and name.casefold() not in _EEG],
        warnings=[
            _("The counter in {path} skips ({skips}), so samples were lost.").format(path=path, skips=skips)
        ]
        * bool(skips),
    )
