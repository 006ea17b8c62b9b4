"""The lens, in which a turn in the spot is played."""

import math

from ...rules.flashing.spot import SpotPictures
from ...session.timeline.scenes import Playing
from ..toolkit.canvas import CENTRE, Canvas
from ..toolkit.drawing.art import Face
from ..toolkit.drawing.theme import Ink

MIDDLE = (CENTRE, 360)
RING_DIAMETER = 340
PICTURE_BOX = 230
_DIAMETER = 440
_BOX_OF_TWO = 150
_REMINDER_BOX = 64
_REMINDER_Y = MIDDLE[1] + 212


def face_of(picture: str) -> Face:
    """The face of one of the spot's pictures, which is a symbol or a boat's name."""
    sail, _dash, mark = picture.partition("-")
    return (f"pieces/sail_{sail}", f"pieces/mark_{mark}") if mark else picture


def draw_glass(canvas: Canvas) -> None:
    """Draw the empty lens."""
    with canvas.at_full_size():
        canvas.disc(*MIDDLE, _DIAMETER, Ink.BACKGROUND)
        canvas.disc(*MIDDLE, _DIAMETER, Ink.RAISED, outline=4)


class Lens:
    """A dark disc over the board. It shows the pick's pictures, and then every cell's in turn.

    Each picture stays until the next, so a turn changes the spot only once for each. Small copies of the
    pick's stand at the rim.
    """

    def __init__(self, canvas: Canvas, pictures: SpotPictures, pick: str) -> None:
        self._canvas = canvas
        draw_glass(canvas)
        with canvas.at_full_size():
            self._draw_pictures(pictures, pictures[pick])
        self._sizes = {
            sprite: (sprite.width, sprite.height) for sprite in (*self._cue, *self._pictures.values())
        }
        self._show(True, None)

    def _draw_pictures(self, pictures: SpotPictures, wanted: tuple[str, ...]) -> None:
        canvas = self._canvas
        offsets = [place - (len(wanted) - 1) / 2 for place in range(len(wanted))]
        for offset, picture in zip(offsets, wanted, strict=True):
            x = CENTRE + offset * (_REMINDER_BOX + 12)
            canvas.disc(x, _REMINDER_Y, _REMINDER_BOX + 8, Ink.RAISED)
            canvas.glyph(face_of(picture), x, _REMINDER_Y, _REMINDER_BOX)
        box = PICTURE_BOX if len(wanted) == 1 else _BOX_OF_TWO
        with canvas.moving():
            self._cue = [
                canvas.glyph(face_of(picture), CENTRE + 0.9 * box * offset, MIDDLE[1], box)
                for offset, picture in zip(offsets, wanted, strict=True)
            ]
            self._pictures = {
                picture: canvas.glyph(face_of(picture), *MIDDLE, PICTURE_BOX)
                for shown in pictures.values()
                for picture in shown
            }

    def holds(self, pixel: tuple[float, float] | None) -> bool:
        """Whether this pixel of the window is in the lens."""
        with self._canvas.at_full_size():
            return bool(pixel and math.dist(self._canvas.on_canvas(pixel), MIDDLE) <= _DIAMETER / 2)

    def update(self, scene: Playing) -> None:
        """Show the cue's pictures, or the one whose turn it is."""
        is_cue = scene.phase == "cue"
        self._show(is_cue, None if is_cue else scene.picture)

    def _show(self, is_cue: bool, shown: str | None) -> None:
        states = [(sprite, is_cue) for sprite in self._cue]
        states += [(sprite, picture == shown) for picture, sprite in self._pictures.items()]
        for sprite, is_visible in states:
            if sprite.visible != is_visible:
                sprite.visible = is_visible
                # A hidden sprite's pixels are still worked on, which is slow without a graphics card.
                sprite.size = self._sizes[sprite] if is_visible else (0, 0)
