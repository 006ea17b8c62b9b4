"""The games' pieces. A crack is drawn over an egg, and a sprout over a pot."""

import numpy as np

from .pen import CREAM, INK, WHITE, Pen, star_points

_EGG = (50, 7, 74, 28, 83, 62, 70, 88, 50, 94, 30, 88, 17, 62, 26, 28)


def _spotted(pen: Pen, shell: str, spots: str) -> None:
    pen.blob(shell, *_EGG)
    for x, y, size in ((56, 26, 6), (34, 48, 8), (66, 56, 9), (44, 76, 7), (68, 79, 3.5)):
        pen.oval(spots, x, y, size)


def _banded(pen: Pen, shell: str, bands: str) -> None:
    pen.blob(shell, *_EGG)
    pen.curve(bands, 6, 28, 35, 50, 40, 72, 35)
    pen.line(bands, 5, 22, 60, 33, 68, 44, 59, 56, 68, 67, 59, 78, 66)


def _starred(pen: Pen, shell: str, stars: str) -> None:
    pen.blob(shell, *_EGG)
    for x, y, size in ((48, 30, 8), (36, 64, 11), (65, 58, 8), (58, 80, 5)):
        pen.shape(stars, 1, *star_points(x, y, size, size / 2))


def egg_0(pen: Pen) -> None:
    _spotted(pen, CREAM, "#ffb25c")


def egg_1(pen: Pen) -> None:
    _banded(pen, "#9fe3ff", "#4f9bff")


def egg_2(pen: Pen) -> None:
    _starred(pen, "#d0b4ff", "#fff0a8")


def egg_3(pen: Pen) -> None:
    _spotted(pen, "#b4f0a0", "#43bf7c")


def egg_4(pen: Pen) -> None:
    _banded(pen, "#ffc4d6", "#f2608c")


def egg_5(pen: Pen) -> None:
    _starred(pen, "#7fe0d4", WHITE)


def golden_egg(pen: Pen) -> None:
    _starred(pen, "#ffc933", "#fff6cc")


def crack_1(pen: Pen) -> None:
    pen.line(INK, 2.2, 76, 35, 66, 42, 62, 35, 55, 43)


def crack_2(pen: Pen) -> None:
    crack_1(pen)
    pen.line(INK, 2.2, 55, 43, 47, 37, 41, 47, 33, 40, 22, 46)
    pen.line(INK, 1.8, 41, 47, 44, 57)


def crack_3(pen: Pen) -> None:
    crack_2(pen)
    pen.shape(INK, 1, 33, 41, 47, 38, 62, 36, 68, 44, 60, 55, 44, 57, 35, 52)
    for x in (44, 57):
        pen.oval(WHITE, x, 46, 4)
        pen.oval(INK, x + 0.6, 46.5, 2)


def _pot(pen: Pen, clay: str, rim: str) -> None:
    pen.oval("#7a523a", 50, 54, 25, 8)
    pen.oval("#f5d3a6", 50, 47, 7, 9, 20)
    pen.shape(clay, 3, 26, 62, 74, 62, 67, 91, 33, 91)
    pen.line(rim, 10, 24, 60, 76, 60)


def pot_0(pen: Pen) -> None:
    _pot(pen, "#e08a5c", "#f5a878")


def pot_1(pen: Pen) -> None:
    _pot(pen, "#5b9be0", "#8fc4ff")


def pot_2(pen: Pen) -> None:
    _pot(pen, "#b07be0", "#d0b4ff")


