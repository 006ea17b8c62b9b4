"""The pictures that are not creatures."""

import numpy as np

from .pen import CREAM, WHITE, Pen, star_points


def mushroom(pen: Pen) -> None:
    pen.shape(CREAM, 8, 39, 52, 61, 52, 64, 85, 36, 85)
    pen.blob("#ff6b6b", 50, 9, 80, 22, 92, 51, 50, 58, 8, 51, 20, 22)
    for x, y, size in ((50, 24, 8), (26, 40, 7), (73, 41, 7.5), (50, 46, 4)):
        pen.oval(WHITE, x, y, size)
    pen.face(70, 8, 3)


def flower(pen: Pen) -> None:
    for turn in np.arange(8) * np.pi / 4:
        pen.oval("#fdf0ff", 50 + 28 * np.cos(turn), 50 + 28 * np.sin(turn), 17, 11, np.degrees(turn))
    pen.oval("#ffc933", 50, 50, 21)
    pen.face(47, 8, 3.2)


def apple(pen: Pen) -> None:
    pen.curve("#b07d55", 4.5, 50, 32, 49, 19, 44, 10)
    pen.oval("#6fd65a", 65, 16, 14, 7, -20)
    with pen.both_sides():
        pen.blob("#9be04f", 51, 31, 30, 25, 12, 46, 19, 78, 38, 93, 53, 88, 60, 60)
    pen.oval("#dcf9b4", 26, 43, 4, 8, 25)
    pen.face(57, 13)


def shell(pen: Pen) -> None:
    pen.shape("#ffb28f", 3, 34, 86, 66, 86, 60, 72, 40, 72)
    for rib in (-3, 3, -2, 2, -1, 1, 0):
        turn = np.radians(19 * rib)
        reach = 38 - 2.2 * abs(rib) ** 1.5
        x, y = 50 + reach * 0.92 * np.sin(turn), 82 - reach * 0.92 * np.cos(turn)
        pen.oval("#ffc9ad" if rib % 2 else "#ffe6d6", x, y, 11, reach * 0.92, 19 * rib)


def boat(pen: Pen) -> None:
    pen.line("#d9b38c", 3, 50, 8, 50, 70)
    pen.shape(WHITE, 1.5, 55, 12, 86, 60, 55, 60)
    pen.shape("#ffd23f", 1.5, 45, 24, 45, 60, 19, 60)
    pen.shape("#ff7a63", 3, 10, 70, 90, 70, 76, 87, 24, 87)
    for x in (36, 50, 64):
        pen.oval(CREAM, x, 78, 3.2)


def gem(pen: Pen) -> None:
    pen.shape("#4fd0f0", 1.5, 27, 18, 73, 18, 93, 42, 50, 90, 7, 42)
    pen.shape("#c9f6ff", 0, 50, 17, 66, 42, 34, 42)
    pen.shape("#8ce8ff", 0, 34, 42, 66, 42, 50, 90)
    with pen.both_sides():
        pen.shape("#9fecff", 0, 27, 17, 34, 42, 6, 42)
    pen.shape("#2aa3dc", 0, 66, 42, 94, 42, 50, 91)


def key(pen: Pen) -> None:
    pen.line("#ffc933", 10, 42, 42, 84, 84)
    pen.line("#ffc933", 9, 80, 80, 70, 90)
    pen.line("#ffc933", 9, 66, 66, 57, 75)
    pen.oval("#ffc933", 32, 32, 24)
    pen.oval("#00000000", 30, 30, 10)


def moon(pen: Pen) -> None:
    pen.oval("#fff0a8", 52, 50, 43)
    pen.oval("#00000000", 74, 35, 34)
    pen.face(58, 8, 3.2, x=31)


def star(pen: Pen) -> None:
    pen.shape("#ffd23f", 6, *star_points(50, 54, 42, 22))
    pen.face(52, 10, 3.8)


def cloud(pen: Pen) -> None:
    for x, y, size in ((23, 61, 18), (44, 44, 23), (66, 48, 17), (79, 63, 16)):
        pen.oval("#eaf3ff", x, y, size)
    pen.line("#eaf3ff", 26, 24, 66, 78, 66)
    pen.face(57, 12, 3.8)


def balloon(pen: Pen) -> None:
    pen.curve("#d8dcf0", 1.8, 50, 74, 46, 82, 53, 89, 48, 96)
    pen.shape("#e85fa8", 1.5, 50, 68, 55, 76, 45, 76)
    pen.blob("#ff7ac0", 50, 5, 76, 20, 74, 50, 50, 71, 26, 50, 24, 20)
    pen.oval("#ffd0ea", 36, 22, 4.5, 9, 30)


def rocket(pen: Pen) -> None:
    pen.blob("#ffb02e", 50, 68, 59, 78, 50, 96, 41, 78)
    with pen.both_sides():
        pen.shape("#ff6b6b", 2.5, 36, 48, 20, 66, 19, 82, 38, 70)
    pen.blob("#eef2ff", 50, 5, 64, 22, 69, 48, 62, 74, 50, 75, 38, 74, 31, 48, 36, 22)
    pen.blob("#ff6b6b", 50, 4, 59, 13, 63, 22, 50, 23, 37, 22, 41, 13)
    pen.oval("#5b74c9", 50, 43, 11)
    pen.oval("#9fecff", 50, 43, 7.5)
