"""The view of Four in a row."""

import arcade
from arcade.types import Color

from .....assets.language import aloud
from ....rules.games.four_in_a_row import COLUMNS, ROWS, FourLevel, Match, four_in, places_of
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import Point, arrive, fade, tween
from ...toolkit.page import Page
from ..board import Arena, BoardView
from .hand_view import HandView

_OWN = ("pieces/own_disc",)
_RIVAL = ("pieces/rival_disc",)
_FRAME = Color(92, 70, 168, 235)
_PITCH = 106
_HEAD_Y = 128
_STEP = 88
_BOTTOM_Y = 588
_DISC = 86
_FALL_S = 0.45
_REPLY_AT_S = 1.0


def _point(column: int, row: int) -> Point:
    return CENTRE + _PITCH * (column - (COLUMNS - 1) / 2), _BOTTOM_Y - _STEP * row


class View(HandView[Match]):
    """A disc that flashes above each column, the frame, and the opponent beside it."""

    emblem = _OWN
    can_widen = False

    def arena(self) -> Arena:
        faces = dict.fromkeys(self.scene.look.board.symbols, ("pieces/drop",))
        return self.grid(faces, y=_HEAD_Y, most=_PITCH, fill=0.94)

    def draw_behind(self, arena: Arena) -> None:
        page = self.page
        frame = _FRAME if page.theme.has_scenery else Ink.RAISED
        page.panel(CENTRE, _point(0, 2)[1], _PITCH * COLUMNS + 10, _STEP * ROWS + 14, frame, radius=26)
        for column in range(COLUMNS):
            for row in range(ROWS):
                page.disc(*_point(column, row), 0.9 * _DISC, Ink.BACKGROUND)
        for discs, face in ((self.now.mine, _OWN), (self.now.theirs, _RIVAL)):
            for place in places_of(discs):
                page.glyph(face, *_point(*place), _DISC)
        page.glyph(self.now.opponent, 1168, 190, 160)
        page.glyph(_RIVAL, 1168, 288, 52)

    def draw_over(self, board: BoardView) -> None:
        if self.now.has_hint and self.scene.awaits_pick and self.scene.suggested:
            column = self.scene.look.board.symbols.index(self.scene.suggested)
            row = sum(place[0] == column for place in places_of(self.now.mine | self.now.theirs))
            self.page.emblem("spark", *_point(column, row), 56, Ink.GOLD)

    def reach_of(self, x: float, y: float, side: float) -> tuple[float, float, float, float]:
        top = y - side / 2
        bottom = _BOTTOM_Y + _STEP / 2
        return x, (top + bottom) / 2, _PITCH, bottom - top

    def first_focus(self) -> str | None:
        return super().first_focus() or self.scene.look.board.symbols[COLUMNS // 2]

    def prompt(self) -> str:
        if self.now.has_hint:
            return aloud("Pick a column. The spark shows a good one.")
        return aloud("Pick a column for your golden disc. Four in a line wins.")

    def refusal(self, cell: str) -> str:
        return aloud("That column is full.")

    def show_move(self, board: BoardView, after: Match, move: str, at_s: float) -> str:
        self._drop(after.mine ^ self.now.mine, _OWN, at_s)
        self._drop(after.theirs ^ self.now.theirs, _RIVAL, at_s + _REPLY_AT_S)
        landed_s = at_s + _FALL_S + (_REPLY_AT_S if after.ending == "lost" else 0)
        for place in places_of(four_in(after.mine) | four_in(after.theirs)):
            with self.page.moving():
                arrive(self.page, self.page.disc(*_point(*place), _DISC, Ink.TEXT, outline=6), landed_s)
        sentences = {
            "won": aloud("Four in a row. You win!"),
            "lost": aloud("Your opponent has four this time."),
            "drawn": aloud("The board is full. It is a draw."),
            None: aloud("Your disc drops, and your opponent answers."),
        }
        return (
            aloud("That was quick, so you get a hint.")
            if after.has_hint and not after.ending
            else sentences[after.ending]
        )

    def _drop(self, discs: int, face: tuple[str, ...], at_s: float) -> None:
        for place in places_of(discs):
            with self.page.moving():
                disc = self.page.glyph(face, *_point(*place), _DISC)
            fade(self.page, disc, at_s, 0.1, (0, 255))
            self._fall(disc, _point(*place), at_s)
            self.page.sounds.append((at_s + 0.02, "drop"))

    def _fall(self, disc: arcade.Sprite, end: Point, at_s: float) -> None:
        def show(share: float) -> None:
            disc.position = self.page.exactly_at(end[0], _HEAD_Y + (end[1] - _HEAD_Y) * share**2)

        tween(self.page, at_s, _FALL_S, show)

    @classmethod
    def illustrate(cls, page: Page, level: FourLevel, tier: int, x: float, y: float) -> None:
        """The opponent, on the ladder of all of them."""
        page.glyph(level.tiers[tier].picture, x + 70, y - 16, 124)
        for dx, dy, face in ((-130, 10, _OWN), (-82, 10, _RIVAL), (-34, 10, _OWN), (-82, -38, _OWN)):
            page.glyph(face, x + dx, y + dy, 52)
        step = min(40, 330 / len(level.tiers))
        for rung, opponent in enumerate(level.tiers):
            at = x + step * (rung - (len(level.tiers) - 1) / 2)
            (page.glyph if rung <= tier else page.shadow)(opponent.picture, at, y + 58, step)
