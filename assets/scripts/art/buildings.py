"""What stars build on an isle, or restore in a harbour. Each stands on the square's lower edge."""

from itertools import pairwise

import numpy as np

from .pen import CREAM, WHITE, Pen

_WOOD, _DARK_WOOD, _STONE, _DARK_STONE = "#c98d5a", "#7d5033", "#d5d0c8", "#9a97a8"
_BRICK, _TILES, _SLATE, _COPPER = "#b8604a", "#d9664f", "#56628a", "#58b8a0"
_LIGHT, _GLASS, _LEAVES = "#ffe27a", "#b4e6ee", "#3f9a62"
_GROUND = 97


def _windows(pen: Pen, left: float, right: float, count: int, *tops: float) -> None:
    for top in tops:
        for x in np.linspace(left, right, count):
            pen.box(_LIGHT, x - 2.6, top, x + 2.6, top + 8, 0.6)


def _door(pen: Pen, x: float = 50, half: float = 5, colour: str = _DARK_WOOD) -> None:
    pen.oval(colour, x, 84, half)
    pen.box(colour, x - half, 84, x + half, _GROUND, 0)


def _house(pen: Pen, wall: str, roof: str, left: float, right: float, eaves: float, ridge: float) -> None:
    pen.box(wall, left, eaves, right, _GROUND, 0.4)
    inset = min((right - left) / 2, eaves - ridge)
    pen.shape(roof, 0.8, left - 3, eaves, left + inset, ridge, right - inset, ridge, right + 3, eaves)


def _awning(pen: Pen, left: float, right: float, top: float, colour: str) -> None:
    edges = np.linspace(left, right, 9)
    for stripe, (start, end) in enumerate(pairwise(edges)):
        paint = CREAM if stripe % 2 else colour
        pen.box(paint, start, top, end, top + 6, 0)
        pen.oval(paint, (start + end) / 2, top + 6, (end - start) / 2, 3)


def _columns(pen: Pen, left: float, right: float, count: int, top: float) -> None:
    for x in np.linspace(left, right, count):
        pen.box(WHITE, x - 1.8, top, x + 1.8, 92, 0.3)
    pen.box(_DARK_STONE, left - 6, 92, right + 6, _GROUND, 0.4)


def windmill(pen: Pen) -> None:
    pen.shape(CREAM, 1, 40, 40, 60, 40, 68, _GROUND, 32, _GROUND)
    pen.oval(_TILES, 50, 40, 12, 9)
    _door(pen)
    _windows(pen, 50, 50, 1, 62)
    for turn in np.arange(4) * np.pi / 2 + 0.6:
        corners = (50 + 38j) + np.array([8, 36, 36 + 9j, 10 + 7j]) * np.exp(1j * turn)
        pen.shape(WHITE, 0.3, *np.c_[corners.real, corners.imag].ravel())
        pen.line(_DARK_WOOD, 1.6, 50, 38, corners[1].real, corners[1].imag)


def treehouse(pen: Pen) -> None:
    pen.shape(_DARK_WOOD, 1, 45, 50, 55, 50, 59, _GROUND, 41, _GROUND)
    for x, y, size in ((50, 24, 22), (26, 38, 20), (74, 38, 20)):
        pen.oval(_LEAVES, x, y, size)
    pen.box(_WOOD, 35, 40, 65, 62)
    pen.shape(_TILES, 1, 30, 41, 50, 25, 70, 41)
    _windows(pen, 43, 57, 2, 46)
    pen.line(CREAM, 2.5, 27, 63, 75, 63)
    for x in (66, 73):
        pen.line(CREAM, 1, x, 63, x, 96)
    for y in range(69, 96, 6):
        pen.line(CREAM, 1, 66, y, 73, y)


def campfire(pen: Pen) -> None:
    pen.shape("#f0a85c", 1, 36, 44, 68, 95, 4, 95)
    pen.shape(_DARK_WOOD, 0.5, 36, 62, 46, 95, 26, 95)
    pen.glow("#ffab3d", 77, 78, 22)
    pen.line(_WOOD, 4, 66, 95, 88, 91)
    pen.line(_DARK_WOOD, 4, 66, 91, 88, 95)
    pen.blob("#ff7a3d", 78, 66, 86, 84, 77, 91, 68, 84)
    pen.blob(_LIGHT, 77, 77, 81, 86, 77, 90, 73, 86)


