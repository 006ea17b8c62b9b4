"""The guide, lanterns, medals and signs. Signs are white, to be tinted."""

import numpy as np

from .pen import CLEAR, CREAM, INK, WHITE, Pen, star_points


def _faceless_wisp(pen: Pen) -> None:
    pen.glow("#7dffe0", 50, 55, 48)
    with pen.both_sides():
        pen.oval("#9ef0ff", 23, 48, 12, 6.5, 35)
    pen.blob("#e6fff4", 56, 14, 59, 30, 73, 48, 70, 72, 50, 81, 30, 72, 27, 48, 42, 30)


def wisp(pen: Pen) -> None:
    _faceless_wisp(pen)
    pen.toy_face(56, 9.5, 3.9)


def _lantern(pen: Pen, frame: str, paper: str, ribs: str) -> None:
    pen.curve(frame, 2.6, 42, 22, 44, 13, 50, 10, 56, 13, 58, 22)
    pen.oval(paper, 50, 52, 27, 29)
    pen.oval(ribs, 50, 52, 16, 28.5)
    pen.oval(paper, 50, 52, 13.5, 28.5)
    pen.shape(frame, 2, 39, 22, 61, 22, 63, 26, 37, 26)
    pen.shape(frame, 2, 38, 79, 62, 79, 59, 83, 41, 83)


def lantern_lit(pen: Pen) -> None:
    pen.glow("#ffc24b", 50, 52, 48)
    _lantern(pen, "#8a4a2b", "#ffcf5c", "#ffab3d")
    pen.glow("#fffbe6", 50, 52, 26)


def lantern_dark(pen: Pen) -> None:
    _lantern(pen, "#8f9bcb", "#404c80", "#5a679e")


def medal(pen: Pen) -> None:
    pen.shape("#f0a830", 3, *star_points(50, 50, 45, 39, 14))
    pen.oval("#ffd970", 50, 50, 37)
    pen.oval("#33295e", 50, 50, 32.5)


def icon(pen: Pen) -> None:
    pen.shape("#22305c", 20, 20, 20, 80, 20, 80, 80, 20, 80)
    lantern_lit(pen)
    pen.curve("#8a4a2b", 3.4, 31, 58, 38, 58, 43, 63, 53, 41, 62, 56, 69, 58)


def halo(pen: Pen) -> None:
    pen.shaded = False
    pen.glow(WHITE, 50, 50, 49)


def firefly(pen: Pen) -> None:
    pen.glow("#e8ff9a", 50, 50, 49)
    pen.oval(CREAM, 50, 50, 9)


def _sign(pen: Pen, width: float, *strokes: tuple[float, ...]) -> None:
    pen.shaded = False
    for stroke in strokes:
        pen.line(WHITE, width, *stroke)


def star(pen: Pen) -> None:
    pen.shaded = False
    pen.shape(WHITE, 5, *star_points(50, 54, 43, 21))


def star_empty(pen: Pen) -> None:
    star(pen)
    pen.shape(CLEAR, 1, *star_points(50, 54, 37, 18))


def spark(pen: Pen) -> None:
    pen.shaded = False
    pen.shape(WHITE, 2, *star_points(50, 50, 46, 13, 4))


def right(pen: Pen) -> None:
    _sign(pen, 15, (22, 53, 42, 72, 78, 30))


def wrong(pen: Pen) -> None:
    _sign(pen, 14, (28, 28, 72, 72), (72, 28, 28, 72))


def near(pen: Pen) -> None:
    pen.shaded = False
    for y in (37, 63):
        pen.curve(WHITE, 11, 20, y + 4, 35, y - 5, 50, y, 65, y + 5, 80, y - 4)


def erase(pen: Pen) -> None:
    _sign(pen, 8, (14, 50, 36, 26, 84, 26, 84, 74, 36, 74, 14, 50), (48, 40, 68, 60), (68, 40, 48, 60))


def pause(pen: Pen) -> None:
    _sign(pen, 17, (35, 27, 35, 73), (65, 27, 65, 73))


def forward(pen: Pen) -> None:
    _sign(pen, 14, (39, 24, 65, 50, 39, 76))


def back(pen: Pen) -> None:
    _sign(pen, 14, (61, 24, 35, 50, 61, 76))


def lock(pen: Pen) -> None:
    _sign(pen, 0)
    pen.curve(WHITE, 9, 34, 48, 35, 28, 50, 17, 65, 28, 66, 48)
    pen.shape(WHITE, 6, 28, 52, 72, 52, 72, 80, 28, 80)
    pen.oval(CLEAR, 50, 65, 6.5)


def keyboard(pen: Pen) -> None:
    _sign(pen, 6, (10, 26, 90, 26, 90, 74, 10, 74, 10, 26), (34, 61, 66, 61))
    for x in np.linspace(26, 74, 4):
        pen.oval(WHITE, x, 43, 4.5)


def sights(pen: Pen) -> None:
    """Four corners, which frame the cell that is asked for."""
    pen.shaded = False
    with pen.both_sides():
        for y, inward in ((3, 1), (97, -1)):
            pen.line(WHITE, 5, 3, y + 22 * inward, 3, y + 5 * inward, 8, y, 25, y)


