"""The view of Lighthouse."""

from arcade.types import Color

from .....assets.language import aloud
from ....picture_names import called
from ....rules.games.lighthouse import LighthouseLevel, Watch
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import Point, glide
from ...toolkit.page import Page
from .. import lens
from ..board import Arena, BoardView
from .hand_view import HandView

_WATER = Color(28, 62, 116, 235)
_SEA_Y = 118
_FAR_X = 360
_PORT_X = 900
_SMALL_BOAT = 76


class View(HandView[Watch]):
    """The boats with their cargoes. After the pick, the lens stays, under the sea that the boat crosses."""

    emblem = ("pieces/lighthouse",)
    music_phases = ("choose",)

    def arena(self) -> Arena:
        faces = {cell: lens.face_of(self.now.boat(cell).name) for cell in self.scene.look.board.symbols}
        if self.scene.awaits_pick:
            return self.grid(faces, y=390, height=460, most=240, fill=0.78)
        return Arena({self.scene.targets[-1]: lens.MIDDLE}, lens.PICTURE_BOX / 0.8, faces, is_round=True)

    def draw_behind(self, arena: Arena) -> None:
        page = self.page
        page.panel(660, _SEA_Y + 8, 700, 20, _WATER if page.theme.has_scenery else Ink.RAISED, radius=10)
        page.glyph(self.emblem, 980, _SEA_Y - 46, 124)
        if not self.scene.awaits_pick:
            lens.draw_glass(page)
            with page.moving():
                face = arena.faces[self.scene.targets[-1]]
                self._sailing = page.glyph(face, *self._place_of(self.now), _SMALL_BOAT)

    def _place_of(self, watch: Watch) -> Point:
        return _FAR_X + (_PORT_X - _FAR_X) * watch.sailed / watch.distance, _SEA_Y - 24

    def draw_over(self, board: BoardView) -> None:
        page = self.page
        for cell in board.places if self.scene.awaits_pick else ():
            boat = self.now.boat(cell)
            x, y = board.beside(cell, 0.44, 0.44)
            page.disc(x, y, 76, Ink.RAISED)
            page.glyph(boat.cargo, x, y, 68)
            if boat.is_new:
                page.emblem("spark", x + 30, y - 30 / page.stretch, 26, Ink.GOLD)

    def first_focus(self) -> str | None:
        return None

    def prompt(self) -> str:
        return aloud("Pick the boat that you want to guide in. Each has its cargo.")

    def show_move(self, board: BoardView, after: Watch, move: str, at_s: float) -> str:
        """Nothing is said on the way, so that the watch goes on at once."""
        glide(self.page, self._sailing, self._place_of(self.now), self._place_of(after), at_s, 0.8)
        self.page.window.speaker.play("right")
        if not after.ending:
            return ""
        return aloud("Your boat is in port, and it brings {thing}.").format(
            thing=called(after.boat(move).cargo)
        )

    def show_fizzle(self, board: BoardView, move: str, at_s: float) -> None:
        if self.now.chosen:
            self.page.window.speaker.play("fizzle")
        else:
            super().show_fizzle(board, move, at_s)

    @classmethod
    def illustrate(cls, page: Page, level: LighthouseLevel, tier: int, x: float, y: float) -> None:
        page.glyph(lens.face_of("red-disc"), x - 110, y + 20, 100)
        page.glyph(lens.face_of("blue-star"), x - 10, y + 26, 84)
        page.glyph(cls.emblem, x + 100, y - 4, 160)
