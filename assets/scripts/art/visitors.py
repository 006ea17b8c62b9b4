"""The animals that come to stay for a quest."""

import numpy as np

from .pen import BLUSH, CREAM, INK, WHITE, Pen, star_points

_DARK = "#5b4668"


def _ears(pen: Pen, colour: str, inside: str, x: float = 23, y: float = 26, size: float = 13) -> None:
    with pen.both_sides():
        pen.oval(colour, x, y, size)
        pen.oval(inside, x, y, 0.55 * size)


def _pointed_ears(pen: Pen, colour: str, inside: str) -> None:
    with pen.both_sides():
        pen.shape(colour, 3, 19, 11, 42, 30, 17, 46)
        pen.shape(inside, 1.5, 22, 21, 33, 31, 21, 38)


def _side_ears(pen: Pen, colour: str, y: float = 36, tilt: float = 20) -> None:
    with pen.both_sides():
        pen.oval(colour, 19, y, 15, 7.5, tilt)
        pen.oval(BLUSH, 19, y, 9, 3.5, tilt)


def _eyes(pen: Pen, x: float, y: float, size: float = 4.2, white: bool = False) -> None:
    with pen.both_sides():
        if white:
            pen.oval(WHITE, x, y, 1.4 * size)
        pen.eye(x, y, size)


def _snout(pen: Pen, colour: str, y: float, wide: float = 15) -> None:
    pen.oval(colour, 50, y + 4, wide, 0.78 * wide)
    pen.oval(INK, 50, y, 5.4, 3.8)
    pen.smile(50, y + 8, 5.5)


def _muzzle(pen: Pen, colour: str, y: float, wide: float) -> None:
    pen.oval(colour, 50, y, wide, 15)
    with pen.both_sides():
        pen.oval(INK, 50 - wide / 2.6, y - 3, 2.2, 2.8)
    pen.smile(50, y + 5, 6)


def _long_face(pen: Pen, colour: str) -> None:
    pen.blob(colour, 50, 22, 72, 34, 72, 60, 66, 84, 50, 92, 34, 84, 28, 60, 28, 34)


def hedgehog(pen: Pen) -> None:
    pen.shape("#a06b45", 1.5, *star_points(50, 53, 45, 35, 16))
    _ears(pen, "#f5d3a6", BLUSH, 29, 42, 7)
    pen.blob("#f9e2bf", 50, 44, 66, 40, 76, 62, 50, 85, 24, 62, 34, 40)
    _eyes(pen, 39, 59, 3.8)
    _snout(pen, "#f9e2bf", 69, 8)


def pig(pen: Pen) -> None:
    _pointed_ears(pen, "#ffa3b8", "#f2708c")
    pen.oval("#ffb8c8", 50, 57, 39, 34)
    _eyes(pen, 32, 50)
    _muzzle(pen, "#ff8fa8", 68, 18)


def sheep(pen: Pen) -> None:
    pen.rays(WHITE, 11, 50, 51, 30, 14, 14)
    _side_ears(pen, "#b8a6a0", 52, -20)
    pen.oval("#d9c4b8", 50, 58, 23, 26)
    for x, y in ((38, 33), (50, 31), (62, 33)):
        pen.oval(WHITE, x, y, 10)
    pen.face(57, 10, 3.6)


