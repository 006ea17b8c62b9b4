"""The pictures that are not creatures."""

import numpy as np

from .pen import CLEAR, CREAM, INK, WHITE, Pen, star_points

_WOOD, _DARK_WOOD, _GOLD, _DARK_GOLD = "#c98d5a", "#96603a", "#ffc933", "#e09a1f"
_STONE, _DARK_STONE, _RED, _WINDOW = "#c3cadf", "#97a0bd", "#ff6b6b", "#ffe27a"


def mushroom(pen: Pen) -> None:
    pen.shape(CREAM, 8, 39, 52, 61, 52, 64, 85, 36, 85)
    pen.blob("#ff6b6b", 50, 9, 80, 22, 92, 51, 50, 58, 8, 51, 20, 22)
    for x, y, size in ((50, 24, 8), (26, 40, 7), (73, 41, 7.5), (50, 46, 4)):
        pen.oval(WHITE, x, y, size)
    pen.toy_face(70, 8, 3)


def flower(pen: Pen) -> None:
    for turn in np.arange(8) * np.pi / 4:
        pen.oval("#fdf0ff", 50 + 28 * np.cos(turn), 50 + 28 * np.sin(turn), 17, 11, np.degrees(turn))
    pen.oval("#ffc933", 50, 50, 21)
    pen.toy_face(47, 8, 3.2)


def apple(pen: Pen) -> None:
    pen.curve("#b07d55", 4.5, 50, 32, 49, 19, 44, 10)
    pen.oval("#6fd65a", 65, 16, 14, 7, -20)
    with pen.both_sides():
        pen.blob("#9be04f", 51, 31, 30, 25, 12, 46, 19, 78, 38, 93, 53, 88, 60, 60)
    pen.oval("#dcf9b4", 26, 43, 4, 8, 25)
    pen.toy_face(57, 13)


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
    pen.oval(CLEAR, 30, 30, 10)


def moon(pen: Pen) -> None:
    pen.oval("#fff0a8", 52, 50, 43)
    pen.oval(CLEAR, 74, 35, 34)
    pen.toy_face(58, 8, 3.2, x=31)


def star(pen: Pen) -> None:
    pen.shape("#ffd23f", 6, *star_points(50, 54, 42, 22))
    pen.toy_face(52, 10, 3.8)


def cloud(pen: Pen) -> None:
    for x, y, size in ((23, 61, 18), (44, 44, 23), (66, 48, 17), (79, 63, 16)):
        pen.oval("#eaf3ff", x, y, size)
    pen.line("#eaf3ff", 26, 24, 66, 78, 66)
    pen.toy_face(57, 12, 3.8)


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


def bell(pen: Pen) -> None:
    pen.ring(_DARK_GOLD, 4, 50, 14, 7)
    pen.oval(_DARK_GOLD, 50, 84, 9)
    pen.blob(_GOLD, 50, 18, 69, 29, 75, 56, 84, 76, 50, 78, 16, 76, 25, 56, 31, 29)
    pen.line(_DARK_GOLD, 8, 16, 76, 84, 76)
    pen.curve("#fff0b0", 4, 40, 30, 35, 42, 33, 56)


def tent(pen: Pen) -> None:
    pen.line(_WOOD, 2.5, 50, 24, 50, 8)
    pen.shape(_GOLD, 0.8, 51, 8, 66, 13, 51, 18)
    pen.shape("#ff8a5c", 3, 50, 24, 92, 86, 8, 86)
    pen.shape("#ffb28f", 1, 50, 24, 72, 88, 28, 88)
    pen.shape("#6b3350", 1, 50, 48, 62, 88, 38, 88)
    pen.oval(_WINDOW, 50, 79, 4, 6)


def kite(pen: Pen) -> None:
    pen.curve("#d8dcf0", 1.6, 44, 68, 36, 80, 22, 83, 12, 94)
    for x, y, colour in ((36, 80, _GOLD), (21, 84, _RED)):
        pen.shape(colour, 1, x - 5, y - 5, x + 5, y + 5, x + 5, y - 5, x - 5, y + 5)
    corners = ((66, 6), (88, 40), (44, 68), (34, 22))
    for place, colour in enumerate((_RED, _GOLD, "#62b8ff", "#7ee08a")):
        pen.shape(colour, 1, 59, 30, *corners[place], *corners[(place + 1) % 4])


def drum(pen: Pen) -> None:
    pen.oval(_GOLD, 50, 78, 37, 13)
    pen.oval(_RED, 50, 72, 37, 13)
    pen.box(_RED, 13, 46, 87, 72, 0)
    pen.line(CREAM, 2.4, 14, 52, 26, 80, 38, 58, 50, 84, 62, 58, 74, 80, 86, 52)
    pen.oval(_GOLD, 50, 47, 38, 14)
    pen.oval(CREAM, 50, 44, 35, 11)
    with pen.both_sides():
        pen.line(_WOOD, 3.4, 14, 12, 39, 35)
        pen.oval("#ffb28f", 40, 36, 5)


