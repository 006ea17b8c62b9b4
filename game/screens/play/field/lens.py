"""The lens, in which a turn in the spot is played."""

import math
from collections.abc import Mapping

from ....session.timeline.scenes import Playing
from ...toolkit.canvas import CENTRE, Canvas
from ...toolkit.drawing.theme import Ink

MIDDLE = (CENTRE, 360)
RING_DIAMETER = 340
_DIAMETER = 440
_PICTURE_BOX = 230
_REMINDER_BOX = 64
_REMINDER_Y = MIDDLE[1] + 212


class Lens:
    """A dark disc over the board. It shows the pick's picture, and then every cell's picture in turn.

    Each picture stays until the next, so a turn changes the spot only once for each. A small copy of the
    pick's stands at the rim.
    """

    def __init__(self, canvas: Canvas, pictures: Mapping[str, str], pick: str) -> None:
        self._canvas = canvas
        canvas.disc(*MIDDLE, _DIAMETER, Ink.BACKGROUND)
        canvas.disc(*MIDDLE, _DIAMETER, Ink.RAISED, outline=4)
        canvas.disc(CENTRE, _REMINDER_Y, _REMINDER_BOX + 8, Ink.RAISED)
        canvas.glyph(pictures[pick], CENTRE, _REMINDER_Y, _REMINDER_BOX)
        with canvas.moving():
            self._pictures = {
                cell: canvas.glyph(picture, *MIDDLE, _PICTURE_BOX) for cell, picture in pictures.items()
            }
        self._pick = pick
        self._has_flashed = False
        self._show(pick)

    def holds(self, pixel: tuple[float, float] | None) -> bool:
        """Whether this pixel of the window is in the lens."""
        return bool(pixel and math.dist(self._canvas.on_canvas(pixel), MIDDLE) <= _DIAMETER / 2)

    def update(self, scene: Playing) -> None:
        """Show the cue's picture, or the one whose turn it is."""
        if scene.phase == "cue":
            self._has_flashed = False
            self._show(self._pick)
        elif scene.lit:
            self._has_flashed = True
            self._show(scene.lit[0])
        elif not self._has_flashed:
            self._show(None)

    def _show(self, shown: str | None) -> None:
        for cell, sprite in self._pictures.items():
            if sprite.visible != (cell == shown):
                sprite.visible = cell == shown
