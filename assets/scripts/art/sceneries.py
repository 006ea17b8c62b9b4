"""The four isles at night. They are dark and calm in the middle, where the board stands."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageColor, ImageDraw

from .pen import Floats, spline

WIDTH, HEIGHT = 1920, 1080
_YS, _XS = np.mgrid[:HEIGHT, :WIDTH]
Points = list[tuple[float, float]]


class Night:
    def __init__(self, seed: int, *sky: str) -> None:
        self.rng: Generator = np.random.default_rng(seed)
        self._pixels = _fade(0, HEIGHT, *sky)

    def fill(self, shapes: list[Points], *colours: str, opacity: float = 1) -> None:
        """The colours run from the shapes' top to their bottom."""
        mask = Image.new("L", (2 * WIDTH, 2 * HEIGHT))
        for shape in shapes:
            ImageDraw.Draw(mask).polygon([(2 * x, 2 * y) for x, y in shape], 255)
        heights = [y for shape in shapes for _, y in shape]
        cover = np.asarray(mask.reduce(2))[..., None] / 255 * opacity
        self._pixels += cover * (_fade(min(heights), max(heights), *colours) - self._pixels)

    def light(self, colour: str, strength: Floats) -> None:
        self._pixels += strength[..., None] * np.array(ImageColor.getrgb(colour))

    def glow(self, colour: str, x: float, y: float, radius: float, strength: float) -> None:
        near = np.s_[max(int(y - 3 * radius), 0) : int(y + 3 * radius) + 1]
        spot = strength * np.exp(-((_XS[near] - x) ** 2 + (_YS[near] - y) ** 2) / radius**2)
        self._pixels[near] += spot[..., None] * np.array(ImageColor.getrgb(colour))

    def specks(self, colour: str, count: int, top: float, bottom: float, halo: float = 0) -> None:
        for x, y, size in self.rng.uniform((0, top, 1), (WIDTH, bottom, 2.6), (count, 3)):
            self.glow(colour, x, y, size, size / 3.5)
            if halo:
                self.glow(colour, x, y, halo * size, 0.16)

    def ridge(self, y: float, roughness: float, bumps: int, smooth: bool = True, dip: float = 0) -> Floats:
        xs = np.linspace(-60, WIDTH + 60, bumps) + self.rng.uniform(-40, 40, bumps)
        swing = np.resize([1, -1], bumps) * self.rng.uniform(0.2, 1, bumps)
        points = np.c_[xs, y + roughness * swing - dip * (2 * xs / WIDTH - 1) ** 2]
        return spline(points, closed=False) if smooth else points

    def land(self, ridge: Floats, *colours: str, edge: float = HEIGHT) -> None:
        self.fill([[*map(tuple, ridge), (WIDTH + 99, edge), (-99, edge)]], *colours)

    def at_the_sides(self, count: int, reach: float) -> Floats:
        return np.asarray(self.rng.uniform(0, reach, count) + np.resize([0, WIDTH - reach], count))

    def finish(self) -> Image.Image:
        """With a little grain, which keeps the dark gradients from banding."""
        grain = self.rng.normal(0, 0.8, (HEIGHT, WIDTH, 1))
        return Image.fromarray(np.uint8(np.clip(self._pixels + grain, 0, 255)))


def _fade(top: float, bottom: float, *colours: str) -> Floats:
    stops, values = np.linspace(top, bottom, len(colours)), np.array(list(map(ImageColor.getrgb, colours)))
    column = np.stack([np.interp(np.arange(HEIGHT), stops, part) for part in values.T], axis=1)
    return np.repeat(column[:, None], WIDTH, axis=1)


def disc(x: float, y: float, rx: float, ry: float = 0) -> Points:
    return [(x + rx * np.cos(turn), y + (ry or rx) * np.sin(turn)) for turn in np.linspace(0, 2 * np.pi, 90)]


def blade(x: float, y: float, height: float, lean: float, width: float, waves: float = 0) -> Points:
    along = np.linspace(0, 1, 40)
    middle = x + lean * along**2 + 14 * np.sin(2 * np.pi * waves * along)
    half, ys = width * (1 - along**2) / 2, y - height * along
    return [*zip(middle - half, ys, strict=True), *zip((middle + half)[::-1], ys[::-1], strict=True)]


def tree(x: float, y: float, size: float) -> list[Points]:
    crown = ((0, -1.5, 0.62), (-0.5, -1.1, 0.5), (0.5, -1.05, 0.52))
    trunk = blade(x, y + 30, 1.5 * size + 30, 0, 0.26 * size)
    return [trunk, *(disc(x + dx * size, y + dy * size, radius * size) for dx, dy, radius in crown)]


