"""Reads a table of events that another tool wrote, as for BIDS."""

import csv
from contextlib import suppress

from ..events import COLUMNS, MISSING, rows_of
from .markers import Marker

_OWN_COLUMNS = ("selection", "cells", "cue")


def foreign_markers(text: str) -> list[Marker] | None:
    """A marker for each value in each row. None for a table that is meant as one of ours."""
    with suppress(csv.Error):
        header, *rows = [row for _line, row in rows_of(text)] or [[]]
        if "onset" in header and sum(name in header for name in _OWN_COLUMNS) < 2:
            return [marker for row in rows for marker in _markers(dict(zip(header, row, strict=False)))]
    return None


def _markers(row: dict[str, str]) -> list[Marker]:
    onset_s, duration_s = (_seconds(row.get(name, "")) for name in COLUMNS[:2])
    if onset_s is None:
        return []
    codes = {name: code for name, code in row.items() if name not in (*COLUMNS[:2], "sample")}
    return [
        Marker(onset_s, code, name, duration_s) for name, code in codes.items() if code not in ("", MISSING)
    ]


def _seconds(text: str) -> float | None:
    with suppress(ValueError):
        if 0 <= (seconds := float(text.replace(",", "."))) < 1e9:
            return seconds
    return None
