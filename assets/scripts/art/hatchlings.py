"""The birds and beasts that come out of eggs."""

import numpy as np

from .pen import CREAM, INK, WHITE, Pen

_BEAK = "#ff9a2e"


def chick(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval(_BEAK, 39, 91, 8, 4)
        pen.oval("#f5c52e", 15, 60, 7, 14, 30)
        pen.oval("#ffe04f", 45, 15, 3.5, 9, -20)
    pen.oval("#ffe04f", 50, 56, 35, 34)
    pen.face(48, 14)
    pen.shape(_BEAK, 2, 44, 54, 56, 54, 50, 62)


def duck(pen: Pen) -> None:
    pen.blob(CREAM, 30, 54, 62, 54, 92, 44, 86, 74, 56, 88, 24, 80)
    pen.oval("#e3cfae", 60, 68, 17, 10, -12)
    pen.oval(_BEAK, 15, 38, 12, 5.5)
    pen.line("#35b87c", 19, 36, 36, 38, 52)
    pen.oval("#35b87c", 37, 31, 18)
    pen.line(WHITE, 3, 29, 56, 47, 55)
    pen.oval(WHITE, 33, 28, 6)
    pen.eye(33, 28, 3.6)


def parrot(pen: Pen) -> None:
    pen.line("#4f9bff", 9, 58, 70, 72, 93)
    pen.blob("#ff5a5a", 44, 8, 64, 22, 70, 58, 56, 80, 34, 68, 28, 30)
    pen.oval("#ffd23f", 60, 54, 12, 20, -15)
    pen.oval("#4f9bff", 63, 63, 10, 17, -15)
    pen.oval(WHITE, 41, 27, 9)
    pen.eye(41, 27, 3.8)
    pen.blob(CREAM, 32, 24, 33, 38, 25, 38, 20, 45, 18, 31)
    pen.line(_BEAK, 3.5, 38, 82, 52, 82)


def snake(pen: Pen) -> None:
    pen.curve("#4cc98a", 15, 88, 68, 80, 84, 50, 85, 22, 82, 24, 66, 56, 64, 60, 48, 44, 36)
    for x, y in ((66, 86), (44, 85), (22, 76), (40, 65), (59, 57)):
        pen.oval("#ffe04f", x, y, 3.4)
    pen.line("#ff5468", 2, 22, 33, 10, 36)
    pen.oval("#6fe0a0", 42, 28, 22, 17)
    pen.face(25, 9, 3.6, x=42)


def dragon(pen: Pen) -> None:
    with pen.both_sides():
        pen.shape("#ffb02e", 2, 34, 60, 8, 30, 4, 62, 14, 57, 20, 70)
        pen.shape(CREAM, 1.5, 30, 7, 42, 20, 32, 26)
        pen.oval("#d9404f", 37, 90, 9, 5)
    pen.curve("#f0525f", 8, 60, 82, 82, 86, 91, 74)
    pen.oval("#f0525f", 50, 70, 21, 22)
    pen.oval("#ffe0b0", 50, 74, 12, 15)
    pen.oval("#ff6b6b", 50, 37, 24, 21)
    pen.oval("#ffa090", 50, 48, 15, 10)
    with pen.both_sides():
        pen.eye(39, 33, 4)
        pen.oval(INK, 45, 45, 1.5)
    pen.smile(50, 51, 6)


def peacock(pen: Pen) -> None:
    for turn in np.radians(np.linspace(-190, 10, 9)):
        way = np.array([np.cos(turn), np.sin(turn)])
        x, y = (50, 56) + 26 * way
        pen.oval("#2fb38c", x, y, 22, 9.5, np.degrees(turn))
        x, y = (50, 56) + 38 * way
        pen.oval("#ffd23f", x, y, 5.4)
        pen.oval("#3a56c9", x, y, 3)
    with pen.both_sides():
        pen.line(_BEAK, 2.6, 45, 84, 43, 94)
    pen.oval("#4f86ff", 50, 72, 16, 16)
    pen.line("#4f86ff", 13, 50, 48, 50, 66)
    pen.oval("#62a0ff", 50, 44, 12)
    with pen.both_sides():
        pen.eye(45, 42, 2.4)
    pen.shape(_BEAK, 1, 47, 47, 53, 47, 50, 52)


def dinosaur(pen: Pen) -> None:
    for x, y in ((50, 48), (63, 47), (75, 54)):
        pen.shape("#ffb02e", 1.5, x - 6, y + 6, x + 1, y - 6, x + 7, y + 6)
    for x in (44, 71):
        pen.line("#4cb8b0", 12, x, 74, x, 87)
    pen.curve("#62d4c8", 8, 76, 68, 88, 68, 94, 56)
    pen.oval("#62d4c8", 57, 66, 27, 18)
    pen.curve("#62d4c8", 15, 40, 64, 31, 46, 30, 24)
    pen.oval("#62d4c8", 25, 21, 17, 13)
    pen.face(18, 6, 2.7, x=24)


def unicorn(pen: Pen) -> None:
    for x, y, colour in ((26, 40, "#b07be0"), (22, 56, "#62b8ff"), (25, 72, "#ff9ad5")):
        pen.oval(colour, x, y, 12)
    with pen.both_sides():
        pen.oval("#f6f0ff", 30, 26, 6, 12, -25)
    pen.oval("#f6f0ff", 50, 54, 25, 29)
    pen.oval("#ffd9ec", 50, 77, 21, 16)
    pen.oval("#ff9ad5", 41, 30, 13, 8, -20)
    pen.shape("#ffd23f", 1, 51, 3, 57, 30, 45, 30)
    with pen.both_sides():
        pen.eye(38, 52, 4)
        pen.oval("#d98cb3", 42, 75, 2.2)
    pen.smile(50, 83, 6)


def flamingo(pen: Pen) -> None:
    pen.line("#e8709a", 2.6, 58, 66, 58, 95, 51, 95)
    pen.line("#e8709a", 2.6, 64, 66, 74, 78, 58, 81)
    pen.blob("#ff94b8", 40, 46, 66, 40, 90, 56, 64, 69, 42, 64)
    pen.oval("#f06b9c", 65, 53, 15, 8, 10)
    pen.curve("#ff94b8", 8, 44, 58, 33, 48, 42, 30, 40, 15)
    pen.oval("#ff94b8", 35, 15, 11, 10)
    pen.curve(CREAM, 6, 26, 16, 20, 19, 18, 24)
    pen.oval("#5b4668", 18, 26, 2.8, 4)
    pen.eye(34, 13, 2.6)