def _sprout(pen: Pen, top: float, leaves: int) -> None:
    pen.line("#3aa85a", 4, 50, 46, 50, top)
    for leaf in range(leaves):
        way = (-1) ** leaf
        pen.oval("#7fe066", 50 + 11 * way, top - 2 + 14 * (leaf // 2), 11, 5.5, -25 * way)


def sprout_1(pen: Pen) -> None:
    _sprout(pen, 35, 1)


def sprout_2(pen: Pen) -> None:
    _sprout(pen, 27, 2)


def sprout_3(pen: Pen) -> None:
    _sprout(pen, 22, 4)
    pen.oval("#ff9ad5", 50, 12, 6, 8)


def card(pen: Pen) -> None:
    pen.box("#eef2ff", 21, 11, 79, 89, 7)
    pen.box("#7a62d9", 24, 14, 76, 86, 5)
    pen.shape("#ffd970", 1.5, *star_points(50, 50, 21, 7, 4))
    for x, y in ((31, 22), (69, 22), (31, 78), (69, 78)):
        pen.oval("#c9b8ff", x, y, 3)


def stepping_stone(pen: Pen) -> None:
    pen.blob("#7f92b8", 50, 30, 82, 38, 90, 62, 70, 80, 30, 80, 10, 60, 20, 38)
    pen.blob("#b9c8e6", 50, 26, 80, 34, 86, 54, 68, 69, 32, 69, 14, 53, 22, 34)
    pen.oval("#7fcf8f", 68, 40, 9, 4.5, 20)


def gate(pen: Pen) -> None:
    for x in (28, 43, 57, 72):
        pen.line("#e0a870", 8, x, 24 + abs(x - 50) / 3, x, 86)
    for y in (42, 74):
        pen.line("#b07d55", 6, 16, y, 84, y)
    with pen.both_sides():
        pen.line("#96603a", 9, 12, 20, 12, 88)
    pen.box("#ffc933", 40, 50, 60, 66, 3)
    pen.oval(INK, 50, 58, 3.6)


def whirlpool(pen: Pen) -> None:
    pen.oval("#2a7fd9", 50, 50, 43)
    turns = np.linspace(0, 5 * np.pi, 40)
    spiral = np.c_[50 + 2.3 * turns * np.cos(turns), 50 + 2.3 * turns * np.sin(turns)]
    pen.curve("#c9f6ff", 5.5, *spiral.ravel())


def glowfly(pen: Pen) -> None:
    pen.glow("#e8ff6b", 50, 58, 42)
    with pen.both_sides():
        pen.oval("#e9f8ff", 33, 38, 15, 7.5, 20)
        pen.line("#8f7ab0", 1.8, 47, 24, 41, 13)
    pen.oval("#f4ff8a", 50, 58, 13, 17)
    pen.oval("#6d558c", 50, 33, 10, 12)


def _counter(pen: Pen, rim: str, face: str) -> None:
    pen.oval(rim, 50, 50, 47)
    pen.oval(face, 50, 50, 39)


def own_disc(pen: Pen) -> None:
    _counter(pen, "#e09a1f", "#ffd23f")
    pen.shape("#fff6cc", 2, *star_points(50, 52, 24, 11))


def drop(pen: Pen) -> None:
    pen.line("#e09a1f", 9, 33, 72, 50, 87, 67, 72)
    pen.oval("#e09a1f", 50, 36, 26)
    pen.oval("#ffd23f", 50, 36, 20)


def rival_disc(pen: Pen) -> None:
    _counter(pen, "#2f6fd0", "#5aa2ff")
    pen.ring("#d5ecff", 7, 50, 50, 17)


def _chest(pen: Pen) -> None:
    pen.box("#b5763f", 14, 56, 86, 88, 3)
    with pen.both_sides():
        pen.box("#ffc933", 21, 55, 27, 90, 0.5)
    pen.line("#e09a1f", 4, 13, 56, 87, 56)
    pen.box("#ffe27a", 45, 54, 55, 66, 2)


def chest(pen: Pen) -> None:
    pen.blob("#c98d5a", 50, 28, 78, 32, 88, 56, 50, 60, 12, 56, 22, 32)
    with pen.both_sides():
        pen.curve("#ffc933", 7, 29, 32, 25, 42, 24, 56)
    _chest(pen)


def open_chest(pen: Pen) -> None:
    pen.shape("#96603a", 4, 22, 18, 78, 18, 84, 54, 16, 54)
    pen.glow("#ffe27a", 50, 50, 40)
    for x, y in ((30, 52), (44, 48), (58, 49), (71, 53)):
        pen.oval("#ffd23f", x, y, 9)
    _chest(pen)


def path(pen: Pen) -> None:
    for x, y, size in ((24, 86, 15), (46, 72, 12), (34, 57, 9), (48, 46, 7)):
        pen.oval("#f5d9a6", x, y, size, size / 2)
    pen.line("#b07d55", 4, 76, 70, 76, 30)
    pen.glow("#ffc24b", 76, 24, 23)
    pen.oval("#ffe27a", 76, 24, 9, 11)


def face(pen: Pen) -> None:
    """For the flash style of that name."""
    pen.oval("#5a3a2e", 50, 44, 38, 39)
    with pen.both_sides():
        pen.oval("#d99a6b", 17, 56, 6, 8)
    pen.oval("#e8ac7d", 50, 56, 32, 37)
    pen.blob("#5a3a2e", 50, 12, 78, 28, 80, 42, 58, 30, 34, 36, 20, 44, 24, 24)
    with pen.both_sides():
        pen.oval(WHITE, 37, 52, 7.5, 5.5)
        pen.eye(37, 52, 3.8)
        pen.curve("#5a3a2e", 2.4, 29, 44, 37, 41, 44, 43)
    pen.curve("#b8754a", 2, 46, 66, 50, 68, 54, 66)
    pen.blob("#a8404a", 38, 74, 50, 75, 62, 74, 57, 83, 43, 83)
    pen.line(WHITE, 2.6, 42, 76, 58, 76)


def body(pen: Pen) -> None:
    """A sitting animal's, in white. The game tints it, and sets a head on it."""
    pen.curve("#d9d9d9", 8, 70, 86, 88, 76, 90, 58)
    pen.blob(WHITE, 50, 22, 70, 38, 79, 76, 66, 93, 34, 93, 21, 76, 30, 38)
    with pen.both_sides():
        pen.oval("#d9d9d9", 24, 90, 12, 7)
        pen.line("#c4c4c4", 13, 40, 62, 40, 90)
        pen.line(WHITE, 10.5, 40, 56, 40, 89.5)


def plinth(pen: Pen) -> None:
    pen.box("#97a0bd", 26, 66, 74, 94)
    for y in (64, 93):
        pen.line("#c3cadf", 8, 20, y, 80, y)


def _boat(pen: Pen, sail: str) -> None:
    pen.line("#d9b38c", 3, 24, 6, 24, 78)
    pen.shape(sail, 2, 29, 9, 70, 15, 88, 68, 29, 68)
    pen.shape("#a8744f", 2, 7, 77, 93, 77, 80, 92, 20, 92)


# The sails are about equally bright.
def sail_red(pen: Pen) -> None:
    _boat(pen, "#ff9a8a")


def sail_yellow(pen: Pen) -> None:
    _boat(pen, "#d9b022")


def sail_green(pen: Pen) -> None:
    _boat(pen, "#5ccb66")


def sail_blue(pen: Pen) -> None:
    _boat(pen, "#70bdff")


def sail_violet(pen: Pen) -> None:
    _boat(pen, "#d6a0ff")


def sail_grey(pen: Pen) -> None:
    _boat(pen, "#b6b6b6")


def mark_disc(pen: Pen) -> None:
    pen.oval(INK, 53, 43, 13)


def mark_cross(pen: Pen) -> None:
    pen.line(INK, 8, 41, 31, 65, 55)
    pen.line(INK, 8, 65, 31, 41, 55)


def mark_star(pen: Pen) -> None:
    pen.shape(INK, 1, *star_points(53, 44, 18, 8))


def mark_bars(pen: Pen) -> None:
    for y in (34, 52):
        pen.line(INK, 8, 40, y, 66, y)


def mark_triangle(pen: Pen) -> None:
    pen.shape(INK, 1, 53, 26, 69, 55, 37, 55)


def mark_frame(pen: Pen) -> None:
    pen.line(INK, 5.5, 41, 31, 65, 31, 65, 55, 41, 55, 41, 31)
