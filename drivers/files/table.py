"""A text file of samples: a few lines of remarks, perhaps a header, and rows of numbers."""

import csv
import math
import re
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice, pairwise, zip_longest
from pathlib import Path
from tempfile import SpooledTemporaryFile

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..api import DriverError
from ..montage import names_site
from ..textfile import open_text
from .limits import check_cells, check_length
from .signals import cut_off

Row = list[str]

_SEPARATORS = "\t;,| "
_HEAD_LINES = 400
_MOST_REMARK_LINES = 10
_TYPICAL_ROWS = 20
_BLOCK_CELLS = 200_000
_IN_MEMORY_BYTES = 2**26
_MISSING = ("", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "-", "?", ".")
_NUMBER = re.compile(r"[-+\u2212]?(\d+([.,]\d+)?|\d+\.|[.,]\d+)(e[-+]?\d+)?|[-+]?(nan|inf)", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d\S*( ?[-+]\d\d:?\d\d| UTC)?")
_CLOCK = re.compile(r"(?:\d+ days? )?(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)")
_UNIT = re.compile(r"\W*(.?V|(micro|milli)?volts?|[muµ]?s)\W*")
_REMARK = re.compile(r"title\b|[^(\[]*(=|: )")


@dataclass(frozen=True)
class Head:
    """What a table's first lines say of it.

    `above` counts the lines before the first row, and `preamble` is their text. Most rows have numbers up to
    the column `numbers_end`, and `fields` in all.
    """

    separator: str
    has_decimal_comma: bool
    above: int
    preamble: str
    labels: list[str]
    units: list[str]
    numbers_end: int
    fields: int

    @classmethod
    def of(cls, lines: list[str], path: Path) -> "Head":
        """The separator is the one that gives most numbers. The rows begin where those numbers do."""
        separator = max(_SEPARATORS, key=lambda each: sum(map(_count_numbers, _split(lines, each))))
        rows = _split(lines, separator)
        typical = [row for row in rows if _count_numbers(row)][-_TYPICAL_ROWS:]
        columns = enumerate(zip_longest(*typical, fillvalue=""))
        numeric = [at for at, cells in columns if _count_numbers(cells) > len(typical) / 2]
        if not numeric:
            if len(lines) == 1 and lines[0].count(",") > 2:
                raise cut_off(path, _("it holds no sample"))
            raise ValueError(_("it has no rows of numbers under a header such as EEG 1, EEG 2 or Fz, Cz"))
        above = _first_row(rows, numeric)
        body = [row for row in rows[above:] if any(row)]
        labels, units = _header(rows[:above], numeric[-1] + 1)
        numbers = "".join(cell for row in body for cell in row if _NUMBER.fullmatch(cell))
        lengths = sorted(map(len, body))
        return cls(
            separator=separator,
            has_decimal_comma=numbers.count(",") > numbers.count("."),
            above=above,
            preamble="".join(lines[:above]).strip(),
            labels=labels,
            units=units,
            numbers_end=numeric[-1] + 1,
            fields=lengths[min(1, len(lengths) - 1)] if body[1:] else max(len(labels), lengths[0]),
        )


def _reader(lines: Iterable[str], separator: str) -> Iterator[Row]:
    return csv.reader((line.strip(" \n") for line in lines), delimiter=separator, skipinitialspace=True)


def _split(lines: list[str], separator: str) -> list[Row]:
    """Each line's cells. A remark's stray quote ends with its line."""
    return [[cell.strip() for cell in next(_reader([line], separator))] for line in lines]


def _count_numbers(cells: Iterable[str]) -> int:
    """How many of the cells are numbers or times."""
    return sum(any(form.fullmatch(cell) for form in (_NUMBER, _DATE, _CLOCK)) for cell in cells)


def _first_row(rows: list[Row], numeric: list[int]) -> int:
    """The first line with numbers in most `numeric` columns, or an earlier one that only lacks values."""
    cells = [[row[at] for at in numeric if at < len(row)] for row in rows]
    first = next((at for at, row in enumerate(cells) if _count_numbers(row) > len(numeric) / 2), 0)
    # Remarks may hold numbers too, as each channel's gain does. A header then follows soon.
    for at, row in enumerate(cells[first + 1 : first + _MOST_REMARK_LINES], first + 1):
        words = {cell for cell in row if cell.casefold() not in _MISSING}
        if (
            len(words) == len(numeric) > 1
            and not _count_numbers(row)
            and any(map(_count_numbers, cells[at:]))
        ):
            return at + _first_row(rows[at:], numeric)
    if _numbers_its_columns(rows[first]) and not any(map(_numbers_its_columns, rows[first + 1 : first + 2])):
        return first + 1
    while first and len(cells[first - 1]) == len(numeric) and "".join(cells[first - 1]).strip("-"):
        given = [cell for cell in cells[first - 1] if cell.casefold() not in _MISSING]
        if _count_numbers(given) < len(given):
            break
        first -= 1
    return first


def _numbers_its_columns(row: Row) -> bool:
    """Whether a line is a header such as `time,1,2,3`."""
    numbers = [int(cell) for cell in row if cell.isdecimal()]
    counts_up = all(after == before + 1 for before, after in pairwise(numbers))
    return len(numbers) == _count_numbers(row) > 2 and numbers[0] < 2 and counts_up


def _header(above: list[Row], width: int) -> tuple[list[str], list[str]]:
    """The labels, from the last line above the rows that is wide enough and no remark, and any units."""
    candidates = []
    for row in filter(any, above):
        cells = [" ".join(cell.split()) for cell in row]
        is_commented = cells[0].startswith(("#", "%"))
        cells[0] = cells[0].lstrip("#% ")
        if is_commented and not cells[0] and len(cells) > width:
            del cells[0]
        while cells and not cells[-1]:
            cells.pop()
        # A header may lack the label of a column of row numbers.
        is_wide = len(cells) >= (width if is_commented else max(width // 2, min(width - 1, 2)))
        is_remark = _REMARK.match(" ".join(cells[:2])) and not any(map(names_site, cells[1:2]))
        if is_wide and not is_remark and any(map(str.isalnum, "".join(cells))):
            candidates.append(cells)
    last = candidates[-1] if candidates else []
    if len(candidates) > 1 and any(map(_UNIT.fullmatch, last)) and not any(map(names_site, last)):
        return candidates[-2], [unit.strip("[]()") for unit in last]
    return last, []


class Table:
    """A table's cells, by column. A last row that `is_cut` is left out.

    Dates and times of day become seconds, and their columns are listed in `clocks`. Any other text is among
    a column's `words`, by its row. A large table's numbers wait in a temporary file.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.length = 0
        self.width = 0
        self.is_cut = False
        self.clocks: set[int] = set()
        self.words: dict[int, dict[int, str]] = defaultdict(dict)
        # Blocks of rows follow each other there, and within a block, its columns.
        self._store = SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._store.close)
        self._shapes: list[tuple[int, ...]] = []
        self._lines: list[NDArray[np.int64]] = []
        with open_text(path) as file:
            self.head = Head.of(list(islice(file, _HEAD_LINES)), path)
        with open_text(path) as file:
            rows = self._rows(islice(file, self.head.above, None))
            while block := list(islice(rows, _BLOCK_CELLS // self.head.fields + 1)):
                self._add(block)
        if not self.length:
            raise cut_off(path, _("it holds no sample"))

    def numbers(self, columns: list[int]) -> NDArray[np.float64]:
        """Shaped (columns, rows). A cell that is empty or holds a word is NaN."""
        values = np.full((len(columns), self.length), np.nan)
        start = offset = 0
        for width, length in self._shapes:
            for row, column in zip(values, columns, strict=True):
                if column < width:
                    self._store.seek(offset + column * length * values.itemsize)
                    row[start : start + length] = np.frombuffer(self._store.read(length * values.itemsize))
            start += length
            offset += width * length * values.itemsize
        return values

    def texts(self, column: int) -> dict[int, str]:
        """A column's words and numbers as text, by row. Empty cells and zeros are left out."""
        values = self.numbers([column])[0]
        numbers = {int(row): f"{values[row]:.15g}" for row in np.flatnonzero(np.nan_to_num(values))}
        return dict(sorted((numbers | self.words.get(column, {})).items()))

    def check_numbers(self, columns: Iterable[int]) -> None:
        """Refuse a word in any of these columns."""
        for column in columns:
            for row, word in self.words.get(column, {}).items():
                message = _(
                    "{path}, line {line}, column {column}: {word!r} is not a number. Correct it, or leave "
                    "the cell empty."
                )
                line = np.concatenate(self._lines)[row]
                raise DriverError(
                    message.format(path=self.path, line=line, column=column + 1, word=word[:40])
                )

    def _rows(self, lines: Iterable[str]) -> Iterator[tuple[int, Row]]:
        """Each row with its line's number. Only the last may lack some of the numbers."""
        head = self.head
        needed = min(head.numbers_end, max(head.fields, len(head.labels)))
        held: tuple[int, Row] | None = None
        for line, row in enumerate(_reader(lines, head.separator), head.above + 1):
            if not any(row) or (len(row) < head.fields and row[0].startswith(("#", "%"))):
                continue
            if held and len(held[1]) < needed:
                message = _(
                    "{path}, line {line}: this row has {count} of {columns} values. Correct it, or remove it."
                )
                raise DriverError(
                    message.format(path=self.path, line=held[0], count=len(held[1]), columns=needed)
                )
            if held:
                yield held
            held = line, row
        if held:
            self.is_cut = len(held[1]) < head.fields
            if not self.is_cut:
                yield held

    def _add(self, block: list[tuple[int, Row]]) -> None:
        columns = zip_longest(*(row for _line, row in block), fillvalue="")
        values = np.array([self._column(at, cells) for at, cells in enumerate(columns)])
        used = [at for at, column in enumerate(values) if at in self.words or not np.isnan(column).all()]
        self._store.write(values.tobytes())
        self._shapes.append(values.shape)
        self._lines.append(np.array([line for line, _row in block]))
        self.width = max(self.width, max(used, default=-1) + 1)
        self.length += len(block)
        check_length(self.path, self.length)
        check_cells(self.path, self.length * self.width)

    def _column(self, column: int, cells: tuple[str, ...]) -> NDArray[np.float64]:
        """The values of a block's cells in one column."""
        numbers = [cell.replace(",", ".") for cell in cells] if self.head.has_decimal_comma else cells
        with suppress(ValueError):
            return np.fromiter(map(float, numbers), float, len(cells))
        values = np.full(len(cells), np.nan)
        for row, cell in enumerate(map(str.strip, cells)):
            if cell.casefold() in _MISSING:
                continue
            try:
                values[row] = float(numbers[row].replace("\u2212", "-"))
            except ValueError:
                values[row] = seconds = _seconds(cell)
                if math.isnan(seconds):
                    self.words[column][self.length + row] = cell
                else:
                    self.clocks.add(column)
        return values


def _seconds(cell: str) -> float:
    """A date's seconds since 1970, or a time's since midnight. NaN for any other text."""
    if clock := _CLOCK.fullmatch(cell):
        return 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
    if _DATE.fullmatch(cell):
        with suppress(ValueError):
            date = datetime.fromisoformat(cell.removesuffix(" UTC"))
            return date.replace(tzinfo=date.tzinfo or UTC).timestamp()
    return math.nan
