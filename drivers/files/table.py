"""A text file of samples: a few lines of remarks, perhaps a header, and rows of numbers."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..textfile import read_text
from .signals import cut_off

_NUMBER = re.compile(r'"?([-+]?[\d.,]+(e[-+]?\d+)?|nan|\d{4}-\d\d-\d\d[ T][\d:.]+)"?', re.IGNORECASE)
_UNIT = re.compile(r"\W*(.?V|(micro|milli)?volts?|s|ms)\W*")
_MOST_PREAMBLE_LINES = 30


class Table:
    """`preamble` is all that stands above the rows, and `labels` is its last line if that is a header.

    A row of `units` may follow that. A last row that `is_cut` is left out.
    """

    def __init__(self, path: Path) -> None:
        lines = [line for line in read_text(path, limit_mb=1024).split("\n") if line.strip(' \t;,"')]
        beginnings = (
            re.split(r"[;\t,]", line, maxsplit=1)[0].strip() for line in lines[:_MOST_PREAMBLE_LINES]
        )
        first = next((number for number, word in enumerate(beginnings) if _NUMBER.fullmatch(word)), None)
        if first is None and len(lines) == 1 and lines[0].count(",") > 2:
            raise cut_off(path, _("it holds no sample"))
        if first is None:
            raise ValueError(_("it has no rows of numbers under a header such as EEG 1, EEG 2 or Fz, Cz"))
        self.preamble = "\n".join(lines[:first])
        self.separator = next((each for each in ";\t" if each in lines[first]), ",")
        self.rows = lines[first:]
        if self.separator != ",":
            self.rows = [row.replace(",", ".") for row in self.rows]
        self.width = len(self.rows[0].rstrip(f" {self.separator}").split(self.separator))
        above = [line.rstrip(self.separator).split(self.separator) for line in lines[:first]]
        header = above.pop() if above else []
        self.units: dict[int, str] = {}
        if above and len(above[-1]) >= self.width and any(map(_UNIT.fullmatch, header)):
            self.units = {column: unit.strip(' "[]()') for column, unit in enumerate(header)}
            header = above.pop()
        is_header = len(header) >= min(self.width, 2) and not header[0].startswith(("%", "#", "title"))
        self.labels = [" ".join(label.strip(' "').split()) for label in header] if is_header else []
        whole = min(row.count(self.separator) for row in self.rows[-4:-1] or [lines[max(first - 1, 0)]])
        self.is_cut = self.rows[-1].count(self.separator) < whole or not self.rows[-1].strip("-+ ")
        if self.is_cut:
            self.rows.pop()
        if not self.rows:
            raise cut_off(path, _("it holds no sample"))

    def find(self, pattern: str) -> int | None:
        """The first column whose label this is."""
        return next((at for at, label in enumerate(self.labels) if re.fullmatch(pattern, label, re.I)), None)

    def texts(self, column: int) -> list[str]:
        rows = (row.split(self.separator, column + 1) for row in self.rows)
        return [row[column].strip(' "') if len(row) > column else "" for row in rows]

    def numbers(self, columns: list[int]) -> NDArray[np.float64]:
        """Shaped (columns, rows). An empty field is a missing value."""
        try:
            return self._load(columns, None)
        except ValueError:
            pass
        try:
            return self._load(columns, lambda text: float(text) if text.strip() else np.nan)
        except ValueError as error:
            cause = re.sub(r"row (\d+)", lambda row: f"sample {int(row[1]) + 1}", str(error))
            raise ValueError(cause) from error

    def _load(self, columns: list[int], converter: Callable[[str], float] | None) -> NDArray[np.float64]:
        return np.loadtxt(
            self.rows,
            delimiter=self.separator,
            comments=None,
            quotechar='"',
            converters=converter,
            usecols=columns,
            ndmin=2,
        ).T