def house(pen: Pen) -> None:
    pen.box("#b5654a", 66, 16, 75, 40)
    pen.box(CREAM, 20, 46, 80, 88, 2)
    pen.shape(_RED, 3, 50, 13, 90, 49, 10, 49)
    pen.line(_DARK_WOOD, 15, 37, 68, 37, 82)
    pen.box(_DARK_WOOD, 30, 70, 44, 89, 0.5)
    pen.box("#ffc24b", 56, 61, 72, 76)
    pen.line(CREAM, 1.6, 64, 60, 64, 77)
    pen.oval(_WINDOW, 50, 35, 6)


def bridge(pen: Pen) -> None:
    pen.blob(_STONE, 50, 42, 78, 49, 96, 66, 94, 82, 50, 84, 6, 82, 4, 66, 22, 49)
    pen.oval(_DARK_STONE, 50, 84, 30, 28)
    pen.oval(CLEAR, 50, 86, 24, 24)
    pen.box(CLEAR, 0, 84, 100, 100, 0)
    for x, y in ((10, 58), (30, 46), (50, 42), (70, 46), (90, 58)):
        pen.line(_WOOD, 3.4, x, y, x, y - 15)
    pen.curve("#e0a870", 4, 8, 44, 30, 31, 50, 27, 70, 31, 92, 44)


def tower(pen: Pen) -> None:
    pen.glow("#ffe27a", 50, 26, 26)
    pen.shape(WHITE, 1, 40, 36, 60, 36, 68, 92, 32, 92)
    pen.shape(_RED, 1, 38.4, 48, 61.6, 48, 63.2, 59, 36.8, 59)
    pen.shape(_RED, 1, 35, 72, 65, 72, 66.6, 82, 33.4, 82)
    pen.box(_WINDOW, 42, 21, 58, 34)
    pen.line("#5b74c9", 4, 35, 36, 65, 36)
    pen.shape(_RED, 1.5, 50, 7, 63, 20, 37, 20)


def castle(pen: Pen) -> None:
    pen.box(_DARK_STONE, 39, 30, 61, 60)
    pen.shape("#8f6bff", 1, 50, 7, 65, 31, 35, 31)
    pen.box(_STONE, 24, 58, 76, 90)
    with pen.both_sides():
        pen.box(_STONE, 35, 52, 43, 60, 0.5)
        pen.box("#dde3f5", 9, 46, 27, 90)
        pen.shape("#8f6bff", 1, 18, 23, 31, 47, 5, 47)
        pen.line(_WINDOW, 5, 18, 58, 18, 64)
    pen.line(_WINDOW, 5, 50, 39, 50, 45)
    pen.oval("#6b4a5c", 50, 77, 10)
    pen.box("#6b4a5c", 40, 77, 60, 91, 0)


def fountain(pen: Pen) -> None:
    with pen.both_sides():
        pen.curve("#8ce8ff", 4, 50, 44, 44, 15, 28, 18, 19, 44, 17, 62)
        pen.curve("#c9f6ff", 3, 50, 44, 43, 28, 35, 33, 33, 42)
    pen.line("#c9f6ff", 4, 50, 44, 50, 8)
    pen.line(_DARK_STONE, 10, 50, 50, 50, 72)
    pen.shape(_STONE, 2, 32, 46, 68, 46, 60, 54, 40, 54)
    pen.oval("#4fd0f0", 50, 72, 40, 7)
    pen.shape(_STONE, 3, 9, 75, 91, 75, 82, 89, 18, 89)


def crown(pen: Pen) -> None:
    pen.shape(_GOLD, 2, 11, 32, 32, 52, 50, 22, 68, 52, 89, 32, 81, 76, 19, 76)
    pen.line(_DARK_GOLD, 9, 21, 78, 79, 78)
    for x, y in ((11, 29), (50, 19), (89, 29)):
        pen.oval("#fff0b0", x, y, 6)
    for x, colour in ((31, "#4fd0f0"), (50, _RED), (69, "#4fd0f0")):
        pen.oval(colour, x, 63, 5.5)


def rainbow(pen: Pen) -> None:
    for band, colour in enumerate((_RED, "#ffa53d", "#ffe04f", "#7ee08a", "#62b8ff", "#b07be0", CLEAR)):
        pen.oval(colour, 50, 68, 46 - 4.6 * band)
    pen.box(CLEAR, 0, 68, 100, 100, 0)
    pen.box(CLEAR, 0, 99, 100, 120, 0)
    with pen.both_sides():
        for x, y, size in ((10, 71, 8), (19, 67, 10), (28, 72, 8), (18, 74, 7)):
            pen.oval("#eaf3ff", x, y, size)


