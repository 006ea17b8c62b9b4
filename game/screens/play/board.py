"""The cells of a board: where they stand, and how they are painted."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import arcade
import numpy as np
from arcade.types import Color

from ...rules.flashing.board import UNDO, Cells
from ...session.timeline.scenes import Look
from ..toolkit.canvas import CENTRE, Canvas
from ..toolkit.drawing import art
from ..toolkit.drawing.theme import Ink, Theme

MIDDLE_Y = 396
_WIDEST = 900
_SCALES = (0.36, 0.64, 1.0)
_RESIZE_PER_S = 2.0
_GONE = 1e-3
_RESTING_ALPHA = 45
_FACE = ("pieces/face",)


@dataclass(frozen=True)
class Paint:
    """The colours of a cell's symbol and tile, and the tint of its picture."""

    symbol: Color
    tile: Color
    picture: Color

    @classmethod
    def marked(cls, theme: Theme, ink: Ink) -> "Paint":
        return cls(theme[Ink.TEXT], theme[ink], theme[Ink.UNTINTED])


@dataclass(frozen=True)
class Arena:
    """Where a board's cells stand on the canvas, the `side` of each, and the `faces` that some show.

    Pictures in a vivid arena keep their full colours at rest. `faint` cells have no tile, and never flash.
    """

    places: Mapping[str, tuple[float, float]]
    side: float
    faces: Mapping[str, art.Face] = field(default_factory=dict)
    is_round: bool = False
    is_vivid: bool = True
    has_backing: bool = False
    faint: Cells = ()

    def widened(self, most: float) -> "Arena":
        """The arena for a narrow page, whose cells grow by this factor at most, into the room beside them."""
        reach = max((abs(x - CENTRE) for x, _y in self.places.values()), default=0) + self.side / 2
        factor = min(max(_WIDEST / (2 * reach), 1), most)
        places = {cell: (CENTRE + factor * (x - CENTRE), y) for cell, (x, y) in self.places.items()}
        return replace(self, places=places, side=factor * self.side)


def _paints(look: Look, theme: Theme, is_vivid: bool) -> tuple[Paint, Paint]:
    """At rest and in a flash. A level that sets its own symbol colours gets no tiles behind them."""
    rest, flash = (theme.flash, theme.rest) if look.style == "dim" else (theme.rest, theme.flash)
    if is_vivid:
        rest, flash = ((*colours, "#ffffff") for colours in theme.vivid)
    given = look.colours
    colour = Color.from_hex_string
    tile = colour(rest[1])
    flash_tile = colour(flash[1])
    if given.symbol or given.flash:
        tile = flash_tile = colour(given.background) if given.background else theme[Ink.BACKGROUND]
    flash_tile = colour(given.flash_background) if given.flash_background else flash_tile
    return (
        Paint(colour(given.symbol or rest[0]), tile, colour(rest[2])),
        Paint(colour(given.flash or flash[0]), flash_tile, colour(flash[2])),
    )


def arena_of(look: Look, x: float, y: float, zoom: float = 1) -> Arena:
    """The arena of a grid or a ring around this point."""
    offsets, side = _places(look)
    places = {symbol: (x + zoom * dx, y + zoom * dy) for symbol, (dx, dy) in offsets.items()}
    has_scenery = bool(look.scenery)
    return Arena(
        places,
        side * zoom,
        is_round=look.style == "size" and (len(offsets) > 4 or has_scenery),
        is_vivid=has_scenery and look.board.has_pictures and look.style != "dim",
        has_backing=has_scenery and look.style != "size" and not look.colours.background,
        faint=look.resting,
    )


def _places(look: Look) -> tuple[dict[str, tuple[float, float]], float]:
    """Each cell's offset from a full-sized board's middle, and the side of the square that it may fill."""
    rows = look.board.rows
    symbols = look.board.symbols
    if look.style != "size":
        pitch = min(540 / max(len(rows), 1), 800 / max(map(len, rows), default=1), 170)
        return {
            symbol: ((x - (len(row) - 1) / 2) * pitch, (y - (len(rows) - 1) / 2) * pitch)
            for y, row in enumerate(rows)
            for x, symbol in enumerate(row)
            if symbol
        }, pitch
    # A ring from the left, clockwise: four characters stand left, top, right and bottom.
    side, reach_x = (210, 290) if len(symbols) <= 4 else (170, 330)
    turns = [2 * math.pi * place / len(symbols) for place in range(len(symbols))]
    return {
        symbol: (-reach_x * math.cos(turn), -(540 - side) / 2 * math.sin(turn))
        for symbol, turn in zip(symbols, turns, strict=True)
    }, side


