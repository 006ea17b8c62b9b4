"""The four places of the isle and the four of the harbour town, at dusk.

Buildings stand on the horizon, and things on the ground or the water before it. Both are left clear.
"""

import numpy as np
from PIL import Image

from .sceneries import HEIGHT, WIDTH, Night, Points, blade, disc, pine, stand, tree

_HORIZON = 530


def _rectangle(left: float, top: float, right: float, bottom: float) -> Points:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _dusk(seed: int) -> Night:
    night = Night(seed, "#0d1438", "#2e3070", "#7a5580", "#7a5580", "#7a5580")
    night.specks("#ffffff", 110, 0, 300)
    return night


def _band(night: Night, top: float, *colours: str, bottom: float = HEIGHT) -> None:
    night.fill([_rectangle(0, top, WIDTH, bottom)], *colours)


def _water(night: Night, top: float, bottom: float) -> None:
    _band(night, top, "#2d5a8a", "#163c66", bottom=bottom)
    waves = night.rng.uniform((0, top + 12, 14), (WIDTH, bottom, 46), (90, 3))
    night.fill([disc(x, y, size * y / 600, y / 380) for x, y, size in waves], "#9fd4f0", opacity=0.16)


def _grass(night: Night) -> None:
    night.land(night.ridge(_HORIZON - 12, 5, 9), "#2d6350", "#23543f", "#12302b")
    patches = night.rng.uniform((0, 600, 90), (WIDTH, 940, 220), (14, 3))
    night.fill([disc(x, y, size, size / 7) for x, y, size in patches], "#3f7d58", opacity=0.3)
    tufts = night.rng.uniform((0, 570), (WIDTH, 960), (70, 2))
    night.fill([blade(x + lean, y, y / 45, lean, 4) for x, y in tufts for lean in (-5, 0, 5)], "#4a8f63")


def _paving(night: Night, top: float) -> None:
    _band(night, top, "#5c5670", "#4a4660", "#26263d")
    stones = []
    y = top + 8
    while y < HEIGHT:
        wide, high = y / 11, y / 36
        starts = np.arange(-night.rng.uniform(0, wide), WIDTH, wide)
        stones += [_rectangle(x + 3, y, x + wide - 3, y + high - 4) for x in starts]
        y += high
    night.fill(stones, "#8a8499", opacity=0.2)


def _hills(night: Night) -> None:
    night.land(night.ridge(410, 45, 7), "#45437d")
    night.land(night.ridge(470, 30, 6), "#33436b")


def _town(night: Night, base: float, tallest: float, colour: str) -> None:
    """A row of gabled houses, with a few lit windows."""
    houses, windows = [], []
    x = -20.0
    while x < WIDTH:
        wide, high = night.rng.uniform((56, 0.55 * tallest), (100, tallest))
        eaves = base - high
        houses.append(
            [(x, base), (x, eaves), (x + wide / 2, eaves - wide / 2), (x + wide, eaves), (x + wide, base)]
        )
        for left, top in night.rng.uniform((x + 10, eaves), (x + wide - 18, base - 24), (2, 2)):
            windows.append(_rectangle(left, top, left + 7, top + 11))
        x += wide + 3
    night.fill(houses, colour)
    night.fill(windows, "#ffd98a", opacity=0.45)


def _lamp_posts(night: Night, base: float) -> None:
    for x in (120, WIDTH - 120):
        night.fill([_rectangle(x - 4, base - 210, x + 4, base), disc(x, base, 14, 6)], "#161a33")
        night.glow("#ffc866", x, base - 222, 60, 0.35)
        night.fill([disc(x, base - 222, 14)], "#ffe9b8")


def downs() -> Image.Image:
    night = _dusk(31)
    _hills(night)
    night.fill(stand(night, night.ridge(_HORIZON, 4, 5), pine, 12, 170), "#1d3850")
    _grass(night)
    return night.finish()


