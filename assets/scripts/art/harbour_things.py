"""Ships, their cargoes, and the things of a harbour town. None of them has a face."""

import numpy as np

from .pen import CLEAR, CREAM, INK, WHITE, Pen

_WOOD, _DARK_WOOD, _BRASS, _DARK_BRASS = "#c98d5a", "#8a5634", "#f0c24b", "#c4922a"
_NAVY, _RED, _GLASS, _STEEL = "#3f5f9e", "#d9534f", "#a8e0f0", "#aab6d1"


def _hull(pen: Pen, colour: str, deck: float, band: str = WHITE) -> None:
    pen.shape(colour, 1.5, 5, deck - 4, 95, deck, 88, 86, 16, 86)
    pen.line(band, 2.4, 8, deck + 1, 93, deck + 4)


def _portholes(pen: Pen, y: float, left: float, right: float, count: int, colour: str = _NAVY) -> None:
    for x in np.linspace(left, right, count):
        pen.oval(colour, x, y, 2)


def rowboat(pen: Pen) -> None:
    pen.line(CREAM, 3, 60, 62, 82, 30)
    pen.oval(CREAM, 85, 26, 9, 4, -55)
    pen.shape(_WOOD, 2, 6, 56, 50, 63, 94, 58, 82, 84, 22, 84)
    pen.curve(_DARK_WOOD, 1.6, 13, 69, 50, 74, 88, 70)
    pen.curve(_NAVY, 4, 6, 56, 50, 63, 94, 58)


def launch(pen: Pen) -> None:
    pen.line(_STEEL, 1.6, 88, 66, 92, 42)
    pen.shape(_RED, 0.5, 92, 42, 80, 45, 90, 52)
    pen.shape(_GLASS, 1, 34, 64, 45, 48, 64, 48, 64, 65)
    _hull(pen, "#b5683c", 68)


def trawler(pen: Pen) -> None:
    pen.line(_STEEL, 2.4, 32, 64, 32, 16)
    pen.line(_STEEL, 1.2, 8, 60, 32, 20, 60, 38)
    pen.box(CREAM, 54, 38, 80, 66)
    pen.box(_NAVY, 58, 44, 76, 52)
    pen.box(_RED, 51, 34, 83, 37)
    _hull(pen, "#2f8f83", 66)


def ferry(pen: Pen) -> None:
    pen.box(_BRASS, 52, 26, 62, 42)
    pen.box(WHITE, 28, 40, 74, 54)
    pen.box(CREAM, 14, 53, 88, 70)
    _portholes(pen, 47, 35, 67, 4)
    _portholes(pen, 60, 22, 80, 7)
    _hull(pen, "#4f8fe0", 70)


def steamship(pen: Pen) -> None:
    for x, y, size in ((60, 18, 6), (71, 12, 7), (84, 11, 5)):
        pen.oval("#dfe5f5", x, y, size)
    pen.box(_RED, 46, 26, 58, 54)
    pen.box(INK, 46, 25, 58, 30)
    pen.line(_WOOD, 2, 18, 62, 18, 30)
    pen.box(CREAM, 28, 50, 78, 66)
    _portholes(pen, 57, 35, 71, 5)
    _hull(pen, "#66708f", 67, _RED)


def liner(pen: Pen) -> None:
    for x in (32, 48, 64):
        pen.shape(_RED, 1, x + 2, 26, x + 10, 26, x + 8, 46, x, 46)
    pen.box(WHITE, 24, 44, 80, 54)
    pen.box(CREAM, 14, 53, 88, 66)
    _portholes(pen, 50, 30, 74, 7)
    _portholes(pen, 59, 20, 82, 9)
    _hull(pen, _NAVY, 67)
    _portholes(pen, 78, 24, 80, 8, _BRASS)


