"""The ring that shows a turn's charge."""

import math

from arcade.types import Color

from ...toolkit.canvas import Canvas
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import Point

# They are equally bright, so filling the ring evokes no response, and colour-blind players tell them apart.
FILLED = Color(240, 128, 0)
EMPTY = Color(132, 159, 205)
# The band is made of overlapping dots.
_DOTS = 72
_GLIDE_S = 0.6
_FADE_S = 0.4


class RingView:
    """A ring that fills clockwise from its top, behind a white bead. It has `shown` this share."""

    def __init__(self, canvas: Canvas, middle: Point, diameter: float, share: float, is_cased: bool) -> None:
        """One that `is_cased` has a dark edge, and so looks the same over a lit cell."""
        self._canvas = canvas
        self._middle = middle
        width = max(0.075 * diameter, 11)
        self._radius = (diameter - width) / 2
        with canvas.moving():
            casing = [canvas.disc(*middle, diameter + 6, Ink.BACKGROUND, width + 6)] if is_cased else []
            self._dots = [canvas.disc(*middle, width, EMPTY) for _dot in range(_DOTS)]
            self._bead = canvas.disc(*middle, 1.4 * width, Ink.UNTINTED)
        for number, dot in enumerate(self._dots):
            dot.position = self._pixel(number / _DOTS)
        self._sprites = [*casing, *self._dots, self._bead]
        self._from = self._to = share
        self._changed_s = 0.0
        self._ended_s: float | None = None
        self._filled = 0
        self._draw(share)

    def glide_to(self, share: float, now_s: float) -> None:
        """Draw one frame of the way to this share."""
        if share != self._to:
            self._from = self.shown
            self._to = share
            self._changed_s = now_s
        along = min((now_s - self._changed_s) / _GLIDE_S, 1)
        if self.shown != share:
            eased = (1 - math.cos(math.pi * along)) / 2
            self._draw(share if along == 1 else self._from + eased * (share - self._from))

    def fade(self, share: float, now_s: float) -> None:
        """Show where the turn has ended, and make way for its result."""
        if self._ended_s is None:
            self._ended_s = now_s
            self._draw(share)
        alpha = round(255 * max(1 - (now_s - self._ended_s) / _FADE_S, 0))
        if alpha != self._bead.alpha:
            for sprite in self._sprites:
                sprite.alpha = alpha

    def _draw(self, share: float) -> None:
        self.shown = share
        filled = round(share * _DOTS)
        for dot in self._dots[min(filled, self._filled) : max(filled, self._filled)]:
            dot.color = FILLED if filled > self._filled else EMPTY
        self._filled = filled
        self._bead.position = self._pixel(share)

    def _pixel(self, share: float) -> tuple[float, float]:
        x, y = self._middle
        angle = math.tau * share
        up = self._radius * math.cos(angle) / self._canvas.stretch
        return self._canvas.exactly_at(x + self._radius * math.sin(angle), y - up)
