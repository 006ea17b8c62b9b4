"""The creatures of the isles."""

import numpy as np

from .pen import BLUSH, CREAM, INK, WHITE, Pen


def fox(pen: Pen) -> None:
    with pen.both_sides():
        pen.shape("#ff8a3d", 3, 16, 12, 42, 30, 16, 50)
        pen.shape("#7a3b2e", 1.5, 20, 21, 33, 31, 20, 39)
        pen.blob("#ff8a3d", 50, 24, 26, 31, 13, 50, 7, 64, 28, 79, 50, 90, 60, 60)
        pen.blob(CREAM, 7, 64, 22, 59, 38, 66, 50, 79, 50, 90, 28, 80)
        pen.eye(34, 54)
    pen.oval(INK, 50, 80, 6, 4.5)


def rabbit(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#f1ecff", 35, 28, 10, 25, -10)
        pen.oval(BLUSH, 35, 29, 4.5, 17, -10)
    pen.blob("#f1ecff", 50, 40, 75, 50, 83, 74, 68, 92, 50, 95, 32, 92, 17, 74, 25, 50)
    pen.face(67, 14)
    pen.oval("#f2708c", 50, 70, 3.4, 2.4)


def frog(pen: Pen) -> None:
    pen.oval("#6fd65a", 50, 60, 44, 30)
    with pen.both_sides():
        pen.oval("#6fd65a", 28, 31, 16)
        pen.oval(WHITE, 28, 31, 10.5)
        pen.eye(29, 31, 5.6)
        pen.oval(BLUSH, 18, 61, 6, 4)
    pen.oval("#d6f7a8", 50, 79, 26, 11)
    pen.curve(INK, 2.6, 30, 57, 50, 67, 70, 57)


def owl(pen: Pen) -> None:
    with pen.both_sides():
        pen.shape("#b07be0", 3, 18, 10, 42, 22, 20, 36)
        pen.oval("#ffc24b", 39, 92, 7, 4)
    pen.blob("#b07be0", 50, 16, 80, 28, 86, 62, 72, 86, 50, 91, 28, 86, 14, 62, 20, 28)
    pen.oval("#ecd9ff", 50, 73, 20, 16)
    with pen.both_sides():
        pen.oval("#8553bd", 17, 66, 8, 19, -12)
        pen.oval(WHITE, 35, 42, 15)
        pen.eye(36, 42, 7)
        pen.curve("#b07be0", 1.8, 39, 72, 43, 75, 47, 72)
    pen.shape("#ffb02e", 1.5, 45, 52, 55, 52, 50, 61)


def bee(pen: Pen) -> None:
    pen.oval("#cdeeff", 50, 24, 11, 18, -14)
    pen.oval("#e9f8ff", 66, 26, 10, 16, 26)
    pen.shape("#5b4668", 1.5, 84, 56, 95, 62, 84, 67)
    pen.oval("#ffd23f", 48, 61, 39, 28)
    pen.blob("#5b4668", 49, 33, 58, 34, 63, 61, 58, 88, 49, 89, 53, 61)
    pen.blob("#5b4668", 69, 38, 76, 42, 80, 61, 76, 80, 69, 84, 72, 61)
    pen.curve("#b8a6cf", 2.2, 28, 37, 25, 26, 17, 21)
    pen.oval("#b8a6cf", 17, 21, 3.5)
    pen.face(58, 9, 3.8, x=30)


def snail(pen: Pen) -> None:
    pen.curve("#c8e87a", 19, 22, 46, 22, 70, 34, 80, 60, 81, 84, 81)
    for x in (13, 30):
        pen.line("#c8e87a", 3, 22, 42, x, 24)
        pen.oval("#c8e87a", x, 23, 4)
    pen.oval("#c8e87a", 22, 50, 15)
    pen.oval("#f2894f", 64, 52, 28)
    turns = np.linspace(0, 3.6 * np.pi, 24)
    spiral = np.c_[64 + (2 + 1.7 * turns) * np.cos(turns), 53 + (2 + 1.7 * turns) * np.sin(turns)]
    pen.curve("#ffe0b0", 3.6, *spiral.ravel())
    pen.face(48, 6, 2.8, x=22)


def butterfly(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#ff9ad5", 30, 69, 15, 21, 35)
        pen.oval("#62b8ff", 26, 37, 19, 25, -35)
        pen.oval("#e2f3ff", 24, 35, 8, 11, -35)
        pen.oval(CREAM, 29, 71, 6)
        pen.curve("#b8a6cf", 2, 49, 27, 46, 16, 40, 11)
    pen.line("#6d558c", 11, 50, 38, 50, 76)
    pen.oval("#6d558c", 50, 32, 8)


def ladybird(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#b8a6cf", 2.2, 44, 18, 40, 10, 33, 7)
    pen.oval("#5b4668", 50, 31, 22, 17)
    pen.oval("#ff6b6b", 50, 63, 37, 32)
    pen.line(INK, 2.2, 50, 32, 50, 94)
    with pen.both_sides():
        for x, y, size in ((35, 48, 6), (25, 66, 6), (39, 79, 5.5)):
            pen.oval(INK, x, y, size)
        pen.oval(WHITE, 41, 24, 4.6)
        pen.eye(41.5, 24.5, 2.4)


def fish(pen: Pen) -> None:
    pen.shape("#ff7f45", 4, 68, 52, 91, 32, 86, 52, 91, 72)
    pen.oval("#ff7f45", 46, 27, 17, 10, 12)
    pen.oval("#ffa53d", 41, 53, 36, 27)
    pen.blob(CREAM, 42, 26, 50, 27, 56, 53, 50, 79, 42, 80, 47, 53)
    pen.oval("#ff7f45", 42, 66, 10, 5.5, 30)
    pen.eye(23, 47, 5)
    pen.curve(INK, 1.9, 13, 60, 19, 63, 25, 61)


def whale(pen: Pen) -> None:
    for side in (-1, 1):
        pen.curve("#bdeaff", 3.6, 36, 30, 36 + 4 * side, 17, 36 + 13 * side, 15)
        pen.oval("#5aa2ff", 84 + 6 * side, 35, 8.5, 5, -35 * side)
    pen.blob("#5aa2ff", 36, 33, 60, 44, 73, 56, 81, 40, 88, 42, 86, 68, 62, 87, 24, 86, 6, 66, 13, 42)
    pen.blob("#dff1ff", 9, 74, 36, 76, 64, 79, 58, 88, 38, 89, 20, 85)
    pen.face(58, 13, 3.8, x=34)


def octopus(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#f06bb5", 11, 32, 58, 20, 73, 9, 66)
        pen.curve("#f06bb5", 11, 38, 62, 32, 82, 21, 87)
        pen.curve("#ff86c8", 11, 46, 62, 45, 80, 41, 89)
    pen.oval("#ff86c8", 50, 40, 32, 31)
    pen.oval("#ffc4e4", 37, 21, 7, 4, -30)
    pen.face(45, 13)


def crab(pen: Pen) -> None:
    with pen.both_sides():
        for drop in (0, 9):
            pen.curve("#ee5f4f", 4.5, 30, 66 + drop, 16 + drop / 2, 70 + drop, 10 + drop, 79 + drop)
        pen.curve("#ee5f4f", 5, 28, 58, 17, 50, 16, 38)
        pen.blob("#ff7a63", 16, 44, 5, 32, 10, 16, 16, 29, 25, 17, 28, 33)
        pen.line("#ee5f4f", 4, 42, 50, 40, 38)
    pen.oval("#ff7a63", 50, 64, 30, 21)
    with pen.both_sides():
        pen.oval(WHITE, 40, 36, 7.5)
        pen.eye(40.5, 36, 3.8)
    pen.smile(50, 62, 9)


def turtle(pen: Pen) -> None:
    for x in (38, 74):
        pen.oval("#a5e887", x, 74, 8, 12)
    pen.shape("#a5e887", 1.5, 86, 60, 96, 68, 84, 69)
    pen.blob("#2fb38c", 56, 22, 81, 35, 89, 64, 56, 68, 25, 64, 32, 35)
    for x, y in ((56, 36), (43, 52), (70, 52)):
        pen.oval("#86e3bd", x, y, 8.5, 7.5)
    pen.line("#ffe29a", 7, 28, 67, 87, 67)
    pen.oval("#a5e887", 19, 53, 16)
    pen.face(50, 6, 2.9, x=18)


def bat(pen: Pen) -> None:
    with pen.both_sides():
        pen.shape("#7f6bd6", 2, 40, 46, 18, 30, 5, 46, 4, 68, 14, 60, 21, 72, 28, 64, 40, 72)
        pen.shape("#a896f5", 2, 32, 18, 46, 33, 31, 42)
    pen.oval("#a896f5", 50, 55, 24, 26)
    with pen.both_sides():
        pen.shape(WHITE, 0.5, 45.5, 59, 48, 60, 46.5, 64)
    pen.face(51, 9.5)


def bear(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#c98d5a", 22, 25, 14)
        pen.oval("#f5d3a6", 22, 25, 7.5)
    pen.oval("#c98d5a", 50, 56, 39, 35)
    pen.oval("#f9e2bf", 50, 68, 17, 14)
    with pen.both_sides():
        pen.eye(33, 50)
    pen.oval(INK, 50, 63, 6, 4.2)
    pen.smile(50, 72, 6)


def mouse(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#b9c0d6", 23, 30, 20)
        pen.oval("#ffc0cb", 23, 30, 13)
    pen.blob("#b9c0d6", 50, 33, 74, 45, 76, 69, 50, 90, 24, 69, 26, 45)
    with pen.both_sides():
        pen.eye(39, 61)
        pen.line(WHITE, 1.3, 36, 76, 13, 73)
        pen.line(WHITE, 1.3, 37, 80, 16, 86)
    pen.oval("#f2708c", 50, 80, 5.5, 4.5)


def penguin(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#ffb02e", 37, 91, 10, 5)
        pen.oval("#4c62b0", 16, 62, 7, 20, 22)
    pen.blob("#5b74c9", 50, 7, 75, 22, 82, 62, 71, 86, 50, 91, 29, 86, 18, 62, 25, 22)
    pen.oval(WHITE, 50, 64, 24, 25)
    with pen.both_sides():
        pen.oval(WHITE, 40, 37, 12, 15)
        pen.eye(40, 37, 4)
    pen.shape("#ffb02e", 2, 44, 46, 56, 46, 50, 53)


def cat(pen: Pen) -> None:
    with pen.both_sides():
        pen.shape("#ffd98a", 3, 18, 13, 42, 30, 15, 48)
        pen.shape(BLUSH, 1.5, 21, 22, 33, 31, 20, 39)
    pen.oval("#ffd98a", 50, 58, 40, 32)
    with pen.both_sides():
        pen.line("#e89b45", 3.5, 41, 30, 42, 38)
        pen.line(WHITE, 1.4, 22, 68, 4, 66)
        pen.line(WHITE, 1.4, 23, 73, 7, 79)
        pen.eye(34, 56, 4.8)
        pen.curve(INK, 1.8, 50, 68, 46, 73, 41, 71)
    pen.line("#e89b45", 3.5, 50, 28, 50, 41)
    pen.oval("#f2708c", 50, 66, 4, 2.8)