def eye(pen: Pen) -> None:
    _sign(pen, 0)
    for lid in (26, 74):
        pen.curve(WHITE, 7, 8, 50, 50, lid, 92, 50)
    pen.oval(WHITE, 50, 50, 14)


def note(pen: Pen) -> None:
    _sign(pen, 7, (44, 72, 44, 22, 76, 14, 76, 62))
    pen.oval(WHITE, 33, 73, 14, 11, -20)
    pen.oval(WHITE, 65, 63, 14, 11, -20)


def sleep(pen: Pen) -> None:
    _sign(pen, 8, (18, 56, 44, 56, 18, 84, 44, 84), (54, 16, 86, 16, 54, 50, 86, 50))


def play(pen: Pen) -> None:
    _sign(pen, 0)
    pen.shape(WHITE, 5, 30, 20, 80, 50, 30, 80)


def home(pen: Pen) -> None:
    _sign(pen, 0)
    pen.shape(WHITE, 3, 50, 14, 88, 48, 76, 48, 76, 84, 24, 84, 24, 48, 12, 48)
    pen.box(CLEAR, 43, 60, 57, 88)


def trail(pen: Pen) -> None:
    _sign(pen, 7, (12, 24, 37, 16, 63, 26, 88, 18, 88, 76, 63, 84, 37, 74, 12, 82, 12, 24))
    _sign(pen, 5, (37, 16, 37, 74), (63, 26, 63, 84))


def album(pen: Pen) -> None:
    _sign(pen, 0)
    with pen.both_sides():
        pen.shape(WHITE, 2, 44, 28, 28, 20, 10, 22, 10, 74, 28, 72, 44, 80)


def move(pen: Pen) -> None:
    _sign(pen, 8, (50, 12, 50, 88), (12, 50, 88, 50), (38, 24, 50, 12, 62, 24), (38, 76, 50, 88, 62, 76))
    with pen.both_sides():
        pen.line(WHITE, 8, 24, 38, 12, 50, 24, 62)


def gear(pen: Pen) -> None:
    _sign(pen, 0)
    pen.rays(WHITE, 8, 50, 50, 30, 12, 8)
    pen.oval(WHITE, 50, 50, 30)
    pen.oval(CLEAR, 50, 50, 13)


def door(pen: Pen) -> None:
    _sign(pen, 8, (52, 16, 18, 16, 18, 84, 52, 84), (42, 50, 86, 50), (70, 34, 86, 50, 70, 66))


def _speaker(pen: Pen) -> None:
    pen.shaded = False
    pen.shape(WHITE, 2, 10, 38, 26, 38, 46, 20, 46, 80, 26, 62, 10, 62)


def sound(pen: Pen) -> None:
    _speaker(pen)
    pen.curve(WHITE, 7, 61, 36, 67, 50, 61, 64)
    pen.curve(WHITE, 7, 75, 24, 87, 50, 75, 76)


def silence(pen: Pen) -> None:
    _speaker(pen)
    _sign(pen, 7, (62, 37, 88, 63), (88, 37, 62, 63))


def question(pen: Pen) -> None:
    _sign(pen, 0)
    pen.curve(WHITE, 12, 31, 32, 50, 15, 68, 31, 54, 49, 50, 62)
    pen.oval(WHITE, 50, 83, 8)


def swap(pen: Pen) -> None:
    _sign(pen, 9, (16, 32, 84, 32), (68, 16, 84, 32, 68, 48), (84, 68, 16, 68), (32, 52, 16, 68, 32, 84))


def undo(pen: Pen) -> None:
    _sign(pen, 12, (36, 16, 16, 36, 36, 56))
    pen.curve(WHITE, 12, 18, 36, 56, 36, 82, 52, 72, 78, 42, 82)


def heart(pen: Pen) -> None:
    _sign(pen, 0)
    with pen.both_sides():
        pen.oval(WHITE, 32, 37, 21)
    pen.shape(WHITE, 1, 17, 51, 50, 34, 83, 51, 50, 86)


def pencil(pen: Pen) -> None:
    _sign(pen, 0)
    pen.shape(WHITE, 2, 16, 84, 21, 63, 68, 16, 84, 32, 37, 79)


def wave(pen: Pen) -> None:
    _sign(pen, 8, (8, 56, 28, 56, 40, 74, 56, 22, 70, 56, 92, 56))


def wisp_glad(pen: Pen) -> None:
    _faceless_wisp(pen)
    pen.curve(INK, 2, 42, 62, 50, 70, 58, 62)
    with pen.both_sides():
        pen.curve(INK, 2.2, 36, 56, 40.5, 51, 45, 56)


def wisp_puzzled(pen: Pen) -> None:
    _faceless_wisp(pen)
    pen.curve(INK, 2, 45, 67, 50, 65.5, 56, 66)
    pen.eye(40.5, 56, 3.9)
    pen.eye(59.5, 56, 3.9)
    pen.curve(INK, 1.6, 55, 48, 60, 45.5, 65, 48)
