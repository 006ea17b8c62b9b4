"""The view of waking."""

from .....assets.language import _, aloud
from ....picture_names import called
from ....rules.games.waking import Glade, WakingLevel
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing import art
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import burst, glide
from ...toolkit.page import Page
from ..board import Arena, BoardView
from .hand_view import HandView


class View(HandView[Glade]):
    """Sleepers, who open their eyes one by one."""

    hides_symbols = False

    def arena(self) -> Arena:
        asleep = [cell for cell in self.scene.look.board.symbols if cell not in self.now.awake]
        return self.grid({cell: (art.path_of(cell, "asleep"),) for cell in asleep}, y=390, height=460)

    def draw_over(self, board: BoardView) -> None:
        self.page.text(_("Watch one closely, and it will wake."), CENTRE, 128, 24, bold=True, max_width=760)
        for cell, (x, y) in board.places.items():
            if cell not in self.now.awake:
                self.page.emblem("sleep", x + 0.33 * board.side, y - 0.33 * board.side, 26, Ink.MUTED)

    def prompt(self) -> str:
        return aloud("Pick one who is asleep, with a click or with the arrow keys and Enter.")

    def refusal(self, cell: str) -> str:
        return aloud("That one is awake already.")

    def show_move(self, board: BoardView, after: Glade, move: str, at_s: float) -> str:
        place = board.places[move]
        board.empty(move)
        glide(self.page, board.place(move, move), place, place, at_s, 0.8, arc=14 if self.page.calm else 50)
        burst(self.page, *place, 170, at_s)
        self.page.window.speaker.play("right")
        return aloud("You have woken {sleeper}.").format(sleeper=called(move))

    @classmethod
    def illustrate(cls, page: Page, level: WakingLevel, tier: int, x: float, y: float) -> None:
        page.glyph((art.path_of(level.sleepers[0], "asleep"),), x, y, 130)
