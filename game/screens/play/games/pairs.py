"""The view of Pairs."""

import arcade

from .....assets.language import aloud
from ....picture_names import called
from ....rules.games.pairs import PairsLevel, Spread
from ...toolkit.drawing.art import Face
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, tween
from ...toolkit.page import Page
from ..board import Arena, BoardView
from ..words import draw_sign
from .hand_view import HandView

_BACK = ("pieces/card",)
_FLIP_S = 0.6


class View(HandView[Spread]):
    """Cards. One that waits for its twin is framed, and those that have found it are ticked."""

    emblem = _BACK

    @property
    def _peeked(self) -> frozenset[str]:
        return self.now.peek if self.scene.awaits_pick else frozenset()

    def arena(self) -> Arena:
        now = self.now
        faces: dict[str, Face] = {cell: now.picture(cell) for cell in now.cells}
        faces |= {cell: _BACK for cell in now.face_down if cell not in self._peeked}
        return self.grid(faces, height=530, most=220, fill=0.9)

    def draw_over(self, board: BoardView) -> None:
        for cell in self.now.turned:
            self.page.panel(*board.places[cell], board.side, board.side, Ink.GOLD, outline=4)
        for cell in self.now.matched:
            self._tick(board, cell)

    def _tick(self, board: BoardView, cell: str) -> list[arcade.Sprite]:
        return draw_sign(self.page, "right", *board.beside(cell, 0.33, 0.33), 0.18 * board.side)

    def first_focus(self) -> str | None:
        return None

    def prompt(self) -> str:
        if not self.now.turned:
            return (
                aloud("Remember them, then pick one.") if self._peeked else aloud("Pick a card to turn over.")
            )
        if self._peeked:
            sentence = aloud("Remember them all. Then pick the twin of {picture}.")
        else:
            sentence = aloud("Where is the twin of {picture}? Pick a card.")
        return sentence.format(picture=called(self.now.picture(self.now.turned[0])))

    def refusal(self, cell: str) -> str:
        return aloud("That card is turned over already.")

    def show_move(self, board: BoardView, after: Spread, move: str, at_s: float) -> str:
        page = self.page
        board.empty(move)
        back = board.place(_BACK, move)
        front = board.place(after.picture(move), move)

        def flip(share: float) -> None:
            back.scale_x = max(1 - 2 * share, 1e-3)
            front.scale_x = max(2 * share - 1, 1e-3)

        tween(page, at_s, _FLIP_S, flip)
        page.window.speaker.play("flip")
        peek = aloud("That was quick, so you get a peek.") if after.peek else ""
        if move not in after.matched:
            if self.now.turned:
                return " ".join([aloud("Not a pair. Remember where it lies."), peek]).strip()
            return peek or aloud("Now find its twin.")
        for cell in after.matched - self.now.matched:
            burst(page, *board.places[cell], 0.8 * board.side, at_s + _FLIP_S)
            with page.moving():
                for sprite in self._tick(board, cell):
                    arrive(page, sprite, at_s + _FLIP_S)
        page.sounds.append((at_s + _FLIP_S, "right"))
        return (
            aloud("You have found every pair.")
            if after.ending
            else " ".join([aloud("A pair!"), peek]).strip()
        )

    @classmethod
    def illustrate(cls, page: Page, level: PairsLevel, tier: int, x: float, y: float) -> None:
        for dx, angle in ((-112, -9), (112, 9)):
            page.glyph(_BACK, x + dx, y + 6, 140).angle = angle
        page.panel(x, y, 96, 124 / page.stretch, Ink.TEXT, radius=12)
        page.glyph((level.tiers[tier].pictures or "🦊")[0], x, y, 100)