class BoardView:
    """A board's sprites. Cells at rest are part of the still page, so a frame draws only those that are lit.

    The arena's faint cells are not among the `places`.
    """

    def __init__(self, canvas: Canvas, look: Look, arena: Arena, zoom: float = 1) -> None:
        self._canvas = canvas
        self.grows = look.style == "size"
        self._rest, self.flash = _paints(look, canvas.theme, arena.is_vivid)
        self._faces = arena.faces
        self.side = arena.side
        self.is_round = arena.is_round
        self.places = dict(arena.places)
        corners = np.array([place for cell, place in self.places.items() if cell != UNDO] or [(0, 0)])
        self.width, height = np.ptp(corners, axis=0) + np.array([self.side, self.side / canvas.stretch])
        pixels = canvas.pixels(0.92 * self.side)
        radius = pixels // 2 if arena.is_round else canvas.pixels(min(18 * zoom, self.side / 6))
        self._tile = art.tile(pixels, radius)
        self.outline = art.tile(pixels, radius, canvas.pixels(3))
        self._box = self.side * (0.8 if arena.is_round else 0.92)
        if self.places and arena.has_backing:
            x, y = (corners.min(axis=0) + corners.max(axis=0)) / 2
            canvas.panel(x, y, self.width + 14 * zoom, height + 14 * zoom, Ink.BACKGROUND, radius=26 * zoom)
        for symbol in arena.faint:
            faint = self._box * (_SCALES[1] if self.grows else 1)
            canvas.glyph(symbol, *self.places.pop(symbol), faint).alpha = _RESTING_ALPHA
        self._flash_face = art.symbol(_FACE, canvas.pixels(self._box)) if look.flashes_faces else None
        if self._flash_face:
            # So that it reaches the graphics card with the page, and not in its first flash.
            canvas.sprite(self._flash_face, 0, 0).visible = False
        if not self.grows:
            for symbol in self.places:
                self._cell(symbol)
        with canvas.moving():
            self._cells = {symbol: self._cell(symbol) for symbol in self.places}
        self._textures = {symbol: glyph.texture for symbol, (_tile, glyph) in self._cells.items()}
        self._lifted: set[str] = set()
        self._swellings: dict[str, float] = {}
        self._painted: dict[str, Paint | None] = dict.fromkeys(self.places, self._rest)
        self.scales = dict.fromkeys(self.places, _SCALES[1] if self.grows else 1.0)
        self.update({}, {}, 0)

    def symbol_at(self, point: tuple[float, float] | None) -> str | None:
        """The cell under this pixel of the window."""
        reach = self._canvas.pixels(self.side) / 2
        for symbol, (tile, _glyph) in self._cells.items():
            if point and np.abs(np.subtract(point, tile.position)).max() <= reach:
                return symbol
        return None

    def neighbour(self, symbol: str | None, right: int, down: int) -> str | None:
        """The nearest cell that way, or this one at the edge."""
        if symbol not in self.places:
            return next(iter(self.places), None)
        costs = {}
        for other, place in self.places.items():
            dx, dy = np.subtract(place, self.places[symbol])
            if (ahead := dx * right + dy * down) > 1:
                costs[other] = ahead + 1.5 * abs(dx * down + dy * right)
        return min(costs, key=costs.__getitem__, default=symbol)

    def beside(self, symbol: str, right: float, down: float) -> tuple[float, float]:
        """The place that lies these shares of a cell's side from its middle."""
        x, y = self.places[symbol]
        return x + right * self.side, y + down * self.side / self._canvas.stretch

    def lift(self, symbol: str) -> None:
        """Take a cell off the still page, so that its face can move."""
        self._lifted.add(symbol)

    def swell(self, symbol: str, factor: float) -> None:
        """Make a cell's face this many times as large, on the tile that it has."""
        if factor != self._swellings.get(symbol, 1):
            self._swellings[symbol] = factor
            self.lift(symbol)
            self.face_of(symbol).scale = factor

    def face_of(self, symbol: str) -> arcade.Sprite:
        """The sprite of a cell's symbol or picture."""
        return self._cells[symbol][1]

    def empty(self, symbol: str) -> None:
        """Leave a cell's tile bare, for whatever is then drawn on it."""
        self.lift(symbol)
        self.face_of(symbol).visible = False

    def place(self, face: art.Face, symbol: str) -> arcade.Sprite:
        """A new sprite on a cell, as large as the cell's own face at full size."""
        with self._canvas.moving():
            return self._canvas.glyph(face, *self.places[symbol], self._box, self._rest.symbol)

    def update(self, paints: Mapping[str, Paint], sizes: Mapping[str, float], elapsed_s: float) -> None:
        """Light the cells in `paints`, put the others at rest, and move each toward its size."""
        for symbol, (tile, glyph) in self._cells.items():
            paint = paints.get(symbol, self._rest if self.grows or symbol in self._lifted else None)
            if symbol in sizes:
                wanted = float(np.interp(sizes[symbol], range(3), _SCALES))
                step = _RESIZE_PER_S * elapsed_s
                self.scales[symbol] += min(max(wanted - self.scales[symbol], -step), step)
            if self.grows or paint != self._painted[symbol]:
                self._painted[symbol] = paint
                if paint:
                    self._paint(symbol, paint)
                scale = self.scales[symbol] if paint else _GONE
                tile.scale = scale
                glyph.scale = scale * self._swellings.get(symbol, 1)

    def _paint(self, symbol: str, paint: Paint) -> None:
        tile, glyph = self._cells[symbol]
        is_drawn = art.is_drawn(self._faces.get(symbol, symbol))
        if self._flash_face:
            glyph.texture = self._flash_face if paint is self.flash else self._textures[symbol]
            is_drawn |= paint is self.flash
        tile.color = paint.tile
        glyph.color = paint.picture if is_drawn else paint.symbol

    def _cell(self, symbol: str) -> tuple[arcade.Sprite, arcade.Sprite]:
        place = self.places[symbol]
        face = self._faces.get(symbol, symbol)
        rest = self._rest
        tile = self._canvas.sprite(self._tile, *place, rest.tile)
        glyph = self._canvas.glyph(face, *place, self._box)
        glyph.color = rest.picture if art.is_drawn(face) else rest.symbol
        return tile, glyph


class Marker:
    """A sprite that frames one cell, or none."""

    def __init__(self, board: BoardView, canvas: Canvas, sprite: arcade.Sprite) -> None:
        self._board = board
        self._canvas = canvas
        self._sprite = sprite

    def show(self, symbol: str | None, alpha: int = 255) -> None:
        """Move to this cell, or hide."""
        self._sprite.alpha = alpha
        self._sprite.scale = self._board.scales.get(symbol or "", _GONE)
        if symbol in self._board.places:
            self._sprite.position = self._canvas.at(*self._board.places[symbol])
