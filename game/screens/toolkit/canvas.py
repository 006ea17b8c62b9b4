"""Shapes, pictures and text on a 1280×720 canvas that is scaled to the window."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

import arcade
from arcade.types import Color

from .drawing import art
from .drawing import text as lettering
from .drawing.text import Anchor
from .drawing.theme import Ink
from .window import GameWindow

T = TypeVar("T")
WIDTH = 1280
HEIGHT = 720
CENTRE = WIDTH / 2
_PIXELS_A_POINT = 1.36
_SMALLEST_TYPE = 11
# On a narrow page, a line shrinks to this size before it wraps, and a paragraph to the next at most.
_READABLE = 17
_SMALLEST_IF_NARROW = 15
_LEADING = 1.42
_TWO_LINES = 0.8
_DIMMED = 0.7
# Smooth where a sprite shrinks. With smoothing both ways, Arcade shifts textures by half a pixel.
_SHARP = arcade.gl.LINEAR, arcade.gl.NEAREST


@dataclass
class Panel:
    """Pieced together from corners and strips, so that no size needs a texture of its own."""

    pieces: list[arcade.Sprite]

    def paint(self, colour: Color) -> None:
        for piece in self.pieces:
            piece.color = colour


class Canvas:
    """Positions are those of an item's centre, with y counting down from the top.

    What is added within `moving` may change from frame to frame. The rest is drawn once, beneath it.
    Nothing reaches the graphics card before the first `draw`, so any thread may fill a canvas until then.

    In one half of the screen the canvas is narrow. Widths, pictures and squares then shrink by its `stretch`,
    while heights and type keep their size, and text takes more lines. `scale` is for widths.
    """

    def __init__(self, window: GameWindow) -> None:
        self.window = window
        self.theme = window.theme
        self.size = window.get_framebuffer_size()
        framing = window.framing
        fit = min(self.size[0] / WIDTH, self.size[1] / HEIGHT)
        self.scale = framing.width * fit
        self.height_scale = framing.height * fit
        self._middle = self.size[0] * (0.5 + framing.right), self.size[1] * (0.5 + framing.up)
        self.background: Ink | Color = Ink.BACKGROUND
        self.calm = window.calm
        self.scenery: str | None = "meadow"
        self.scenery_opacity = 1.0
        # Such a page has its scenery in every theme, if dimmed.
        self.shows_place = False
        self.animations: list[Callable[[float], None]] = []
        self._still: arcade.SpriteList[arcade.Sprite] = arcade.SpriteList(lazy=True)
        self._moving: arcade.SpriteList[arcade.Sprite] = arcade.SpriteList(lazy=True)
        self._sprites = self._still
        self._kept = False

    @contextmanager
    def moving(self) -> Iterator[None]:
        before = self._sprites
        self._sprites = self._moving
        yield
        self._sprites = before

    @property
    def stretch(self) -> float:
        """By how much a width has to grow to look as it does on the whole screen."""
        return float(self.height_scale / self.scale)

    @property
    def is_narrow(self) -> bool:
        """Whether the page lies in one half of the screen."""
        return self.stretch > 1

    def either(self, wide: T, narrow: T) -> T:
        """The one of two measures that suits this page."""
        return narrow if self.is_narrow else wide

    @contextmanager
    def at_full_size(self) -> Iterator[None]:
        """Within this, nothing shrinks on a narrow page. It is for what fits in the page's middle half."""
        before = self.scale
        self.scale = self.height_scale
        yield
        self.scale = before

    def shift(self, screen_widths: float) -> None:
        """Move an empty page to the right."""
        self._middle = self._middle[0] + screen_widths * self.size[0], self._middle[1]

    def exactly_at(self, x: float, y: float) -> tuple[float, float]:
        middle_x, middle_y = self._middle
        return middle_x + (x - CENTRE) * self.scale, middle_y - (y - HEIGHT / 2) * self.height_scale

    def on_canvas(self, pixel: tuple[float, float]) -> tuple[float, float]:
        """The place on the canvas of one of the window's pixels."""
        x = CENTRE + (pixel[0] - self._middle[0]) / self.scale
        return x, HEIGHT / 2 - (pixel[1] - self._middle[1]) / self.height_scale

    def at(self, x: float, y: float) -> tuple[int, int]:
        x, y = self.exactly_at(x, y)
        return round(x), round(y)

    def pixels(self, length: float) -> int:
        """Even, so that a sprite's edges fall on whole pixels."""
        return max(2 * round(length * self.scale / 2), 2)

    def box_pixels(self, width: float, height: float) -> tuple[int, int]:
        """A box's size in pixels. A square stays one."""
        return self.pixels(width), self.pixels(height if height == width else height * self.stretch)

    def sprite(
        self, texture: arcade.Texture, x: float, y: float, ink: Ink | Color = Ink.UNTINTED
    ) -> arcade.Sprite:
        sprite = arcade.Sprite(texture)
        sprite.position = self.at(x, y)
        sprite.color = self.theme[ink]
        self._sprites.append(sprite)
        return sprite

    def block(self, x: float, y: float, width: float, height: float, ink: Ink | Color) -> arcade.Sprite:
        block = self.sprite(art.solid(), x, y, ink)
        block.size = self.box_pixels(width, height)
        return block

    def panel(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        ink: Ink | Color = Ink.PANEL,
        outline: float = 0,
        radius: float = 20,
    ) -> Panel:
        wide, high = self.box_pixels(width, height)
        round_ = min(self.box_pixels(width, radius)[1], wide // 2, high // 2)
        edge = max(round(outline * self.height_scale), 1) if outline else 0
        inner_x = wide / 2 - round_
        inner_y = high / 2 - round_
        strip = edge or round_
        parts = [] if edge else [(art.solid(), 0.0, 0.0, 2 * inner_x, 2 * inner_y, 0)]
        for side in (-1, 1):
            parts.append((art.solid(), 0, side * (high - strip) / 2, 2 * inner_x, strip, 0))
            parts.append((art.solid(), side * (wide - strip) / 2, 0, strip, 2 * inner_y, 0))
        for turn, (right, up) in enumerate(((-1, 1), (1, 1), (1, -1), (-1, -1))):
            offset = right * (inner_x + round_ / 2), up * (inner_y + round_ / 2)
            parts.append((art.corner(round_, edge), *offset, round_, round_, 90 * turn))
        pieces = []
        for texture, dx, dy, part_width, part_height, angle in parts:
            pieces.append(piece := self.sprite(texture, x, y, ink))
            piece.position = piece.center_x + dx, piece.center_y + dy
            piece.size = (part_width, part_height)
            piece.angle = angle
        if ink is Ink.PANEL and not outline:
            self.panel(x, y, width, height, Ink.RAISED, 1, radius)
        return Panel(pieces)

    def disc(
        self, x: float, y: float, diameter: float, ink: Ink | Color, outline: float = 0
    ) -> arcade.Sprite:
        side = self.pixels(diameter)
        return self.sprite(art.tile(side, side // 2, round(outline * self.scale)), x, y, ink)

    def emblem(
        self, name: str, x: float, y: float, side: float, ink: Ink | Color = Ink.UNTINTED
    ) -> arcade.Sprite:
        """In the calm look, a lantern stands wherever Wisp would."""
        name = "lantern_lit" if self.calm and name == "wisp" else name
        return self.sprite(art.drawing((f"emblems/{name}",), self.pixels(side)), x, y, ink)

    def glyph(
        self, face: art.Face, x: float, y: float, box: float, ink: Ink | Color = Ink.TEXT
    ) -> arcade.Sprite:
        """A picture keeps its own colours."""
        texture = art.symbol(face, self.pixels(box), self.calm)
        return self.sprite(texture, x, y, Ink.UNTINTED if art.is_drawn(face) else ink)

    def shadow(
        self, picture: str, x: float, y: float, box: float, ink: Ink | Color = Ink.HINT
    ) -> arcade.Sprite:
        return self.sprite(art.shadow(art.path_of(picture), self.pixels(0.82 * box)), x, y, ink)

    def text(
        self,
        text: str,
        x: float,
        y: float,
        size: float = 18,
        ink: Ink | Color = Ink.TEXT,
        *,
        bold: bool = False,
        anchor: Anchor = "center",
        max_width: float = WIDTH - 80,
        wraps: bool = True,
    ) -> arcade.Sprite:
        """One line, made to be no wider than `max_width`. On a narrow page it may wrap."""
        pixels = self._type_size(size)
        width = max_width * self.scale
        lines = [text]
        if self.is_narrow and wraps:
            lines, pixels = lettering.reflowed(text, pixels, self._type_size(_READABLE), bold, width)
        longest = max(lines, key=lambda line: lettering.width_of(line, pixels, bold))
        fitted, pixels = lettering.shrunk(longest, pixels, bold, width)
        texture = art.line(
            "\n".join(fitted if line == longest else line for line in lines), pixels, bold, anchor
        )
        sprite = self.sprite(texture, x, y, ink)
        sprite.center_x += {"left": 1, "center": 0, "right": -1}[anchor] * sprite.width / 2
        return sprite

    def label(
        self,
        text: str,
        x: float,
        y: float,
        width: float,
        size: float,
        ink: Ink = Ink.TEXT,
        bold: bool = False,
    ) -> list[arcade.Sprite]:
        """One line, or two smaller ones where one would have to shrink by more than they do."""
        lines = [text]
        if self.needs_two_lines(text, width, size, bold):
            size *= _TWO_LINES
            lines = lettering.halves(text)
        step = 1.15 * size * _PIXELS_A_POINT
        return [
            self.text(line, x, y + step * (row - (len(lines) - 1) / 2), size, ink, bold=bold, max_width=width)
            for row, line in enumerate(lines)
        ]

    def needs_two_lines(self, text: str, width: float, size: float, bold: bool = False) -> bool:
        wide = lettering.width_of(text, self._type_size(size), bold)
        return " " in text and not self.is_narrow and _TWO_LINES * wide > width * self.scale

    def width_of(self, text: str, size: float) -> float:
        return float(lettering.width_of(text, self._type_size(size), False) / self.scale)

    def paragraph(
        self,
        text: str,
        x: float,
        y: float,
        width: float,
        height: float,
        size: float = 18,
        ink: Ink = Ink.TEXT,
        anchor: Anchor = "center",
    ) -> None:
        """In the middle of this box, in smaller type if it would overflow."""
        lines, size, step = self.fitting_lines(text, width, height, size)
        x += {"left": -1, "center": 0, "right": 1}[anchor] * width / 2
        for row, line in enumerate(lines):
            line_y = y + step * (row - (len(lines) - 1) / 2)
            self.text(line, x, line_y, size, ink, anchor=anchor, max_width=width + 1)

    def fitting_lines(
        self, text: str, width: float, height: float, size: float
    ) -> tuple[list[str], float, float]:
        """A paragraph's lines, the size of type in which they fit this box, and the step between them."""
        while True:
            lines = lettering.wrapped(text, self._type_size(size), width * self.scale)
            step = size * _PIXELS_A_POINT * self.either(_LEADING, lettering.TIGHT_LEADING)
            if len(lines) * step <= height or size <= self.either(9, _SMALLEST_IF_NARROW):
                return lines, size, step
            size -= 1

    def heading(self, text: str, y: float = 110, ink: Ink = Ink.TEXT) -> None:
        self.text(text, CENTRE, y, 36, ink, bold=True, max_width=self.either(920, 990))

    def draw(self) -> None:
        if not self._kept:
            self._kept = True
            self._still.initialize()
            self._moving.initialize()
            self.window.use_pixels()
            self.window.layers.keep_still(self.size, self._draw_still)
        self.window.layers.show_still()
        self._moving.draw(filter=_SHARP)

    def discard(self) -> None:
        """Let go of the sprites, which refer to their lists and would hold their textures until a collection.

        The window holds those for one more page, which is likely to want the same.
        """
        self.window.last_textures = [sprite.texture for sprite in (*self._still, *self._moving)]
        self.animations.clear()
        for sprites in (self._still, self._moving):
            # Unlike `clear`, this makes no new buffers on the graphics card.
            while sprites:
                sprites.pop()

    def _draw_still(self) -> None:
        self.window.ctx.fbo.clear(color=self.theme[self.background])
        if self.scenery and (self.theme.has_scenery or self.shows_place):
            opacity = self.scenery_opacity * (1 if self.theme.has_scenery else _DIMMED)
            self.window.layers.scenery(self.scenery, self.size[0] / self.size[1], opacity)
        self._still.draw(filter=_SHARP)

    def _type_size(self, size: float) -> int:
        smallest = round(_SMALLEST_TYPE * max(self.window.framing.height, 0.75))
        return max(round(size * _PIXELS_A_POINT * self.height_scale), smallest)
