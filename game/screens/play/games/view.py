"""What every game's view is to the playfield, and how one is found."""

from abc import ABC, abstractmethod
from importlib import import_module
from typing import Any, ClassVar, NamedTuple

import arcade

from .....assets.language import aloud
from ....picture_names import spoken_name
from ....rules.games.table import GAMES
from ....session.timeline.scenes import Playing
from ...scene_view import Host
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.page import Page
from ..board import Arena, BoardView


class CellResult(NamedTuple):
    """The cell that shows a turn's result, lit in this `ink`. If it `resizes`, only a success stays large."""

    cell: str
    ink: Ink | None
    is_success: bool
    resizes: bool = True


class GameView(ABC):
    """What a game draws and says around its cells, on one page. All flashing is the playfield's.

    A game's own view extends `DrillView` or `HandView`. `sights` is the frame's size relative to a cell. A
    view that `hides_symbols` shows something else on its cells, so the voice cannot name the target.
    """

    sights: ClassVar[float]
    line_y: ClassVar[float]
    hides_symbols: ClassVar[bool] = False
    music_phases: ClassVar[tuple[str, ...]] = ()
    gaze_starts_on_target: ClassVar[bool] = False

    def __init__(self, page: Page, scene: Playing, host: Host) -> None:
        self.page = page
        self.scene = scene
        self.host = host
        self._line: arcade.Sprite | None = None

    @abstractmethod
    def arena(self) -> Arena:
        """Where the cells stand, and what they show."""

    def draw_behind(self, arena: Arena) -> None:
        """Draw into the still page, before the cells are."""
        return

    def draw_over(self, board: BoardView) -> None:
        """Draw into the still page, after the cells are. Anything on a cell is hidden while that is lit."""
        return

    @abstractmethod
    def draw_beside(self, board: BoardView) -> None:
        """Add the mascot, the line of text and any controls."""

    @abstractmethod
    def marked_cells(self, scene: Playing, gaze: str | None) -> tuple[str | None, str | None]:
        """The cell in the sights, and the cell that is outlined as a simulated player's gaze."""

    @abstractmethod
    def result(self, scene: Playing, is_first_frame: bool) -> CellResult | None:
        """How the board shows the turn's result in this frame, or None if the player gets no feedback."""

    @abstractmethod
    def show_result(self, board: BoardView, scene: Playing, cell: str, at_s: float) -> None:
        """Animate the result at this cell, from this age of the page, and say what happened."""

    def show_charge(self, board: BoardView, share: float) -> None:
        """Follow the ring, which shows this share in this frame."""
        return

    def spoken_cue(self) -> str:
        """What the voice says before the flashes: the target, by its name where it has one."""
        if self.scene.target and not self.hides_symbols:
            return aloud("Watch {target}.").format(target=spoken_name(self.scene.target))
        return aloud("Watch it, and count.")

    def _write(self, text: str, size: float, ink: Ink = Ink.TEXT) -> None:
        """Replace the line of text under the board."""
        if self._line:
            self._line.remove_from_sprite_lists()
        is_bold = ink is Ink.TEXT
        with self.page.moving():
            self._line = self.page.text(text, CENTRE, self.line_y, size, ink, bold=is_bold, max_width=920)


def view_class(game: str) -> Any:
    """The class `View` in the module that the table of games names. Each can `describe` a level."""
    return import_module(f"{__package__}.{GAMES[game].view}").View
