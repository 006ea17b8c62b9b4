"""The board of a speller or size level, with the word above it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import arcade
import numpy as np
from arcade.types import Color

from ..rules.board import Verdict
from ..rules.scoring import NO_CHOICE
from ..session.scenes import Look, Mark, Playing
from . import theme
from .page import CENTRE, Page

_MIDDLE_Y, _HEIGHT = 396, 540
_SCALES = (0.36, 0.64, 1.0)
_RESIZE_PER_S = 2.0
_LONGEST_WORD = 24
_CAPTIONS: dict[Verdict | None, str] = {
    "right": "Right!",
    "near": "Close: the right row or column",
    "wrong": "Not this time",
    None: "",
}


@dataclass(frozen=True)
class _Paint:
    symbol: Color
    tile: Color


@dataclass(frozen=True)
class _Cell:
    tile: arcade.Sprite
    symbol: arcade.Sprite


def _paints(look: Look) -> tuple[_Paint, _Paint]:
    """At rest and in a flash. A level that sets its own symbol colours gets no tiles behind them."""
    given, colour = look.colours, Color.from_hex_string
    symbol, tile, flash, flash_tile = {
        "brighten": ("#6878a8", "#171f3c", "#ffffff", "#3d4f94"),
        "dim": ("#f2f5ff", "#2f3c6e", "#3a4570", "#141b35"),
        "size": ("#a3afd6", "#1c2547", "#ffffff", "#7a4df0"),
    }[look.style]
    if given.symbol or given.flash:
        tile = flash_tile = given.background
    return (
        _Paint(colour(given.symbol or symbol), colour(tile)),
        _Paint(colour(given.flash or flash), colour(given.flash_background or flash_tile)),
    )


def _places(look: Look) -> tuple[dict[str, tuple[float, float]], float]:
    """Each cell's centre, and the side of the square that it may fill."""
    rows, symbols = look.board.rows, look.board.symbols
    if look.style != "size":
        pitch = min(_HEIGHT / max(len(rows), 1), 1100 / max(map(len, rows), default=1), 170)
        return {
            symbol: (CENTRE + (x - (len(row) - 1) / 2) * pitch, _MIDDLE_Y + (y - (len(rows) - 1) / 2) * pitch)
            for y, row in enumerate(rows)
            for x, symbol in enumerate(row)
            if symbol
        }, pitch
    # A ring from the left, clockwise: four characters stand left, top, right and bottom.
    side = 210 if len(symbols) <= 4 else 160
    turns = [2 * math.pi * place / len(symbols) for place in range(len(symbols))]
    reach_x, reach_y = 290 if len(symbols) <= 4 else 400, (_HEIGHT - side) / 2
    return {
        symbol: (CENTRE - reach_x * math.cos(turn), _MIDDLE_Y - reach_y * math.sin(turn))
        for symbol, turn in zip(symbols, turns, strict=True)
    }, side


def draw_word(
    page: Page,
    targets: Sequence[str],
    marks: Sequence[Mark],
    y: float,
    box: float,
    span: float,
    current: int | None = None,
) -> float:
    """The targets in a row, and under them what was decoded. Returns the x at which the row ends."""
    first = max(min(len(marks) - _LONGEST_WORD // 2, len(targets) - _LONGEST_WORD), 0)
    shown = range(first, min(len(targets), first + _LONGEST_WORD))
    box = min(box, span / max(len(shown), 1))
    for place in shown:
        x = CENTRE + (place - first - (len(shown) - 1) / 2) * box
        page.glyph(targets[place], x, y, box, theme.TEXT if place == current else theme.MUTED)
        if place == current:
            page.panel(x, y + box * 0.46, box * 0.7, 4, theme.ACCENT)
        if place < len(marks) and (symbol := marks[place].symbol):
            page.panel(x, y + box, box * 0.9, box * 0.9, theme.VERDICTS[marks[place].verdict])
            page.glyph(symbol, x, y + box, box * 0.9)
    return CENTRE + len(shown) * box / 2


class BoardView:
    """Built once for each selection's cue and result. A flash only changes sprites' colours."""

    def __init__(self, page: Page, scene: Playing, hint: str) -> None:
        look = scene.look
        self._rest, self._flash = _paints(look)
        places, side = _places(look)
        self._reach = page.pixels(side) / 2
        self._cells = {
            symbol: _Cell(page.panel(x, y, side * 0.92, side * 0.92), page.glyph(symbol, x, y, side * 0.92))
            for symbol, (x, y) in places.items()
        }
        self._ring = page.panel(0, 0, side * 0.98, side * 0.98, theme.AMBER, outline=2)
        self._ring.visible = False
        self._painted: dict[str, _Paint] = {}
        page.text(look.title, 24, 36, 17, bold=True, anchor="left", fit=270)
        page.text(look.detail, 24, 64, 14, theme.MUTED, anchor="left")
        if not places:
            page.text("This recording does not say which cells flashed.", CENTRE, _MIDDLE_Y, 18, theme.MUTED)
        current = len(scene.marks) - (scene.phase == "result")
        end_x = draw_word(page, scene.targets, scene.marks, 36, 46, 640, current)
        if scene.phase == "result":
            mark = scene.marks[-1] if scene.marks else Mark()
            caption = "No choice: nothing stood out" if mark.symbol == NO_CHOICE else _CAPTIONS[mark.verdict]
            page.text(caption, CENTRE, 692, 18, bold=True)
        else:
            page.text(
                scene.notice or hint, CENTRE, 692, 15, theme.AMBER if scene.notice else theme.MUTED, fit=900
            )
            if scene.target:
                page.text(
                    f"({scene.target})", end_x + 10, 36, 22, theme.ACCENT, bold=True, anchor="left", fit=110
                )
        self.update(scene, None, math.inf)

    def symbol_at(self, point: tuple[float, float] | None) -> str | None:
        for symbol, cell in self._cells.items():
            if (
                point
                and max(abs(a - b) for a, b in zip(point, cell.tile.position, strict=True)) <= self._reach
            ):
                return symbol
        return None

    def update(self, scene: Playing, gaze: str | None, elapsed_s: float) -> None:
        special = dict.fromkeys(scene.lit, self._flash)
        if scene.cue:
            special[scene.cue] = _Paint(theme.TEXT, theme.CUE)
        if scene.phase == "result" and scene.marks and (symbol := scene.marks[-1].symbol):
            special[symbol] = _Paint(theme.TEXT, theme.VERDICTS[scene.marks[-1].verdict])
        for symbol, cell in self._cells.items():
            paint = special.get(symbol, self._rest)
            if self._painted.get(symbol) != paint:
                self._painted[symbol] = paint
                cell.symbol.color, cell.tile.color = paint.symbol, paint.tile
            if scene.sizes:
                scale, step = cell.tile.scale_x, _RESIZE_PER_S * elapsed_s
                scale += min(
                    max(float(np.interp(scene.sizes[symbol], range(3), _SCALES)) - scale, -step), step
                )
                cell.tile.scale = cell.symbol.scale = scale
        self._ring.visible = gaze in self._cells
        if gaze in self._cells:
            self._ring.position, self._ring.scale = (
                self._cells[gaze].tile.position,
                self._cells[gaze].tile.scale,
            )