def pine(x: float, y: float, size: float) -> list[Points]:
    tiers = ((0.1, 0.36), (-0.22, 0.29), (-0.5, 0.21))
    return [
        [(x - half * size, y + dy * size), (x, y + (dy - 0.55) * size), (x + half * size, y + dy * size)]
        for dy, half in tiers
    ]


def stand(
    night: Night, ridge: Floats, plant: Callable[..., list[Points]], count: int, size: float
) -> list[Points]:
    return [
        shape
        for x in night.at_the_sides(count, 400)
        for shape in plant(x, np.interp(x, *ridge.T), size * night.rng.uniform(0.6, 1.1))
    ]


def meadow() -> Image.Image:
    night = Night(3, "#0d1233", "#1b1f52", "#3b2f6b", "#8a4f72", "#8a4f72")
    night.specks("#ffffff", 130, 0, 560)
    night.glow("#ffe9b8", 1850, 150, 170, 0.2)
    night.fill([disc(1850, 150, 40)], "#fff3cf", "#f0d9a0")
    night.fill([disc(1838, 140, 8), disc(1864, 165, 6), disc(1865, 135, 4)], "#e3cb96")
    for y, colour, size in ((720, "#33356b", 44), (820, "#1f3159", 86), (940, "#142b42", 150)):
        ridge = night.ridge(y, 42, 6, dip=50)
        night.fill(stand(night, ridge, tree, 2 if size > 100 else 6, size), colour)
        night.land(ridge, colour, "#10213a")
    tufts = night.rng.uniform((0, 30, -30), (WIDTH, 120, 30), (260, 3))
    night.fill([blade(x, HEIGHT, height, lean, 11) for x, height, lean in tufts], "#12353f", "#0a1a28")
    night.specks("#e8ff9a", 30, 640, 840, halo=7)
    return night.finish()


def reef() -> Image.Image:
    night = Night(5, "#0f4463", "#0b2c52", "#0a1d40", "#0b2445")
    angle = np.arctan2(_XS - 1350, _YS + 500)
    rays = np.clip(np.sin(19 * angle) + np.sin(31 * angle + 1), 0, None)
    night.light("#7fe3e8", 0.055 * rays * np.exp(-_YS / 420))
    school = night.rng.normal((330, 400), (110, 46), (16, 2))
    tails = [[(x - 12, y), (x - 28, y - 9), (x - 28, y + 9)] for x, y in school]
    night.fill([disc(x, y, 17, 8) for x, y in school] + tails, "#17517a")
    for y, colour, weed, height in ((850, "#103158", "#123d60", 380), (980, "#0a1d3c", "#12606b", 520)):
        ridge = night.ridge(y, 36, 8, dip=110)
        tall = night.rng.uniform(0.4, 1, 14) * height
        sides = zip(night.at_the_sides(14, 300), tall, strict=True)
        night.fill([blade(x, y, each, 20, 34, each / 190) for x, each in sides], weed, colour)
        night.land(ridge, colour, "#08162e")
    for x, colour in ((150, "#b0578f"), (420, "#c9805a"), (1530, "#7b62c4"), (1790, "#b0578f")):
        tips = [(x + lean, 1060 - 170 + abs(lean) * 0.7) for lean in range(-90, 91, 30)]
        night.glow(colour, x, 980, 130, 0.22)
        arms = [blade(x, 1075, 1085 - y, tip - x, 26) for tip, y in tips]
        night.fill(arms + [disc(tip, y, 12) for tip, y in tips], colour, "#1a2148")
    bubbles = zip(night.at_the_sides(26, 330), night.rng.uniform((120, 4), (850, 15), (26, 2)), strict=True)
    night.fill([disc(x, y, size) for x, (y, size) in bubbles], "#bdf0ff", opacity=0.16)
    night.specks("#8ff5e6", 50, 300, 1040, halo=5)
    return night.finish()