def glasshouse(pen: Pen) -> None:
    pen.oval(_GLASS, 50, 58, 22, 24)
    _house(pen, _GLASS, _GLASS, 8, 92, 68, 56)
    for x, size in ((20, 9), (38, 12), (62, 14), (80, 8)):
        pen.oval(_LEAVES, x, 95 - size, 0.7 * size, size)
    for x in np.linspace(8, 92, 8):
        pen.line(WHITE, 1.1, x, 68, x, 96)
    for x in (-14, 0, 14):
        pen.curve(WHITE, 1.1, 50, 34, 50 + 0.75 * x, 46, 50 + x, 68)
    pen.line(WHITE, 1.6, 5, 68, 95, 68)
    pen.box(_BRICK, 7, 92, 93, _GROUND, 0.4)


def beehives(pen: Pen) -> None:
    for x, size in ((29, 1), (72, 0.8)):
        for tier, half in enumerate((19, 18, 15, 11, 5)):
            y = 84 - 8 * tier * size
            pen.line("#f0c24b" if tier % 2 else "#e0a533", 9 * size, x - half * size, y, x + half * size, y)
        pen.oval(_DARK_WOOD, x, 83, 4 * size)
    pen.line(_WOOD, 3.5, 9, 96, 9, 90, 91, 90, 91, 96)


def well(pen: Pen) -> None:
    with pen.both_sides():
        pen.line(_DARK_WOOD, 3, 31, 76, 31, 42)
    pen.line(CREAM, 1, 50, 46, 50, 62)
    pen.box(_WOOD, 45, 61, 55, 69)
    pen.shape(_TILES, 1, 20, 47, 34, 28, 66, 28, 80, 47)
    pen.box(_DARK_STONE, 26, 75, 74, _GROUND)
    for x, y in ((35, 80), (50, 80), (65, 80), (42, 90), (58, 90)):
        pen.box(_STONE, x - 5, y - 2, x + 5, y + 3)


def bakery(pen: Pen) -> None:
    pen.box(_BRICK, 66, 22, 73, 40)
    _house(pen, "#f5d9a6", _TILES, 16, 84, 48, 28)
    _windows(pen, 30, 70, 3, 53)
    pen.box(_LIGHT, 23, 76, 54, 90)
    pen.oval("#d99a55", 38, 86, 9, 4)
    _door(pen, 70)
    _awning(pen, 18, 60, 68, _TILES)


def town_hall(pen: Pen) -> None:
    _house(pen, _STONE, _SLATE, 6, 94, 60, 48)
    _house(pen, CREAM, _COPPER, 39, 61, 22, 4)
    pen.oval(_SLATE, 50, 36, 8.5)
    pen.oval(_LIGHT, 50, 36, 7)
    pen.line(_SLATE, 1.2, 50, 31, 50, 36, 54, 38)
    with pen.both_sides():
        _windows(pen, 14, 31, 3, 66, 82)
    _windows(pen, 50, 50, 1, 58)
    _door(pen, half=6)


def carousel(pen: Pen) -> None:
    for x, y, colour in ((24, 76, "#ff9ad5"), (50, 70, "#7fe0d4"), (76, 76, _LIGHT)):
        pen.line("#f0c24b", 1.6, x, 50, x, 92)
        pen.oval(colour, x, y, 9, 4.5)
        pen.line(colour, 4, x + 6, y - 1, x + 8, y - 9, x + 12, y - 7)
        pen.line(colour, 2, x - 8, y + 8, x - 6, y, x + 5, y, x + 8, y + 8)
    pen.shape(_TILES, 1, 50, 18, 92, 44, 8, 44)
    pen.shape(CREAM, 0, 50, 18, 62, 44, 38, 44)
    _awning(pen, 7, 93, 44, "#4f8fe0")
    pen.box("#4f8fe0", 9, 91, 91, _GROUND)


def beach_huts(pen: Pen) -> None:
    for left, colour in ((6, "#ff8a7a"), (37, "#ffd970"), (68, "#6fc4f0")):
        _house(pen, colour, WHITE, left, left + 26, 62, 49)
        _door(pen, left + 13, colour=CREAM)
        pen.oval(_LIGHT, left + 13, 70, 3)


def lighthouse(pen: Pen) -> None:
    pen.glow(_LIGHT, 50, 20, 20)
    _house(pen, CREAM, _SLATE, 56, 88, 78, 68)
    _windows(pen, 72, 81, 2, 83)
    pen.shape(WHITE, 0.5, 43, 28, 57, 28, 63, _GROUND, 37, _GROUND)
    pen.shape(_TILES, 0.3, 41.8, 42, 58.2, 42, 59.3, 54, 40.7, 54)
    pen.shape(_TILES, 0.3, 39.6, 67, 60.4, 67, 61.4, 78, 38.6, 78)
    pen.box(_LIGHT, 45, 15, 55, 26, 0.5)
    pen.shape(_SLATE, 0.8, 42, 15, 50, 7, 58, 15)
    pen.line(_SLATE, 2.4, 40, 27, 60, 27)
    _door(pen, half=4)


