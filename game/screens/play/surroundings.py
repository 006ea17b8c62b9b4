"""What every board has around it: its title, its distractors, and the photodiode's patch."""

import math

import arcade
from arcade.types import Color

from ...session.scenes import Look, Playing
from ...wording import level_name
from ..toolkit.canvas import CENTRE, Canvas
from ..toolkit.page import Action, Page
from ..toolkit.theme import Ink

MIDDLE_Y = 396
_PATCH = 56
_FACING_LEFT = "🐟🐳🐢🐌🐝"


class Patch:
    """A square for a photodiode, level with the board's middle so that both are scanned out together."""

    def __init__(self, canvas: Canvas) -> None:
        with canvas.moving():
            self._square = canvas.block(0, MIDDLE_Y, _PATCH, _PATCH, arcade.color.BLACK)
        self._square.center_x = self._square.width / 2

    def show(self, lit: bool) -> None:
        self._square.color = arcade.color.WHITE if lit else arcade.color.BLACK


class Surroundings:
    """They are made after the board, which is this wide."""

    def __init__(self, page: Page, look: Look, board_width: float, pause: Action) -> None:
        self._page = page
        self._reach = (CENTRE - board_width / 2 - 100) / 2
        page.scenery_opacity = 0.6
        if look.colours.background:
            page.scenery = None
            page.background = Color.from_hex_string(look.colours.background)
        page.text(level_name(look.title), 24, 30, 17, bold=True, anchor="left", max_width=270)
        page.text(look.detail, 24, 58, 14, Ink.MUTED, anchor="left", max_width=290)
        page.pause_button(pause)
        with page.moving():
            self._distractors = [page.glyph(picture, 0, 0, 84) for picture in look.distractors]
        self._patch = Patch(page) if page.window.patch else None

    def update(self, scene: Playing, shown_s: float) -> None:
        """Each distractor wanders beside the board, so that none ever hides a cell."""
        look = scene.look
        for number, sprite in enumerate(self._distractors):
            turn = look.distractor_speed * shown_s * (0.3 + 0.015 * number) + 2.4 * number
            x = 50 + self._reach * (1 + math.sin(1.37 * turn))
            sprite.position = self._page.exactly_at(
                2 * CENTRE - x if number % 2 == 0 else x, 370 + 240 * math.sin(turn)
            )
            sprite.angle = 10 * math.cos(1.37 * turn)
            if look.distractors[number] in _FACING_LEFT:
                sprite.scale_x = math.tanh(6 * math.cos(1.37 * turn)) * (-1) ** number or 1e-3
        if self._patch:
            self._patch.show(bool(scene.lit) or scene.unseen_flash)
