"""Live EEG traces, which are drawn anew in each frame."""

from dataclasses import dataclass

import arcade
import numpy as np
from numpy.typing import NDArray

from .canvas import Canvas
from .drawing.theme import Ink


@dataclass(frozen=True)
class TraceRows:
    """Rows on the canvas, the first at `top` and each a `step` below the last. A row spans ±`range_uv`."""

    left: float
    right: float
    top: float
    step: float
    range_uv: float

    def y_of(self, row: int) -> float:
        return self.top + self.step * row

    def draw(self, canvas: Canvas, row: int, trace_uv: NDArray[np.number], length: int, ink: Ink) -> None:
        """`length` samples fill the row, and a shorter trace ends at its right."""
        if len(trace_uv) < 2:
            return
        left, middle = canvas.exactly_at(self.left, self.y_of(row))
        right = canvas.exactly_at(self.right, 0)[0]
        xs = np.linspace(left, right, length)[-len(trace_uv) :]
        heights = np.clip(trace_uv / self.range_uv, -1, 1) * canvas.height_scale * (self.step / 2 - 1)
        points = zip(xs.tolist(), (middle + heights).tolist(), strict=True)
        arcade.draw_line_strip(list(points), canvas.theme[ink])
