"""A page of text, panels and buttons, laid out on a 1280×720 canvas that is scaled to the window."""

from collections.abc import Callable
from dataclasses import dataclass

import arcade
from arcade.types import Color
from pyglet.graphics import Batch

from . import theme

WIDTH, HEIGHT = 1280, 720
CENTRE = WIDTH / 2
Action = Callable[[], None]


def next_page(first: int, at_once: int, count: int) -> int:
    """Where a list's next page starts. The first follows the last."""
    return first + at_once if first + at_once < count else 0


@dataclass
class Button:
    panel: arcade.Sprite
    label: arcade.Text
    detail: arcade.Text | None
    action: Action

    def highlight(self, on: bool) -> None:
        self.panel.color = theme.ACCENT if on else theme.RAISED
        self.label.color = theme.BACKGROUND if on else theme.TEXT
        if self.detail:
            self.detail.color = theme.BACKGROUND if on else theme.MUTED


@dataclass
class Field:
    """Takes the focus like a button, and shows it by its outline."""

    panel: arcade.Sprite
    action: Action

    def highlight(self, on: bool) -> None:
        self.panel.color = theme.ACCENT if on else theme.RAISED


class Page:
    """Positions are those of an item's centre, with y counting down from the top."""

    def __init__(self, window: arcade.Window) -> None:
        self.scale = min(window.width / WIDTH, window.height / HEIGHT)
        self._left = (window.width - WIDTH * self.scale) / 2
        self._top = (window.height + HEIGHT * self.scale) / 2
        self._sprites: arcade.SpriteList[arcade.Sprite] = arcade.SpriteList()
        self._batch = Batch()
        self._texts: list[arcade.Text] = []
        self.buttons: list[Button | Field] = []
        self.focus = 0

    def at(self, x: float, y: float) -> tuple[int, int]:
        return round(self._left + x * self.scale), round(self._top - y * self.scale)

    def pixels(self, length: float) -> int:
        """Even, so that a sprite's edges fall on whole pixels."""
        return max(2 * round(length * self.scale / 2), 2)

    def sprite(
        self, texture: arcade.Texture, x: float, y: float, colour: Color = arcade.color.WHITE
    ) -> arcade.Sprite:
        sprite = arcade.Sprite(texture)
        sprite.position, sprite.color = self.at(x, y), colour
        self._sprites.append(sprite)
        return sprite

    def panel(
        self, x: float, y: float, width: float, height: float, colour: Color = theme.PANEL, outline: float = 0
    ) -> arcade.Sprite:
        radius = self.pixels(min(14, min(width, height) / 4))
        edge = self.pixels(outline) if outline else 0
        return self.sprite(theme.rounded(self.pixels(width), self.pixels(height), radius, edge), x, y, colour)

    def disc(self, x: float, y: float, diameter: float, colour: Color) -> None:
        size = self.pixels(diameter)
        self.sprite(theme.rounded(size, size, size // 2), x, y, colour)

    def glyph(self, symbol: str, x: float, y: float, box: float, colour: Color = theme.TEXT) -> arcade.Sprite:
        return self.sprite(theme.glyph(symbol, self.pixels(box)), x, y, colour)

    def text(
        self,
        text: str,
        x: float,
        y: float,
        size: float = 18,
        colour: Color = theme.TEXT,
        *,
        bold: bool = False,
        anchor: str = "center",
        fit: float = WIDTH - 80,
    ) -> arcade.Text:
        """One line, in smaller type if it would be wider than `fit`."""
        label = arcade.Text(
            text,
            *self.at(x, y),
            colour,
            size * self.scale,
            font_name=theme.FONT,
            bold=bold,
            anchor_x=anchor,
            anchor_y="center",
            batch=self._batch,
        )
        if label.content_width > fit * self.scale:
            label.font_size = size * self.scale * 0.96 * fit * self.scale / label.content_width
        self._texts.append(label)
        return label

    def paragraph(
        self,
        text: str,
        top: float,
        size: float = 18,
        colour: Color = theme.TEXT,
        align: str = "center",
        width: float = 880,
    ) -> None:
        self._wrapped(text, (CENTRE, top), width, size, colour, align, "top")

    def note(self, text: str, left: float, y: float, width: float) -> None:
        self._wrapped(text, (left + width / 2, y), width, 13, theme.MUTED, "left", "center")

    def _wrapped(
        self,
        text: str,
        at: tuple[float, float],
        width: float,
        size: float,
        colour: Color,
        align: str,
        anchor_y: str,
    ) -> None:
        label = arcade.Text(
            text,
            *self.at(*at),
            colour,
            size * self.scale,
            width=self.pixels(width),
            align=align,
            font_name=theme.FONT,
            anchor_x="center",
            anchor_y=anchor_y,
            multiline=True,
            batch=self._batch,
        )
        self._texts.append(label)

    def heading(self, text: str, y: float = 110, colour: Color = theme.TEXT) -> None:
        self.text(text, CENTRE, y, 36, colour, bold=True)

    def button(
        self, label: str, x: float, y: float, action: Action, width: float = 260, detail: str = ""
    ) -> None:
        panel = self.panel(x, y, width, 72 if detail else 54)
        main = self.text(label, x, y - 13 if detail else y, 18, bold=True, fit=width - 24)
        small = self.text(detail, x, y + 16, 13, fit=width - 24) if detail else None
        self.buttons.append(Button(panel, main, small, action))
        self.buttons[-1].highlight(len(self.buttons) == 1)

    def field(self, text: str, hint: str, x: float, y: float, width: float, action: Action) -> None:
        self.panel(x, y, width, 46)
        self.buttons.append(Field(self.panel(x, y, width, 46, outline=2), action))
        self.buttons[-1].highlight(len(self.buttons) == 1)
        self.text(text, x - width / 2 + 14, y, 15, anchor="left", fit=width - 28)
        self.text(hint, x - width / 2 + 22, y, 15, theme.HINT, anchor="left", fit=width - 36)

    def button_row(self, actions: dict[str, Action], y: float = 640, width: float = 260) -> None:
        for place, (label, action) in enumerate(actions.items()):
            self.button(label, CENTRE + (place - (len(actions) - 1) / 2) * (width + 20), y, action, width)

    def focus_on(self, index: int) -> None:
        if self.buttons:
            self.buttons[self.focus].highlight(False)
            self.focus = index % len(self.buttons)
            self.buttons[self.focus].highlight(True)

    def button_at(self, x: float, y: float) -> int | None:
        hits = (place for place, button in enumerate(self.buttons) if button.panel.rect.point_in_rect((x, y)))
        return next(hits, None)

    def badge(self, origin: str) -> None:
        """Says so wherever the EEG is not a person's, live."""
        if origin != "headset":
            self.panel(WIDTH - 100, 36, 152, 32, theme.AMBER)
            label = "SIMULATED" if origin == "simulation" else "RECORDING"
            self.text(label, WIDTH - 100, 36, 13, theme.BACKGROUND, bold=True)

    def draw(self) -> None:
        self._sprites.draw()
        self._batch.draw()

    def discard(self) -> None:
        for text in self._texts:
            text.label.delete()
