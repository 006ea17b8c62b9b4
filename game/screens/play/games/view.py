"""What every game's view is to the playfield, and how one is found."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from importlib import import_module
from typing import Any, ClassVar, NamedTuple

import arcade

from .....assets.language import aloud
from ....picture_names import spoken_name
from ....rules.games.table import GAMES
from ....session.timeline.scenes import Playing
from ...scene_view import Host
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.art import Face
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import glide
from ...toolkit.page import Page
from ..board import Arena, BoardView

SENTENCE_SIZE = 19
_WIDTH = 820
_WISP_SIDE = 130
_LOWEST_IF_NARROW = 682


class CellResult(NamedTuple):
    """The cell that shows a turn's result, lit in this `ink`. If it `resizes`, only a success stays large."""

    cell: str
    ink: Ink | None
    is_success: bool
    resizes: bool = True


class GameView(ABC):
    """What a game draws and says around its cells, on one page. All flashing is the playfield's.

    A game's own view extends `DrillView` or `HandView`. `sights` is the frame's size relative to a cell. A
    view that `hides_symbols` shows something else on its cells, so the voice cannot name the target. One
    that `can_widen` draws nothing that has to line up with its cells, which then grow on a narrow page.
    """

    sights: ClassVar[float]
    line_y: ClassVar[float]
    hides_symbols: ClassVar[bool] = False
    can_widen: ClassVar[bool] = True
    music_phases: ClassVar[tuple[str, ...]] = ()
    gaze_starts_on_target: ClassVar[bool] = False

    def __init__(self, page: Page, scene: Playing, host: Host) -> None:
        self.page = page
        self.scene = scene
        self.host = host
        self._line: arcade.Sprite | None = None
        self._wisp: arcade.Sprite | None = None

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

    def draw_wisp(self, x: float, y: float) -> None:
        """Add the mascot, which the calm look does without."""
        if not self.page.calm:
            with self.page.moving():
                self._wisp = self.page.emblem("wisp", x, y, _WISP_SIDE)

    def show_mood(self, is_glad: bool, at_s: float) -> None:
        """Have the mascot's face follow a result. A glad one hops."""
        if not self._wisp:
            return
        page = self.page
        place = page.on_canvas(self._wisp.position)
        self._wisp.visible = False
        with page.moving():
            wisp = page.emblem("wisp_glad" if is_glad else "wisp_puzzled", *place, _WISP_SIDE)
        if is_glad:
            glide(page, wisp, place, place, at_s, 0.7, arc=56)

    def _tell(self, text: str, ink: Ink = Ink.TEXT) -> None:
        """Write a sentence, and say it."""
        self._write(text, SENTENCE_SIZE, ink)
        self.page.window.speaker.voice.say(text)

    def _write(self, text: str, size: float, ink: Ink = Ink.TEXT) -> None:
        """Replace the line of text under the board."""
        if self._line:
            self._line.remove_from_sprite_lists()
        is_bold = ink is Ink.TEXT
        with self.page.moving():
            y, width = self.page.either((self.line_y, 920), (min(self.line_y, _LOWEST_IF_NARROW), 1090))
            self._line = self.page.text(text, CENTRE, y, size, ink, bold=is_bold, max_width=width)


def view_class(game: str) -> Any:
    """The class `View` in the module that the table of games names. Each can `describe` a level.

    A board that is no game, such as the lesson's, goes by its module's own name.
    """
    return import_module(f"{__package__}.{GAMES[game].view if game in GAMES else game}").View