def orchard() -> Image.Image:
    night = _dusk(32)
    _hills(night)
    night.fill([shape for x in range(40, WIDTH, 170) for shape in tree(x, _HORIZON - 20, 62)], "#24485a")
    posts = [_rectangle(x, _HORIZON - 56, x + 9, _HORIZON) for x in range(0, WIDTH, 44)]
    night.fill([*posts, _rectangle(0, _HORIZON - 42, WIDTH, _HORIZON - 35)], "#6b6680")
    _grass(night)
    night.specks("#ffc9e3", 70, 580, 950)
    return night.finish()


def village() -> Image.Image:
    night = _dusk(33)
    _hills(night)
    _town(night, _HORIZON, 60, "#2c3560")
    _grass(night)
    night.fill([disc(WIDTH / 2, 770, 860, 170)], "#8a7458", "#5c4c42", opacity=0.75)
    return night.finish()


def beach() -> Image.Image:
    night = _dusk(34)
    night.land(night.ridge(470, 26, 8), "#3b4173")
    _water(night, _HORIZON, 860)
    night.fill([disc(WIDTH / 2, _HORIZON, 900, 34)], "#a8916b", "#7d6b58")
    shore = night.ridge(826, 10, 9)
    night.land(shore - (0, 9), "#b4d9e6")
    night.land(shore, "#9c8662", "#453c40")
    return night.finish()


def harbour() -> Image.Image:
    night = _dusk(41)
    night.land(night.ridge(400, 36, 7), "#45437d")
    _town(night, _HORIZON, 120, "#2c3560")
    _water(night, _HORIZON, 830)
    _band(night, _HORIZON - 6, "#77708a", "#3b3a57", bottom=_HORIZON + 24)
    for x, size in ((90, 1.0), (230, 0.7), (1700, 0.75), (1840, 1.0)):
        hull: Points = [
            (x - 80 * size, 566),
            (x + 80 * size, 566),
            (x + 58 * size, 596),
            (x - 62 * size, 596),
        ]
        mast = _rectangle(x - 2, 566 - 230 * size, x + 2, 570)
        night.fill([hull, mast, [(x + 6, 556 - 200 * size), (x + 74 * size, 552), (x + 6, 552)]], "#1a2145")
    _paving(night, 815)
    night.fill(
        [shape for x in range(150, WIDTH, 405) for shape in (disc(x, 796, 17, 9), disc(x, 812, 11, 18))],
        "#1a1d33",
    )
    return night.finish()


def market() -> Image.Image:
    night = _dusk(42)
    _town(night, _HORIZON - 40, 170, "#3d3d73")
    _town(night, _HORIZON, 110, "#2a3159")
    _paving(night, _HORIZON - 6)
    _lamp_posts(night, 600)
    return night.finish()


def gardens() -> Image.Image:
    night = _dusk(43)
    _town(night, _HORIZON - 40, 90, "#3d3d73")
    night.fill(
        [disc(x, _HORIZON - 80, 26, 105) for x in (60, 190, 290, 710, 1210, 1630, 1740, 1860)], "#1d3f4a"
    )
    _band(night, _HORIZON - 52, "#24524f", "#1d423f")
    _grass(night)
    night.fill(
        [[(900, _HORIZON), (1020, _HORIZON), (1200, HEIGHT), (720, HEIGHT)]],
        "#8a8080",
        "#3d3a45",
        opacity=0.7,
    )
    _lamp_posts(night, 620)
    return night.finish()


def headland() -> Image.Image:
    night = _dusk(44)
    night.glow("#ffe9b8", 1700, 250, 150, 0.2)
    _water(night, 400, 600)
    night.fill([[(x, min(y, 401)) for x, y in disc(180, 401, 330, 52)]], "#2a3159")
    night.specks("#ffd98a", 40, 384, 398)
    _grass(night)
    rocks = zip(night.at_the_sides(10, 260), night.rng.uniform(18, 44, 10), strict=True)
    night.fill([disc(x, _HORIZON - 4, size, 0.6 * size) for x, size in rocks], "#6b7090", "#3b4160")
    return night.finish()


ALL = {draw.__name__: draw for draw in (downs, orchard, village, beach, harbour, market, gardens, headland)}