def compass(pen: Pen) -> None:
    pen.ring(_DARK_BRASS, 3.5, 50, 11, 6)
    pen.oval(_BRASS, 50, 55, 39)
    pen.oval(CREAM, 50, 55, 32)
    pen.rays(_DARK_WOOD, 8, 50, 55, 27, 3, 1)
    pen.shape(_RED, 0.5, 64, 33, 55, 58, 45, 52)
    pen.shape(_NAVY, 0.5, 36, 77, 55, 58, 45, 52)
    pen.oval(_BRASS, 50, 55, 3)


def wheel(pen: Pen) -> None:
    for turn in np.arange(4) * np.pi / 4:
        dx, dy = 42 * np.cos(turn), 42 * np.sin(turn)
        pen.line(_WOOD, 5, 50 - dx, 50 - dy, 50 + dx, 50 + dy)
    pen.ring("#b5733f", 9, 50, 50, 29)
    pen.oval(_BRASS, 50, 50, 10)
    pen.oval(_DARK_BRASS, 50, 50, 4)


def lifebuoy(pen: Pen) -> None:
    pen.ring(_BRASS, 2, 50, 50, 44)
    pen.ring(WHITE, 19, 50, 50, 30)
    for start in np.arange(4) * np.pi / 2 + np.pi / 8:
        turns = np.linspace(start, start + np.pi / 4, 12)
        edge = np.r_[39.5 * np.exp(1j * turns), 20.5 * np.exp(1j * turns[::-1])]
        pen.shape(_RED, 0, *np.c_[50 + edge.real, 50 + edge.imag].ravel())


def barrel(pen: Pen) -> None:
    pen.blob(_WOOD, 50, 10, 72, 13, 82, 50, 72, 88, 50, 91, 28, 88, 18, 50, 28, 13)
    for x in (-16, 0, 16):
        pen.curve(_DARK_WOOD, 1.2, 50 + 0.75 * x, 14, 50 + x, 50, 50 + 0.75 * x, 90)
    for y in (30, 70):
        pen.curve("#66708f", 5, 21, y, 50, y + 3, 79, y)
    pen.oval("#e0b183", 50, 14, 22, 5)


def telescope(pen: Pen) -> None:
    for x in (30, 50, 70):
        pen.line(_WOOD, 3.5, 50, 50, x, 91)
    pen.line(_DARK_BRASS, 7, 12, 55, 40, 43)
    pen.line(_BRASS, 13, 34, 45, 66, 31)
    pen.line(_NAVY, 18, 62, 33, 80, 25)
    pen.oval(_GLASS, 86, 22, 3.5, 8, -24)


def chart(pen: Pen) -> None:
    pen.shape("#f5e2b8", 1.5, 8, 22, 36, 14, 64, 22, 92, 14, 92, 80, 64, 88, 36, 80, 8, 88)
    pen.shape("#e3cb96", 0, 36, 14, 64, 22, 64, 88, 36, 80)
    pen.blob("#6fb883", 20, 36, 40, 28, 52, 44, 40, 62, 22, 58)
    pen.curve(_NAVY, 1.6, 24, 74, 50, 70, 62, 52, 72, 42)
    pen.line(_RED, 3.5, 71, 30, 83, 42)
    pen.line(_RED, 3.5, 83, 30, 71, 42)


def bottle(pen: Pen) -> None:
    pen.box(_WOOD, 45, 7, 55, 16, 2)
    pen.shape("#58b8a0", 4, 45, 18, 55, 18, 55, 33, 66, 46, 66, 88, 34, 88, 34, 46, 45, 33)
    pen.line(CREAM, 10, 46, 80, 54, 52)
    pen.line(_RED, 2.5, 45, 65, 55, 68)


def crate(pen: Pen) -> None:
    pen.box(_WOOD, 14, 20, 86, 88)
    for x in (32, 50, 68):
        pen.line(_DARK_WOOD, 1, x, 22, x, 86)
    pen.line("#e0b183", 8, 16, 22, 84, 22, 84, 86, 16, 86, 16, 22, 84, 86)


