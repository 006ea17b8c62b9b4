"""The view of waking."""

from .....assets.language import _, aloud
from ....picture_names import called
from ....rules.games.things import CREATURES
from ....rules.games.waking import Glade, WakingLevel
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing import art
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import Point, arrive, burst, glide
from ...toolkit.page import Page
from ..board import Arena, BoardView
from .hand_view import HandView


def _corner(board: BoardView, cell: str) -> Point:
    return board.beside(cell, 0.33, -0.33)


class View(HandView[Glade]):
    """Sleepers, who open their eyes one by one. Those that are no creatures have a lantern to light."""

    hides_symbols = False

    @property
    def _has_creatures(self) -> bool:
        return self.now.sleepers[0] in CREATURES

    def arena(self) -> Arena:
        asleep = [cell for cell in self.scene.look.board.symbols if cell not in self.now.awake]
        return self.grid({cell: (art.path_of(cell, "asleep"),) for cell in asleep}, y=390, height=460)

    def draw_over(self, board: BoardView) -> None:
        page = self.page
        heading = _("Watch one closely, and it will wake.")
        if not self._has_creatures:
            heading = _("Watch one closely, and its lamp comes on.")
        page.text(heading, CENTRE, 128, 24, bold=True, max_width=page.either(760, 1200))
        for cell in board.places:
            if not self._has_creatures:
                page.emblem(
                    "lantern_lit" if cell in self.now.awake else "lantern_dark", *_corner(board, cell), 44
                )
            elif cell not in self.now.awake:
                page.emblem("sleep", *_corner(board, cell), 26, Ink.MUTED)

    def prompt(self) -> str:
        if not self._has_creatures:
            return aloud("Pick one whose lamp is dark, with a click or with the arrow keys and Enter.")
        return aloud("Pick one who is asleep, with a click or with the arrow keys and Enter.")

    def refusal(self, cell: str) -> str:
        return aloud("That one is awake already.") if self._has_creatures else super().refusal(cell)

    def show_move(self, board: BoardView, after: Glade, move: str, at_s: float) -> str:
        self.page.window.speaker.play("right")
        if not self._has_creatures:
            with self.page.moving():
                arrive(self.page, self.page.emblem("lantern_lit", *_corner(board, move), 44), at_s)
            return aloud("Its lamp is lit.")
        place = board.places[move]
        board.empty(move)
        glide(self.page, board.place(move, move), place, place, at_s, 0.8, arc=14 if self.page.calm else 50)
        burst(self.page, *place, 170, at_s)
        return aloud("You have woken {sleeper}.").format(sleeper=called(move))

    @classmethod
    def illustrate(cls, page: Page, level: WakingLevel, tier: int, x: float, y: float) -> None:
        page.glyph((art.path_of(level.sleepers[0], "asleep"),), x, y, 130)