def big_wheel(pen: Pen) -> None:
    pen.ring(WHITE, 1.6, 50, 44, 34)
    for number, turn in enumerate(np.arange(8) * np.pi / 4):
        x, y = 50 + 34 * np.cos(turn), 44 + 34 * np.sin(turn)
        pen.line(WHITE, 0.9, 50, 44, x, y)
        pen.box(("#ff8a7a", _LIGHT, "#6fc4f0", "#9be04f")[number % 4], x - 3.5, y, x + 3.5, y + 5, 2)
    pen.line(_TILES, 3, 32, 96, 50, 44, 68, 96)


def warehouse(pen: Pen) -> None:
    for left, wall in ((8, _BRICK), (51, "#c98a5c")):
        _house(pen, wall, _SLATE, left, left + 41, 42, 22)
        _windows(pen, left + 9, left + 32, 3, 48, 63)
        _door(pen, left + 20, 7)


def crane(pen: Pen) -> None:
    pen.line("#e0a533", 2.4, 22, 96, 30, 60, 46, 60, 54, 96)
    pen.line("#e0a533", 1.4, 24, 88, 49, 74, 27, 74, 52, 88)
    pen.line("#e0a533", 2.4, 46, 56, 88, 14, 36, 26, 32, 46)
    pen.box(_COPPER, 22, 44, 50, 61)
    _windows(pen, 43, 43, 1, 47)
    pen.line(CREAM, 0.8, 87, 15, 87, 56)
    pen.box(_WOOD, 80, 56, 94, 68)
    pen.box(_WOOD, 64, 84, 82, _GROUND)


def customs_house(pen: Pen) -> None:
    pen.oval(_COPPER, 50, 42, 13, 16)
    pen.line(_LIGHT, 1.2, 50, 27, 50, 18)
    _house(pen, "#e6c58f", _SLATE, 6, 94, 54, 44)
    with pen.both_sides():
        _windows(pen, 13, 24, 2, 61, 78)
    pen.shape(CREAM, 0.6, 29, 60, 50, 46, 71, 60)
    _door(pen)
    _columns(pen, 34, 66, 4, 60)


def cafe(pen: Pen) -> None:
    _house(pen, "#9cc4c9", _SLATE, 20, 80, 30, 16)
    _windows(pen, 32, 68, 3, 36, 52)
    pen.box(_LIGHT, 26, 76, 74, 93)
    _awning(pen, 16, 84, 67, "#b8455a")
    with pen.both_sides():
        pen.line(WHITE, 1.6, 4, 86, 18, 86, 11, 86, 11, 96)


def library(pen: Pen) -> None:
    pen.box("#c9b79a", 12, 52, 88, _GROUND, 0.4)
    pen.shape(_STONE, 0.8, 8, 52, 50, 28, 92, 52)
    pen.oval(_LIGHT, 50, 43, 4)
    with pen.both_sides():
        _windows(pen, 23, 37, 2, 62, 71)
    _door(pen, half=4)
    _columns(pen, 16, 84, 6, 53)


def bandstand(pen: Pen) -> None:
    pen.glow(_LIGHT, 50, 70, 26)
    _columns(pen, 22, 78, 5, 52)
    pen.line(WHITE, 1.2, 22, 82, 78, 82)
    pen.shape(_COPPER, 1, 12, 54, 36, 42, 50, 26, 64, 42, 88, 54)
    pen.oval(_LIGHT, 50, 23, 2.5)


def villa(pen: Pen) -> None:
    _house(pen, "#f0c9b0", _TILES, 10, 68, 54, 40)
    _house(pen, CREAM, _TILES, 64, 90, 36, 20)
    _windows(pen, 20, 54, 3, 60)
    _windows(pen, 77, 77, 1, 43, 60, 78)
    _windows(pen, 20, 54, 2, 79)
    _door(pen, 37)


def observatory(pen: Pen) -> None:
    pen.line("#f0c24b", 6, 54, 48, 78, 24)
    pen.oval("#c3cadf", 50, 62, 29)
    pen.shape(_SLATE, 0.5, 54, 34, 64, 37, 64, 62, 54, 62)
    pen.box(_STONE, 19, 62, 81, _GROUND, 0.6)
    _windows(pen, 30, 70, 2, 72)
    _door(pen)