def hourglass(pen: Pen) -> None:
    pen.shape(_GLASS, 3, 31, 16, 69, 16, 65, 34, 51, 50, 65, 66, 69, 84, 31, 84, 35, 66, 49, 50, 35, 34)
    pen.shape(_BRASS, 1, 37, 33, 63, 33, 50, 48)
    pen.shape(_BRASS, 1, 50, 68, 68, 84, 32, 84)
    for y in (12, 88):
        pen.line(_WOOD, 7, 24, y, 76, y)


def globe(pen: Pen) -> None:
    pen.line(_WOOD, 6, 50, 78, 50, 89, 34, 90, 66, 90)
    pen.oval("#4f9be0", 50, 42, 31)
    pen.blob("#7fcf86", 32, 24, 48, 20, 47, 36, 40, 44, 44, 62, 34, 54, 26, 38)
    pen.blob("#7fcf86", 60, 24, 74, 32, 76, 48, 64, 62, 58, 44)
    pen.curve(_BRASS, 3, 64, 8, 86, 38, 68, 74, 34, 76)


def vase(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#b5683c", 4, 40, 20, 22, 22, 26, 44)
    pen.box("#d9824f", 41, 12, 59, 34)
    pen.blob("#d9824f", 50, 28, 75, 44, 68, 74, 58, 90, 42, 90, 32, 74, 25, 44)
    pen.line("#b5683c", 5, 36, 11, 64, 11)
    pen.line(CREAM, 2.4, 28, 50, 35, 57, 42, 50, 50, 57, 58, 50, 65, 57, 72, 50)


def violin(pen: Pen) -> None:
    pen.oval("#d9824f", 50, 48, 17, 14)
    pen.oval("#d9824f", 50, 75, 22, 18)
    pen.line(_DARK_WOOD, 6, 50, 12, 50, 58)
    pen.oval(_WOOD, 50, 9, 5)
    pen.line(CREAM, 1, 50, 14, 50, 84)
    with pen.both_sides():
        pen.curve(INK, 1.6, 41, 60, 38, 66, 41, 72, 38, 78)
    pen.line(CREAM, 2, 80, 18, 86, 88)


def bicycle(pen: Pen) -> None:
    for x in (23, 77):
        pen.ring(_STEEL, 3.5, x, 70, 17)
    pen.line(_RED, 3.5, 23, 70, 39, 44, 68, 44, 48, 70, 23, 70)
    pen.line(_RED, 3.5, 48, 70, 37, 36)
    pen.line(_RED, 3.5, 77, 70, 65, 31)
    pen.line(_WOOD, 4, 31, 35, 43, 35)
    pen.line(_WOOD, 3.5, 65, 31, 58, 29)


def bench(pen: Pen) -> None:
    with pen.both_sides():
        pen.line("#66708f", 4, 18, 32, 18, 70, 14, 88)
    for y in (36, 49):
        pen.line(_WOOD, 9, 12, y, 88, y)
    pen.line("#e0b183", 9, 9, 67, 91, 67)


def teapot(pen: Pen) -> None:
    pen.curve(WHITE, 5, 74, 44, 92, 52, 74, 74)
    pen.curve(WHITE, 8, 28, 70, 15, 58, 9, 40)
    pen.oval(WHITE, 51, 61, 29, 27)
    pen.oval("#4f8fe0", 51, 36, 16, 5)
    pen.oval("#4f8fe0", 51, 28, 4.5)
    pen.rays("#4f8fe0", 6, 51, 63, 8, 6, 3)


def book(pen: Pen) -> None:
    pen.box("#b8455a", 7, 30, 93, 82, 2)
    with pen.both_sides():
        pen.shape(CREAM, 1, 49, 28, 30, 21, 12, 24, 12, 76, 30, 73, 49, 80)
        for y in (36, 46, 56, 66):
            pen.curve(_STEEL, 1.6, 18, y, 30, y - 2, 43, y + 2)


def clock(pen: Pen) -> None:
    pen.oval(_WOOD, 50, 46, 33)
    pen.shape(_WOOD, 2, 19, 50, 81, 50, 90, 87, 10, 87)
    pen.oval(CREAM, 50, 47, 26)
    pen.rays(_DARK_WOOD, 12, 50, 47, 21, 2.2, 0.9)
    pen.line(INK, 2.6, 40, 39, 50, 47, 64, 35)


def parasol(pen: Pen) -> None:
    pen.line(_WOOD, 3, 50, 8, 50, 92)
    pen.blob(CREAM, 50, 12, 80, 22, 94, 44, 50, 45, 6, 44, 20, 22)
    with pen.both_sides():
        pen.shape("#2f8f83", 0.5, 50, 12, 32, 24, 22, 46, 40, 45)


def basket(pen: Pen) -> None:
    pen.curve(_WOOD, 4, 20, 52, 30, 20, 50, 12, 70, 20, 80, 52)
    for x, colour in ((34, _RED), (66, "#9be04f"), (50, "#ffab3d")):
        pen.oval(colour, x, 48, 10)
    pen.shape("#e0b183", 3, 14, 54, 86, 54, 77, 87, 23, 87)
    for y in (62, 71, 80):
        pen.line(_WOOD, 1.8, 22, y, 78, y)


def candle(pen: Pen) -> None:
    pen.glow("#ffc24b", 50, 24, 23)
    pen.blob("#ffd23f", 50, 11, 57, 27, 50, 34, 43, 27)
    pen.box(CREAM, 42, 38, 58, 80, 2)
    pen.ring(_DARK_BRASS, 3, 80, 78, 7)
    pen.oval(_BRASS, 50, 85, 30, 7)


def loaf(pen: Pen) -> None:
    pen.blob("#d99a55", 50, 32, 82, 42, 93, 72, 72, 84, 28, 84, 7, 72, 18, 42)
    for x in (30, 48, 66):
        pen.curve("#f5e2b8", 4.5, x + 6, 42, x + 1, 50, x - 1, 60)


def cheese(pen: Pen) -> None:
    pen.shape("#ffe58a", 2, 9, 52, 66, 24, 91, 50)
    pen.box("#f5c542", 9, 52, 91, 84, 2)
    for x, y, size in ((26, 67, 6), (52, 75, 4.5), (72, 63, 7)):
        pen.oval("#d9a226", x, y, size)


def grapes(pen: Pen) -> None:
    pen.line(_WOOD, 3.5, 50, 28, 46, 9)
    pen.oval("#6fb85a", 65, 18, 15, 8, -15)
    for row, count in enumerate((4, 3, 2, 1)):
        for place in range(count):
            x, y = 50 + 18 * (place - (count - 1) / 2), 37 + 15 * row
            pen.oval("#9a6fd9", x, y, 9.5)
            pen.oval("#cdb2f5", x - 3, y - 3, 2.2)


def lemon(pen: Pen) -> None:
    pen.oval("#6fb85a", 72, 24, 16, 7, -30)
    pen.oval("#ffe14d", 50, 60, 43, 9, -20)
    pen.oval("#ffe14d", 50, 60, 36, 27, -20)
    pen.oval("#fff4b0", 38, 50, 11, 4, -30)


def fern(pen: Pen) -> None:
    for tilt in (-70, 70, -38, 38, 0):
        turn = np.radians(tilt)
        green = "#3f9a62" if abs(tilt) > 50 else "#6fcf7a"
        pen.oval(green, 50 + 24 * np.sin(turn), 58 - 26 * np.cos(turn), 7.5, 23, tilt)
    pen.shape("#d9824f", 2, 32, 62, 68, 62, 62, 90, 38, 90)


def gull(pen: Pen) -> None:
    with pen.both_sides():
        pen.shape("#dfe5f5", 1.5, 48, 52, 30, 28, 6, 40, 28, 42, 44, 64)
        pen.shape("#66708f", 1, 6, 40, 17, 34, 18, 41)
    pen.oval(WHITE, 50, 60, 9, 14)
    pen.oval(WHITE, 50, 46, 7)
    pen.shape("#ffab3d", 0.5, 55, 44, 65, 48, 55, 49)
    pen.oval(INK, 52, 44, 1.2)
    pen.shape(CLEAR, 0, 46, 76, 50, 70, 54, 76)