def cave() -> Image.Image:
    night = Night(8, "#150f2e", "#221749", "#2a1b55", "#172650")
    for depth, colour in ((190, "#1d1440"), (70, "#110b28")):
        night.land(night.ridge(depth, 85, 31, smooth=False, dip=-240), "#0c081e", colour, edge=0)
        night.land(night.ridge(HEIGHT - depth, 36, 17, smooth=False, dip=150), colour, "#0c081e")
    clusters = ((130, 930, 300, "#49c6e8"), (400, 1040, 170, "#c06be0"), (1800, 940, 330, "#c06be0"))
    for x, y, size, colour in (*clusters, (1540, 1050, 160, "#49c6e8")):
        night.glow(colour, x, y - size / 3, size, 0.2)
        for tilt, length in ((-0.75, 0.55), (0.7, 0.6), (-0.33, 0.8), (0.36, 0.75), (0, 1)):
            for side, opacity in ((-1, 1), (1, 0.6)):
                facet = np.array([0, 0.07 * side, 0.12 * side - 0.8j * length, -1j * length])
                corners = [(x + z.real, y + z.imag) for z in facet * size * np.exp(1j * tilt)]
                night.fill([corners], "#1a1240")
                night.fill([corners], colour, "#2b2468", opacity=opacity)
    night.specks("#c9b0ff", 70, 150, 1000, halo=5)
    return night.finish()


def peaks() -> Image.Image:
    night = Night(13, "#070d26", "#0e1c45", "#1a3563", "#2f5a80")
    night.specks("#ffffff", 260, 0, 700)
    for colour, y, phase in (("#3fe0a8", 250, 0.4), ("#8f6bff", 150, 2.4)):
        above = y + 70 * np.sin(_XS / 290 + phase) + 26 * np.sin(_XS / 110) - _YS
        curtain = np.exp(-np.where(above > 0, above / 130, (above / 30) ** 2))
        night.light(colour, 0.17 * curtain * (1 + 0.14 * np.sin(_XS / 13) * np.sin(_XS / 47)))
    for y, colours in (
        (740, ("#8fa9d6", "#2a4373", "#223a68", "#223a68")),
        (880, ("#4a659c", "#16264d", "#111d3f")),
    ):
        ridge = night.ridge(y, 115, 13, smooth=False, dip=190)
        night.land(ridge, *colours)
        tops = [(a, b) for a, b in pairwise(ridge) if a[1] < b[1]]
        shadows = [[tuple(a), tuple(b), (b[0] + 40, HEIGHT), (a[0] + 30, HEIGHT)] for a, b in tops]
        night.fill(shadows, "#0e1838", colours[-1], opacity=0.45)
    ridge = night.ridge(1020, 20, 6, dip=70)
    night.fill(stand(night, ridge, pine, 12, 230), "#0b1630")
    night.land(ridge, "#0b1630")
    return night.finish()


def sea() -> Image.Image:
    night = Night(21, "#0b1233", "#2c2c66", "#123a63", "#0b2445", "#0a1d40")
    night.specks("#ffffff", 150, 0, 280)
    night.fill([[(0, 330), (WIDTH, 330), (WIDTH, HEIGHT), (0, HEIGHT)]], "#1d4a7a", "#0e2f57", "#091c3d")
    far = ((150, 190, 34), (330, 110, 18), (1700, 230, 42))
    night.fill(
        [[(x, min(y, 331)) for x, y in disc(at, 331, wide, high)] for at, wide, high in far], "#1a2450"
    )
    waves = night.rng.uniform((0, 350, 14), (WIDTH, HEIGHT, 46), (150, 3))
    night.fill([disc(x, y, size * y / 600, y / 420) for x, y, size in waves], "#7fc4e8", opacity=0.14)
    return night.finish()


def lit(scenery: Image.Image, has_horizon: bool) -> Image.Image:
    """The same place once its lanterns burn: at dawn, and without a horizon with strings of lights."""
    night = Night(1, "#000000", "#000000")
    night.light(
        "#ff8a1f",
        0.3 * np.exp(-(((_YS - (290 if has_horizon else 620)) / (110 if has_horizon else 200)) ** 2)),
    )
    for left, right in () if has_horizon else ((-40, 520), (1400, WIDTH + 40)):
        for along in np.linspace(0, 1, 9):
            x = left + (right - left) * along
            y = 880 + 90 * np.sin(np.pi * along)
            night.glow("#ffb84a", x, y, 44, 0.4)
            night.glow("#fff3cf", x, y, 9, 1)
    glow = np.asarray(night.finish()) / 255
    colours = np.tanh(np.asarray(scenery) / 255 * (1.7, 1.9, 1.6))
    return Image.fromarray(np.uint8(255 * (1 - (1 - colours) * (1 - glow))))


ALL = {"meadow": meadow, "reef": reef, "cave": cave, "peaks": peaks, "sea": sea}
