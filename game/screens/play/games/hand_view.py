"""What the view of every game by hand is to the screens."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, cast

from .....assets.language import aloud
from ....rules.games.hand import HandLevel, RoundOfGame
from ....session.timeline.scenes import Playing
from ....wording import game_name
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.art import Face
from ...toolkit.page import Page
from ..board import Arena, BoardView
from .view import view_class

_WIDTH = 820


class HandView(ABC, Generic[RoundOfGame]):
    """What a game draws and says around its cells. The cells, and so all flashing, are the field's.

    One is made for each page, of the round as it is `now`. A game that `hides_options` lets the focus rest on
    every cell, as finding the options is its puzzle. One that `has_wisp` on its board needs none beside it.
    One that `hides_symbols` shows something else on its cells, so the voice cannot name the target.
    """

    hides_options: ClassVar[bool] = False
    has_wisp: ClassVar[bool] = False
    hides_symbols: ClassVar[bool] = True

    def __init__(self, page: Page, scene: Playing) -> None:
        self.page = page
        self.scene = scene
        self.now = cast(RoundOfGame, scene.state)

    @abstractmethod
    def arena(self) -> Arena: ...

    def draw_behind(self, arena: Arena) -> None:
        """Draw into the still page, before the cells are."""
        return

    def draw_over(self, board: BoardView) -> None:
        """Draw into the still page, after the cells are. Anything on a cell is hidden while that is lit."""
        return

    @abstractmethod
    def prompt(self) -> str:
        """The sentence that asks for a pick."""

    def refusal(self, cell: str) -> str:
        """Why a cell cannot be picked."""
        return aloud("Pick another one.")

    def first_focus(self) -> str | None:
        """The cell that the keys start from: the last pick, if that can be picked again."""
        return self.scene.targets[-1] if self.scene.targets else None

    def reach_of(self, x: float, y: float, side: float) -> tuple[float, float, float, float]:
        """The middle, width and height of the area in which a click picks the cell at this place."""
        return x, y, side, side

    @abstractmethod
    def show_move(self, board: BoardView, after: RoundOfGame, move: str, at_s: float) -> str:
        """Animate a move that was made, from this age of the page, and return the sentence about it."""

    @classmethod
    @abstractmethod
    def illustrate(cls, page: Page, level: Any, tier: int, x: float, y: float) -> None:
        """Draw the picture on the card that offers the game, within 340 by 130."""

    @classmethod
    def describe(cls, level: HandLevel) -> str:
        return game_name(level.game)

    def grid(
        self,
        faces: Mapping[str, Face],
        y: float = 370,
        height: float = 520,
        most: float = 190,
        fill: float = 0.86,
        is_round: bool = False,
    ) -> Arena:
        """The board's rows around this height. Cells are at `most` so far apart, and `fill` that share."""
        rows = self.scene.look.board.rows
        pitch = min(_WIDTH / max(map(len, rows)), height / len(rows), most)
        places = {
            cell: (CENTRE + (column - (len(row) - 1) / 2) * pitch, y + (number - (len(rows) - 1) / 2) * pitch)
            for number, row in enumerate(rows)
            for column, cell in enumerate(row)
            if cell
        }
        return Arena(places, fill * pitch, faces, is_round)


def hand_view_of(game: str) -> type[HandView[Any]]:
    view: type[HandView[Any]] = view_class(game)
    return view
