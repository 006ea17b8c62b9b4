"""Smooth shapes on a square of 100 units, with y counting down."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter
from scipy.interpolate import CubicSpline

Floats = NDArray[np.float64]
INK, WHITE, CREAM, BLUSH = "#2a2140", "#ffffff", "#fff3dc", "#ff9fae"
CLEAR = "#00000000"
_SIDE, _FINER = 512, 3
_UNIT = _SIDE * _FINER / 100


def spline(points: Floats, closed: bool) -> Floats:
    points = np.vstack([points, points[:1]]) if closed else points
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T) ** 0.5)]
    curve = CubicSpline(along, points, bc_type="periodic" if closed else "not-a-knot")
    return np.asarray(curve(np.linspace(0, along[-1], 300)))


def star_points(x: float, y: float, outer: float, inner: float, tips: int = 5) -> list[float]:
    turns = np.arange(2 * tips) * np.pi / tips
    radii = np.resize([outer, inner], 2 * tips)
    return list(np.c_[x + radii * np.sin(turns), y - radii * np.cos(turns)].ravel())


class Pen:
    """Points are given as x, y, x, y and so on.

    The `mood` "asleep" shuts every eye, and "calm" leaves out the faces of things. Neither has rosy cheeks.
    """

    def __init__(self, mood: str = "") -> None:
        self.mood = mood
        self.has_mood = False
        self._image = Image.new("RGBA", (_SIDE * _FINER,) * 2)
        self._mirrored = False
        self.shaded = True

    @contextmanager
    def both_sides(self) -> Iterator[None]:
        self._mirrored = True
        yield
        self._mirrored = False

    def oval(self, colour: str, x: float, y: float, rx: float, ry: float = 0, tilt: float = 0) -> None:
        turns = np.linspace(0, 2 * np.pi, 200)
        edge = (rx * np.cos(turns) + 1j * (ry or rx) * np.sin(turns)) * np.exp(1j * np.radians(tilt))
        self._paint(colour, np.c_[x + edge.real, y + edge.imag], True, 0)

    def blob(self, colour: str, *points: float) -> None:
        self._paint(colour, spline(np.reshape(points, (-1, 2)), closed=True), True, 0)

    def shape(self, colour: str, rounding: float, *points: float) -> None:
        self._paint(colour, np.reshape([*points, *points[:2]], (-1, 2)), True, 2 * rounding)

    def curve(self, colour: str, width: float, *points: float) -> None:
        self._paint(colour, spline(np.reshape(points, (-1, 2)), closed=False), False, width)

    def line(self, colour: str, width: float, *points: float) -> None:
        self._paint(colour, np.reshape(points, (-1, 2)), False, width)

    def ring(self, colour: str, width: float, x: float, y: float, radius: float) -> None:
        turns = np.linspace(0, 2 * np.pi, 200)
        self._paint(colour, np.c_[x + radius * np.cos(turns), y + radius * np.sin(turns)], False, width)

    def box(
        self, colour: str, left: float, top: float, right: float, bottom: float, rounding: float = 1
    ) -> None:
        self.shape(colour, rounding, left, top, right, top, right, bottom, left, bottom)

    def rays(
        self, colour: str, count: int, x: float, y: float, reach: float, long: float, wide: float
    ) -> None:
        """Ovals in a circle, as petals are."""
        for turn in np.arange(count) * 2 * np.pi / count - np.pi / 2:
            self.oval(
                colour, x + reach * np.cos(turn), y + reach * np.sin(turn), long, wide, np.degrees(turn)
            )

    def eye(self, x: float, y: float, size: float = 4.4) -> None:
        if self.mood == "asleep":
            self.has_mood = True
            self.curve(INK, max(size / 2.4, 1.5), x - 1.2 * size, y, x, y + 0.8 * size, x + 1.2 * size, y)
            return
        self.oval(INK, x, y, size, size * 1.15)
        self.oval(WHITE, x + size * 0.3, y - size * 0.4, size * 0.36)

    def smile(self, x: float, y: float, half: float) -> None:
        self.curve(INK, 1.9, x - half, y, x, y + half * 0.55, x + half, y)

    def face(self, y: float, apart: float, size: float = 4.4, x: float = 50) -> None:
        self.has_mood |= self.mood == "calm"
        for side in (-1, 1):
            if not self.mood:
                self.oval(BLUSH, x + side * (apart + size * 1.3), y + size * 1.9, size * 1.05, size * 0.7)
            self.eye(x + side * apart, y, size)
        self.smile(x, y + size * 1.5, size * 1.1)

    def toy_face(self, y: float, apart: float, size: float = 4.4, x: float = 50) -> None:
        """The face of something that has none in life."""
        if self.mood == "calm":
            self.has_mood = True
        else:
            self.face(y, apart, size, x)

    def glow(self, colour: str, x: float, y: float, radius: float) -> None:
        ys, xs = np.mgrid[: self._image.height, : self._image.width] / _UNIT
        halo = Image.new("RGBA", self._image.size, colour)
        strength = np.clip(1 - np.hypot(xs - x, ys - y) / radius, 0, 1) ** 1.6
        halo.putalpha(Image.fromarray(np.uint8(255 * strength)))
        self._image.alpha_composite(halo)

    def finish(self) -> Image.Image:
        """Lit from above. Clear pixels take their neighbours' colour, so that scaling leaves no dark rim."""
        image = self._image.resize((_SIDE, _SIDE), Image.Resampling.LANCZOS)
        pixels = np.asarray(image, float)
        spread = image.convert("RGBa").filter(ImageFilter.BoxBlur(4)).convert("RGBA")
        colours = np.where(pixels[..., 3:] > 0, pixels[..., :3], np.asarray(spread)[..., :3])
        if self.shaded:
            colours = colours * (1 - np.linspace(0, 1, _SIDE)[:, None, None] ** 2 * [0.16, 0.18, 0.08])
        return Image.fromarray(np.uint8(np.dstack([colours, pixels[..., 3]])))

    def _paint(self, colour: str, points: Floats, filled: bool, width: float) -> None:
        draw = ImageDraw.Draw(self._image)
        for side in [points, points * [-1, 1] + [100, 0]][: 1 + self._mirrored]:
            path: Sequence[tuple[float, float]] = [(x, y) for x, y in side * _UNIT]
            if filled:
                draw.polygon(path, colour)
            if width:
                draw.line(path, colour, round(width * _UNIT))
                for point in path:
                    draw.circle(point, width * _UNIT / 2 - 0.5, colour)


def drawings(module: ModuleType, moods: Sequence[str] = ()) -> Iterator[tuple[str, Image.Image]]:
    """Each public function of the module draws the picture of its name, and one for each mood that shows."""
    for name, draw in vars(module).items():
        if getattr(draw, "__module__", "") == module.__name__ and not name.startswith("_"):
            for mood in ("", *moods):
                draw(pen := Pen(mood))
                if pen.has_mood or not mood:
                    yield f"{name}-{mood}" if mood else name, pen.finish()
