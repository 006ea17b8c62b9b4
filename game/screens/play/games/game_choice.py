"""The view of the hands-free choice of a game."""

from typing import cast

from .....assets.language import _, aloud
from ....session.timeline.scenes import Choosing, Playing
from ....wording import game_name
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ..board import Arena, BoardView
from .hand_view import hand_view_of
from .view import CellResult, GameView


class View(GameView):
    """A cell for each game, above its name. The choice has no result of its own, as the game begins."""

    sights = 1.06
    line_y = 170

    @property
    def _games(self) -> dict[str, str]:
        offers = cast(Choosing, self.scene.state).offers
        return {cell: offer.level.game for cell, offer in zip(self.scene.options, offers, strict=True)}

    def arena(self) -> Arena:
        faces = {cell: hand_view_of(game).emblem for cell, game in self._games.items()}
        return self.grid(faces, most=270, fill=0.72)

    def draw_beside(self, board: BoardView) -> None:
        page = self.page
        for cell, game in self._games.items():
            page.text(game_name(game), board.places[cell][0], 510, 21, bold=True, max_width=250)
        page.paragraph(
            _(cast(Choosing, self.scene.state).standing.stage.level.intro), CENTRE, 110, 700, 50, 17
        )
        page.paragraph(self.scene.notice, CENTRE, 600, 1000, 64, 13, Ink.AMBER)
        self._write(self.spoken_cue(), 23)

    def spoken_cue(self) -> str:
        return aloud("Choose a game. Look at it, and count each time it lights up.")

    def marked_cells(self, scene: Playing, gaze: str | None) -> tuple[str | None, str | None]:
        return None, gaze if self.host.by_pointer else None

    def result(self, scene: Playing, is_first_frame: bool) -> CellResult | None:
        return None

    def show_result(self, board: BoardView, scene: Playing, cell: str, at_s: float) -> None:
        return