def anchor(pen: Pen) -> None:
    iron = "#9db8e8"
    pen.ring(iron, 6, 50, 16, 8)
    pen.line(iron, 8, 50, 27, 50, 86)
    pen.line(iron, 7, 33, 38, 67, 38)
    pen.curve(iron, 8, 17, 62, 29, 81, 50, 88, 71, 81, 83, 62)
    with pen.both_sides():
        pen.shape(iron, 1.5, 14, 50, 28, 62, 8, 68)


def snowman(pen: Pen) -> None:
    with pen.both_sides():
        pen.line(_WOOD, 2.6, 30, 62, 10, 48)
    pen.oval("#eaf3ff", 50, 71, 26, 24)
    pen.oval(WHITE, 50, 36, 18)
    pen.line(_RED, 6, 36, 51, 64, 51, 66, 64)
    pen.box("#5b74c9", 39, 6, 61, 20)
    pen.line("#5b74c9", 4, 32, 21, 68, 21)
    for y in (66, 77):
        pen.oval(INK, 50, y, 2.4)
    with pen.both_sides():
        pen.eye(43, 33, 2.4)
    pen.shape("#ff8a3d", 1, 49, 37, 61, 41, 49, 42)


def wood(pen: Pen) -> None:
    pen.line(_DARK_WOOD, 11, 52, 44, 58, 22)
    pen.line(_WOOD, 36, 26, 52, 70, 62)
    pen.line(_DARK_WOOD, 2, 20, 44, 48, 50)
    pen.line(_DARK_WOOD, 2, 26, 61, 52, 67)
    pen.oval("#f5d3a6", 75, 63, 15, 18)
    pen.ring(_WOOD, 2, 75, 63, 8)


def stone(pen: Pen) -> None:
    pen.shape(_DARK_STONE, 5, 14, 74, 22, 40, 48, 22, 76, 32, 88, 62, 78, 80, 30, 82)
    pen.shape(_STONE, 3, 24, 42, 48, 22, 74, 32, 62, 52, 36, 58)


def water(pen: Pen) -> None:
    pen.shape("#4fb8ff", 2, 50, 9, 74, 48, 26, 48)
    pen.oval("#4fb8ff", 50, 63, 30)
    pen.curve("#d5f2ff", 4.5, 31, 60, 34, 73, 44, 81)


def fire(pen: Pen) -> None:
    pen.blob("#ff6b4a", 52, 7, 60, 28, 79, 52, 76, 80, 50, 93, 24, 80, 20, 50, 29, 36, 37, 42, 41, 24)
    pen.blob("#ffb02e", 52, 40, 66, 64, 63, 85, 50, 91, 36, 84, 35, 64)
    pen.oval("#fff0a8", 50, 79, 8, 11)


def sun(pen: Pen) -> None:
    pen.rays("#ffb02e", 12, 50, 50, 38, 9, 4.5)
    pen.oval("#ffe04f", 50, 50, 27)
    pen.toy_face(47, 10, 3.6)


def leaf(pen: Pen) -> None:
    pen.blob("#6fd65a", 86, 12, 82, 52, 58, 78, 26, 74, 24, 44, 50, 20)
    pen.curve("#3a9e4a", 3.4, 13, 90, 44, 54, 74, 25)
    pen.line("#3a9e4a", 2.4, 40, 38, 42, 56, 62, 60)


def wool(pen: Pen) -> None:
    pen.curve("#ff7ac0", 3.4, 56, 82, 74, 88, 84, 80, 93, 86)
    pen.oval("#ff7ac0", 46, 50, 35)
    for step in (0, 13, 26):
        pen.curve(
            "#ffd0ea",
            2.6,
            16 + step / 2,
            38 + step * 1.3,
            40 + step / 1.5,
            32 + step,
            64 + step / 2,
            23 + step,
        )
    pen.curve("#d9509a", 2.6, 34, 19, 52, 44, 58, 81)


def gold(pen: Pen) -> None:
    pen.oval(_DARK_GOLD, 50, 53, 38)
    pen.oval(_GOLD, 50, 48, 38)
    pen.ring("#fff0b0", 3, 50, 48, 29)
    pen.shape(_DARK_GOLD, 2, *star_points(50, 50, 17, 8))


def snow(pen: Pen) -> None:
    for turn in np.exp(1j * np.pi * (np.arange(6) / 3 + 0.5)):
        for stroke in ((0, 41), (34 + 10j, 25, 34 - 10j)):
            points = 50 + 50j + turn * np.array(stroke)
            pen.line("#d5f2ff", 5.5, *np.c_[points.real, points.imag].ravel())


def wind(pen: Pen) -> None:
    pen.curve("#a5f0dc", 6.5, 10, 40, 34, 42, 56, 38, 62, 24, 52, 15, 43, 22)
    pen.curve("#d9fff4", 6.5, 14, 57, 48, 57, 80, 55, 89, 43, 80, 34)
    pen.curve("#a5f0dc", 6.5, 22, 73, 44, 72, 62, 74, 66, 85, 56, 89)
