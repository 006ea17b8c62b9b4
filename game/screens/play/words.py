"""A word's symbols in a row, with what was decoded under them."""

from collections.abc import Sequence

import arcade

from ...rules.flashing.board import Verdict
from ...session.timeline.scenes import Mark
from ..toolkit.canvas import Canvas
from ..toolkit.drawing.theme import VERDICTS, Ink

_LONGEST_WORD = 24


def draw_mark(canvas: Canvas, mark: Mark, x: float, y: float, box: float) -> list[arcade.Sprite]:
    """Draw a decoded symbol on a disc. Its verdict has a sign as well as a colour."""
    if not mark.symbol:
        return []
    sprites = [
        canvas.disc(x, y, box * 0.92, VERDICTS[mark.verdict]),
        canvas.glyph(mark.symbol, x, y, box * 0.8),
    ]
    return sprites + draw_sign(
        canvas, mark.verdict, x + 0.33 * box, y + 0.3 * box / canvas.stretch, 0.4 * box
    )


def draw_sign(
    canvas: Canvas, verdict: Verdict | None, x: float, y: float, side: float
) -> list[arcade.Sprite]:
    """Draw a verdict's sign, if there is a verdict."""
    if not verdict:
        return []
    return [canvas.disc(x, y, side, Ink.TEXT), canvas.emblem(verdict, x, y, 0.8 * side, Ink.BACKGROUND)]


def draw_word(
    canvas: Canvas,
    targets: Sequence[str],
    marks: Sequence[Mark],
    x: float,
    y: float,
    box: float,
    span: float,
    current: int | None = None,
) -> tuple[dict[int, float], float]:
    """Draw the targets in a row, and under them what was decoded. Returns each one's x, and the box."""
    first = max(min(len(marks) - _LONGEST_WORD // 2, len(targets) - _LONGEST_WORD), 0)
    shown = range(first, min(len(targets), first + _LONGEST_WORD))
    box = min(box * canvas.stretch, span / max(len(shown), 1))
    height = box / canvas.stretch
    xs = {place: x + (place - first - (len(shown) - 1) / 2) * box for place in shown}
    for place, at in xs.items():
        canvas.glyph(targets[place], at, y, box, Ink.TEXT if current in (place, None) else Ink.MUTED)
        if place == current:
            canvas.panel(at, y + height * 0.5, box * 0.7, 4, Ink.ACCENT)
        if place < len(marks):
            draw_mark(canvas, marks[place], at, y + height, box)
    return xs, box