def cow(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#ffd98a", 6, 34, 26, 26, 19, 26, 9)
    _side_ears(pen, "#8a7a94")
    pen.oval(WHITE, 50, 52, 30, 31)
    pen.blob("#8a7a94", 58, 22, 74, 33, 79, 52, 64, 56, 55, 42)
    _eyes(pen, 36, 47)
    _muzzle(pen, "#ffb8c8", 76, 28)


def dog(pen: Pen) -> None:
    pen.oval("#f0c088", 50, 52, 33, 34)
    with pen.both_sides():
        pen.oval("#a06b45", 17, 46, 11, 25, 14)
    pen.oval("#d99a5c", 63, 44, 11, 12)
    _eyes(pen, 37, 45)
    pen.oval("#ff7f95", 50, 80, 6, 9)
    _snout(pen, CREAM, 61, 16)


def panda(pen: Pen) -> None:
    _ears(pen, _DARK, "#7a6688")
    pen.oval(WHITE, 50, 56, 39, 35)
    with pen.both_sides():
        pen.oval(_DARK, 33, 52, 10, 13, 25)
    _eyes(pen, 34, 51, 3.6, white=True)
    _snout(pen, WHITE, 67)


def koala(pen: Pen) -> None:
    _ears(pen, "#a9b2cc", "#f1ecff", 20, 34, 18)
    pen.oval("#b9c2db", 50, 58, 33, 31)
    _eyes(pen, 33, 55, 3.8)
    pen.oval(_DARK, 50, 62, 8.5, 12)
    pen.smile(50, 78, 5)


def lion(pen: Pen) -> None:
    pen.rays("#d9772e", 12, 50, 51, 32, 15, 13)
    _ears(pen, "#ffcf6b", "#e89b45", 29, 29, 8)
    pen.oval("#ffcf6b", 50, 53, 29, 28)
    _eyes(pen, 38, 48, 3.8)
    _snout(pen, CREAM, 60, 13)


def tiger(pen: Pen) -> None:
    _ears(pen, "#ff9a3d", CREAM, size=12)
    pen.oval("#ff9a3d", 50, 56, 40, 34)
    with pen.both_sides():
        for y in (52, 63):
            pen.shape(_DARK, 0.8, 11, y - 3, 25, y + 1, 12, y + 3)
    for y, half in ((28, 11), (36, 7)):
        pen.line(_DARK, 3.4, 50 - half, y, 50 + half, y)
    _eyes(pen, 35, 50)
    _snout(pen, CREAM, 65, 17)


def elephant(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#8fa6d6", 21, 44, 18, 25)
        pen.oval("#e0c4dc", 21, 44, 11, 17)
    pen.oval("#a9bde8", 50, 44, 26, 27)
    with pen.both_sides():
        pen.curve(CREAM, 4, 38, 62, 35, 70, 30, 73)
    pen.curve("#a9bde8", 13, 50, 56, 50, 78, 58, 88, 68, 83)
    _eyes(pen, 39, 43, 3.6)


def monkey(pen: Pen) -> None:
    _ears(pen, "#a06b45", "#f5d3a6", 15, 52, 12)
    pen.oval("#a06b45", 50, 52, 34, 36)
    with pen.both_sides():
        pen.oval("#f9dcb4", 39, 47, 15)
    pen.oval("#f9dcb4", 50, 66, 24, 18)
    _eyes(pen, 39, 47)
    with pen.both_sides():
        pen.oval(INK, 47, 60, 1.4)
    pen.smile(50, 68, 11)


def raccoon(pen: Pen) -> None:
    _pointed_ears(pen, "#a3a8bd", _DARK)
    pen.blob("#b4b9cc", 50, 24, 80, 36, 93, 64, 50, 88, 7, 64, 20, 36)
    with pen.both_sides():
        pen.oval(WHITE, 32, 51, 18, 13, -20)
        pen.oval(_DARK, 31, 56, 18, 10, -20)
    _eyes(pen, 35, 54, 3.5, white=True)
    _snout(pen, WHITE, 69, 13)


def deer(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#f5d3a6", 4, 40, 32, 32, 18, 33, 5)
        pen.line("#f5d3a6", 3.6, 33, 20, 20, 12)
    _side_ears(pen, "#d99a5c", 40)
    pen.blob("#e0a468", 50, 28, 73, 42, 70, 70, 50, 93, 30, 70, 27, 42)
    for x, y in ((50, 37), (43, 42), (57, 42)):
        pen.oval(CREAM, x, y, 2.2)
    _eyes(pen, 38, 57)
    _snout(pen, CREAM, 76, 12)


def seal(pen: Pen) -> None:
    pen.shape("#a9bdd6", 3, 80, 72, 93, 54, 94, 80)
    pen.blob("#c9d8ec", 36, 20, 60, 36, 68, 60, 86, 74, 60, 87, 20, 82, 12, 44)
    pen.oval("#a9bdd6", 44, 83, 14, 6, 20)
    for x, way in ((28, -1), (44, 1)):
        pen.eye(x + 3 * way, 43, 4)
        pen.oval(WHITE, x + 3 * -way, 56, 6.5, 5)
        pen.line("#7a8cad", 1.1, x, 56, x + 15 * way, 58)
    pen.oval(INK, 36, 52, 3.8, 2.8)


def dolphin(pen: Pen) -> None:
    pen.shape("#4fa8e8", 2, 46, 26, 66, 12, 64, 34)
    pen.shape("#4fa8e8", 2.5, 82, 70, 68, 88, 83, 82, 95, 88)
    pen.blob("#6bc4ff", 40, 22, 70, 32, 87, 62, 82, 78, 68, 58, 40, 56, 16, 50, 20, 32)
    pen.line("#6bc4ff", 9, 22, 48, 7, 53)
    pen.curve("#e2f6ff", 5, 14, 55, 40, 54, 64, 56)
    pen.oval("#4fa8e8", 47, 61, 11, 5, 55)
    pen.eye(29, 40, 3.6)


def jellyfish(pen: Pen) -> None:
    for x in (27, 42, 58, 73):
        pen.curve("#e0c4ff", 5, x, 52, x - 4, 66, x + 4, 79, x - 2, 92)
    pen.blob("#c49bff", 50, 9, 79, 24, 85, 54, 50, 57, 15, 54, 21, 24)
    pen.oval("#ecdcff", 34, 22, 8, 4, -35)
    pen.face(36, 13, 4)


def hamster(pen: Pen) -> None:
    _ears(pen, "#e8a45c", BLUSH, 27, 24, 10)
    pen.blob("#f5b86b", 50, 20, 76, 32, 90, 68, 50, 91, 10, 68, 24, 32)
    with pen.both_sides():
        pen.oval(CREAM, 32, 70, 21, 17)
    pen.oval(CREAM, 50, 70, 12, 21)
    pen.face(50, 15)
    pen.oval("#f2708c", 50, 54, 3.4, 2.4)
    pen.oval("#8a5a3a", 50, 78, 5, 8)


def wolf(pen: Pen) -> None:
    _pointed_ears(pen, "#8494bd", "#dde3f5")
    pen.shape("#94a4cc", 4, 50, 26, 78, 34, 92, 62, 80, 64, 82, 74, 50, 90, 18, 74, 20, 64, 8, 62, 22, 34)
    with pen.both_sides():
        pen.blob("#eef2ff", 24, 66, 38, 62, 50, 60, 54, 90, 34, 82)
        pen.oval("#ffe04f", 35, 51, 6)
    _eyes(pen, 35, 51, 3.6)
    _snout(pen, "#eef2ff", 71, 10)


def horse(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#b5763f", 31, 21, 6, 13, -18)
    _long_face(pen, "#c98548")
    pen.line(CREAM, 8, 50, 38, 50, 66)
    pen.blob("#6b4a3a", 50, 14, 63, 24, 58, 38, 46, 34, 37, 28)
    _eyes(pen, 37, 50, 3.8)
    _muzzle(pen, "#f0d0a8", 79, 20)


def hen(pen: Pen) -> None:
    for x, y in ((39, 18), (50, 13), (61, 18)):
        pen.oval("#ff5a5a", x, y, 7, 10)
    with pen.both_sides():
        pen.oval("#e3d6c4", 16, 66, 8, 16, 20)
    pen.blob("#fff8ec", 50, 21, 73, 34, 84, 70, 50, 92, 16, 70, 27, 34)
    _eyes(pen, 37, 46)
    pen.oval("#ff5a5a", 50, 66, 5, 8)
    pen.shape("#ffb02e", 2, 43, 53, 57, 53, 50, 62)


def giraffe(pen: Pen) -> None:
    with pen.both_sides():
        pen.line("#ffcf6b", 4.5, 42, 26, 39, 10)
        pen.oval("#b5763f", 39, 9, 5)
    _side_ears(pen, "#ffcf6b", 32)
    _long_face(pen, "#ffd470")
    for x, y, size in ((50, 32, 6), (33, 61, 4), (66, 60, 4.5), (63, 35, 3.4)):
        pen.oval("#d98a3d", x, y, size)
    _eyes(pen, 39, 48, 3.8)
    _muzzle(pen, "#f0b078", 79, 21)


def zebra(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval(WHITE, 30, 21, 7, 13, -18)
    _long_face(pen, WHITE)
    pen.line(_DARK, 9, 50, 11, 50, 26)
    with pen.both_sides():
        for y in (38, 58, 66):
            pen.shape(_DARK, 0.6, 28, y - 3, 43, y, 28, y + 2)
    pen.line(_DARK, 3, 43, 32, 57, 32)
    _eyes(pen, 38, 48, 3.8)
    _muzzle(pen, "#9a8ca8", 80, 20)


def hippo(pen: Pen) -> None:
    _ears(pen, "#a894d6", BLUSH, 28, 19, 8)
    pen.oval("#b8a4e3", 50, 42, 28, 25)
    pen.oval("#cbb9f0", 50, 68, 40, 23)
    _eyes(pen, 38, 37, 3.8)
    with pen.both_sides():
        pen.oval("#7a66a8", 36, 59, 3.4, 4.4)
        pen.box(WHITE, 36, 76, 40, 82)
    pen.curve(INK, 2, 28, 72, 50, 78, 72, 72)


def otter(pen: Pen) -> None:
    _ears(pen, "#8a5f45", "#d9b38c", 21, 30, 7)
    pen.oval("#9c6d4f", 50, 80, 28, 15)
    pen.oval("#a87858", 50, 46, 34, 28)
    pen.oval("#f5e0c4", 50, 58, 27, 16)
    _eyes(pen, 35, 42, 3.8)
    _snout(pen, "#f5e0c4", 51, 9)
    pen.oval("#ffb28f", 50, 83, 9, 8)
    with pen.both_sides():
        pen.oval("#7a523a", 38, 83, 6, 5)
        pen.line(WHITE, 1.2, 36, 57, 12, 55)


def sloth(pen: Pen) -> None:
    pen.oval("#b39478", 50, 52, 40, 37)
    pen.oval("#f5e6cc", 50, 55, 32, 25)
    with pen.both_sides():
        pen.oval("#8a654a", 31, 54, 14, 7.5, -25)
    _eyes(pen, 36, 51, 3.2, white=True)
    pen.oval(INK, 50, 58, 5.5, 4)
    pen.smile(50, 66, 10)


def badger(pen: Pen) -> None:
    _ears(pen, WHITE, _DARK, 22, 28, 10)
    pen.blob("#f1f3fa", 50, 20, 80, 34, 84, 62, 50, 91, 16, 62, 20, 34)
    with pen.both_sides():
        pen.blob(_DARK, 34, 23, 42, 40, 44, 76, 32, 64, 24, 34)
    _eyes(pen, 35, 52, 3.2, white=True)
    pen.oval(INK, 50, 81, 7, 5)


def llama(pen: Pen) -> None:
    with pen.both_sides():
        pen.oval("#fae8cc", 33, 18, 5.5, 14, -10)
    pen.line("#f0dab8", 32, 50, 56, 50, 80)
    pen.oval("#fae8cc", 50, 46, 24, 22)
    for x in (40, 50, 60):
        pen.oval(WHITE, x, 27, 8)
    _eyes(pen, 38, 43, 3.4)
    _snout(pen, WHITE, 51, 10)
    pen.line("#ff6b8f", 6, 35, 76, 65, 76)
    for x in (39, 50, 61):
        pen.oval("#4fd0c0", x, 83, 3.4)


def swan(pen: Pen) -> None:
    pen.blob(WHITE, 30, 62, 58, 56, 92, 42, 86, 76, 56, 88, 26, 82)
    pen.blob("#d9e3f7", 46, 66, 64, 52, 82, 46, 76, 70, 58, 78)
    pen.curve(WHITE, 10, 32, 76, 24, 60, 40, 36, 37, 18)
    pen.oval(WHITE, 31, 18, 11, 9.5)
    pen.shape("#ff8a3d", 1.5, 22, 16, 23, 23, 9, 25)
    pen.eye(29, 16, 2.6)


def shark(pen: Pen) -> None:
    pen.shape("#7a94bd", 2, 40, 36, 58, 14, 62, 40)
    pen.shape("#7a94bd", 2.5, 76, 56, 93, 32, 88, 56, 93, 74)
    pen.blob("#8fa9d1", 40, 32, 66, 40, 82, 56, 60, 72, 28, 73, 5, 54)
    pen.blob("#eef4ff", 10, 60, 36, 60, 66, 66, 50, 74, 26, 73)
    pen.oval("#7a94bd", 52, 73, 12, 5, 45)
    pen.eye(25, 48, 3.8)
    pen.curve(INK, 1.9, 17, 62, 26, 66, 36, 63)
    for x in (42, 47):
        pen.line("#6580ad", 1.6, x, 47, x, 56)


def pufferfish(pen: Pen) -> None:
    pen.shape("#e8a83d", 1.2, *star_points(50, 52, 44, 33, 14))
    with pen.both_sides():
        pen.oval("#ff9a5c", 12, 58, 10, 6, -25)
    pen.oval("#ffd45c", 50, 52, 35)
    pen.oval(CREAM, 50, 70, 25, 16)
    _eyes(pen, 35, 45, 4.6, white=True)
    pen.oval("#f2708c", 50, 59, 5.5)
    pen.oval(INK, 50, 59, 2.4)


def caterpillar(pen: Pen) -> None:
    for place, x in enumerate(np.linspace(84, 36, 5)):
        y = 68 - 10 * (place == 2) - 4 * (place % 2)
        pen.line("#ffb02e", 3, x, y, x, y + 17)
        pen.oval("#8fe05c" if place % 2 else "#5cc46b", x, y, 12)
    for way in (-1, 1):
        pen.line("#b8a6cf", 2, 26, 36, 26 + 10 * way, 20)
        pen.oval("#ff6b8f", 26 + 10 * way, 19, 3.4)
    pen.oval("#a5e86b", 26, 49, 19)
    pen.face(46, 7.5, 3.2, x=26)


def goat(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#c9a878", 6, 42, 28, 36, 12, 24, 9)
    _side_ears(pen, "#e8e0d6", 44, -20)
    pen.shape("#d1c7b8", 2, 43, 80, 57, 80, 50, 96)
    pen.blob("#f6f0e6", 50, 23, 71, 36, 68, 64, 50, 85, 32, 64, 29, 36)
    _eyes(pen, 38, 48, 3.8)
    pen.oval("#f2708c", 50, 67, 4.6, 3.2)
    pen.smile(50, 73, 5)


def squirrel(pen: Pen) -> None:
    pen.curve("#d9662e", 24, 60, 78, 77, 60, 72, 34, 80, 22)
    pen.oval("#f0833d", 40, 72, 21)
    pen.oval(CREAM, 38, 75, 12, 15)
    for x in (24, 50):
        pen.oval("#f0833d", x, 19, 5.5, 11)
    pen.oval("#f59450", 37, 39, 22, 19)
    pen.face(37, 9, 3.5, x=37)
    pen.oval("#b07d55", 37, 72, 6, 7.5)
    pen.oval("#7a523a", 37, 66, 7.5, 4)
