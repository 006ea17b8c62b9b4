"""What grows from a seed."""

import numpy as np

from .pen import Pen

_GREEN, _DARK_GREEN, _BARK = "#6fd65a", "#3aa85a", "#b07d55"


def _stem(pen: Pen, top: float) -> None:
    pen.line(_DARK_GREEN, 5, 50, top, 50, 93)
    with pen.both_sides():
        pen.oval(_GREEN, 35, 80, 17, 7, 40)


def tulip(pen: Pen) -> None:
    _stem(pen, 50)
    pen.blob("#e8467c", 50, 7, 63, 26, 50, 54, 37, 26)
    with pen.both_sides():
        pen.blob("#ff6f9c", 27, 12, 46, 28, 56, 54, 40, 57, 26, 40)


def carrot(pen: Pen) -> None:
    for x, tilt in ((38, -30), (62, 30), (50, 0)):
        pen.oval(_GREEN if tilt else _DARK_GREEN, x, 19, 6, 15, tilt)
    pen.blob("#ff8a3d", 50, 29, 69, 37, 64, 64, 50, 95, 36, 64, 31, 37)
    pen.line("#d9661f", 2, 40, 68, 48, 68)
    pen.line("#d9661f", 2, 50, 78, 56, 78)
    pen.toy_face(46, 8, 3)


def sunflower(pen: Pen) -> None:
    _stem(pen, 50)
    pen.rays("#ffd23f", 14, 50, 38, 23, 11, 5.5)
    pen.oval("#b5763f", 50, 38, 17)
    pen.toy_face(35, 6.5, 2.7)


def cactus(pen: Pen) -> None:
    pen.curve("#43bf7c", 13, 46, 64, 25, 59, 20, 40)
    pen.curve("#43bf7c", 13, 54, 54, 75, 48, 80, 30)
    pen.line("#5ad48f", 28, 50, 28, 50, 80)
    pen.rays("#ff7ac0", 5, 54, 13, 5, 4.5, 3.4)
    pen.oval("#ffe04f", 54, 13, 2.6)
    pen.shape("#e08a5c", 2, 31, 80, 69, 80, 65, 94, 35, 94)
    pen.toy_face(40, 6.5, 2.7)


def strawberry(pen: Pen) -> None:
    pen.blob("#ff5468", 50, 24, 78, 28, 82, 54, 50, 93, 18, 54, 22, 28)
    for x, y in ((28, 42), (72, 42), (34, 68), (66, 68), (50, 80), (42, 74), (58, 74)):
        pen.oval("#ffe9a8", x, y, 1.5, 2.2)
    pen.line(_DARK_GREEN, 4, 50, 22, 54, 8)
    pen.shape(_GREEN, 2, 26, 22, 74, 22, 68, 33, 58, 28, 50, 37, 42, 28, 32, 33)
    pen.toy_face(51, 10, 3.4)


def palm(pen: Pen) -> None:
    pen.curve(_BARK, 9, 46, 92, 46, 64, 52, 36)
    for turn in np.radians((-200, -160, -115, -65, -20, 20)):
        colour = _GREEN if abs(np.cos(turn)) > 0.9 else _DARK_GREEN
        pen.oval(colour, 52 + 21 * np.cos(turn), 34 + 17 * np.sin(turn), 21, 7, np.degrees(turn))
    for x, y in ((46, 40), (57, 41)):
        pen.oval("#8a5a3a", x, y, 5.5)


def pine(pen: Pen) -> None:
    pen.line(_BARK, 10, 50, 76, 50, 91)
    for top, half, colour in ((42, 36, "#2a9468"), (24, 28, "#35ad76"), (8, 19, "#4cc98a")):
        pen.shape(colour, 2.5, 50, top, 50 + half, top + half + 2, 50 - half, top + half + 2)


def lotus(pen: Pen) -> None:
    pen.oval(_DARK_GREEN, 50, 78, 44, 11)
    for tilt, colour in ((68, "#e85fa8"), (36, "#ff8fc6"), (0, "#ffd0ea")):
        turn = np.radians(tilt)
        with pen.both_sides():
            pen.oval(colour, 50 - 23 * np.sin(turn), 72 - 27 * np.cos(turn), 12, 26, -tilt)
    pen.oval("#ffe04f", 50, 66, 7, 5)
