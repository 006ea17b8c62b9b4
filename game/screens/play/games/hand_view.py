"""What the views of all games by hand share: the pick, the move or its fizzle, and the prize."""

from abc import abstractmethod
from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar, Generic, cast

from .....assets.language import _, aloud, mark_aloud
from ....picture_names import called
from ....rules.games.hand import HandLevel, RoundOfGame
from ....rules.prize import Prize
from ....session.timeline.scenes import Playing
from ....wording import game_name
from ...toolkit.canvas import CENTRE, HEIGHT, WIDTH
from ...toolkit.drawing.art import Face
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, fade, glide, wobble
from ...toolkit.page import Control, Page
from ..board import MIDDLE_Y, Arena, BoardView
from ..lanterns import draw_hero, draw_lantern
from ..prizes import draw_prize
from .view import CellResult, GameView, view_class

_TASK = mark_aloud("Keep your eyes in the frame, and count each time it lights up.")
_TASK_WITH_RING = mark_aloud("Count each time it lights up, and the ring will fill.")
_WIDTH = 820
_SENTENCE_SIZE = 19
_LEFT_X = 112
_RIGHT_X = 1168
_WISP = (_RIGHT_X, 580)
_SHOWN_PRIZES = 4
_VEIL_ALPHA = 215
_PRIZE_AT_S = 1.7


class HandView(GameView, Generic[RoundOfGame]):
    """The view of a game by hand. A turn has one page for the pick, and another for the rest.

    A game that `hides_options` lets the focus rest on every cell, as finding the options is its puzzle. One
    that `has_wisp` on its board needs none beside it.
    """

    hides_options: ClassVar[bool] = False
    has_wisp: ClassVar[bool] = False
    hides_symbols = True
    sights = 1.06
    line_y = 688
    music_phases = ("choose", "result")
    gaze_starts_on_target = True

    @property
    def now(self) -> RoundOfGame:
        """The round before this turn's move."""
        return cast(RoundOfGame, self.scene.state)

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
        """A few words on a level, for the therapist's list."""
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

    def draw_beside(self, board: BoardView) -> None:
        page = self.page
        scene = self.scene
        if lantern := scene.look.lantern:
            draw_lantern(page, lantern, _LEFT_X, 170, 96)
            draw_hero(page, lantern, _LEFT_X, 580, 130)
        for place, prize in enumerate(scene.prizes[-_SHOWN_PRIZES:]):
            draw_prize(page, prize, _RIGHT_X + 40 * (-1) ** (place + 1), 400 + 72 * (place // 2), 70)
        with page.moving():
            self._wisp = None if page.calm or self.has_wisp else page.emblem("wisp", *_WISP, 130)
        if scene.phase == "choose":
            self._offer_moves(board)
        elif scene.notice:
            self._write(scene.notice, 15, Ink.AMBER)
        elif self.host.by_pointer and not scene.look.spot:
            self._write(_("The pointer, or the arrow keys, are your gaze: stay on your pick."), 16, Ink.MUTED)
        else:
            self._write(self._task(), 16, Ink.MUTED)

    def _task(self) -> str:
        scene = self.scene
        if picture := scene.look.spot.get(scene.targets[-1]):
            return aloud("Count {picture} each time it comes.").format(picture=called(picture))
        return _(_TASK if scene.charge is None else _TASK_WITH_RING)

    def spoken_cue(self) -> str:
        """A game's first turn also says what to do with the target. The spot's picture is always said."""
        if self.scene.look.spot:
            return self._task()
        return f"{super().spoken_cue()} {self.page.window.speaker.voice.unheard(self._task())}"

    def marked_cells(self, scene: Playing, gaze: str | None) -> tuple[str | None, str | None]:
        """The sights stay on the pick until its result, and only a gaze that strays from it is shown."""
        move = scene.targets[-1] if scene.phase in ("cue", "flashing") else None
        return move, gaze if move and gaze != move else None

    def result(self, scene: Playing, is_first_frame: bool) -> CellResult:
        is_made = scene.after is not None
        return CellResult(scene.targets[-1], Ink.CUE if is_made and is_first_frame else None, is_made)

    def show_result(self, board: BoardView, scene: Playing, move: str, at_s: float) -> None:
        after = cast(RoundOfGame | None, scene.after)
        if not after:
            self._fizzle(board, move, at_s)
            return
        sentence = self.show_move(board, after, move, at_s)
        if self._wisp:
            glide(self.page, self._wisp, _WISP, _WISP, at_s, 0.7, arc=56)
        if after.prize:
            self._present(after.prize, at_s + _PRIZE_AT_S)
        self._tell(sentence)

    def _tell(self, text: str, ink: Ink = Ink.TEXT) -> None:
        self._write(text, _SENTENCE_SIZE, ink)
        self.page.window.speaker.voice.say(text)

    def _offer_moves(self, board: BoardView) -> None:
        """Make each cell a control. The focus gives no move away, unless the game proposes it."""
        page = self.page
        scene = self.scene
        side = board.side
        for cell, (x, y) in board.places.items():
            highlight = None
            if cell in scene.options or self.hides_options:
                highlight = page.ring(x, y, side) if board.is_round else page.outline(x, y, side, side)
            pick = partial(self._pick, board, cell)
            page.add(Control(f"cell:{cell}", *self.reach_of(x, y, side), pick, highlight))
        page.focus_on_id(f"cell:{scene.suggested if scene.proposes else self.first_focus()}")
        self._write(self.prompt(), _SENTENCE_SIZE)
        voice = page.window.speaker.voice
        if not scene.marks:
            voice.forget()
        page.speech = voice.unheard(self.prompt())
        if scene.look.hint and not scene.marks:
            page.speech += f" {scene.look.hint}"
            page.paragraph(scene.look.hint, CENTRE, 654, 860, 40, 15, Ink.ACCENT)

    def _pick(self, board: BoardView, cell: str) -> None:
        if cell not in self.scene.options:
            self._tell(self.refusal(cell), Ink.AMBER)
            self._wobble(board, cell, self.host.screen.age_s)
        elif not self.host.watched:
            self.host.timeline.answer(self.scene, cell)

    def _wobble(self, board: BoardView, cell: str, at_s: float) -> None:
        board.lift(cell)
        wobble(self.page, board.face_of(cell), at_s)

    def _present(self, prize: Prize, at_s: float) -> None:
        """Let the board sink into the dark, and the prize shine in front of it."""
        page = self.page
        with page.moving():
            veil = page.block(CENTRE, HEIGHT / 2, 8 * WIDTH, 8 * HEIGHT, Ink.BACKGROUND)
            shown = [page.emblem("halo", CENTRE, MIDDLE_Y, 480, Ink.GOLD)]
            shown += draw_prize(page, prize, CENTRE, MIDDLE_Y, 300)
        fade(page, veil, at_s - 0.2, 0.5, (0, _VEIL_ALPHA))
        for sprite in shown:
            arrive(page, sprite, at_s)
        burst(page, CENTRE, MIDDLE_Y, 300, at_s)
        page.sounds.append((at_s, "prize"))

    def _fizzle(self, board: BoardView, move: str, at_s: float) -> None:
        page = self.page
        x, y = board.places[move]
        self._wobble(board, move, at_s)
        for way in (-1, 0, 1):
            with page.moving():
                puff = page.emblem("halo", x, y, 0.5 * board.side, Ink.MUTED)
            glide(page, puff, (x, y), (x + 36 * way, y - 70 + 20 * abs(way)), at_s, 1.4)
            fade(page, puff, at_s, 1.4, (220, 0))
        page.window.speaker.play("fizzle")
        if page.calm:
            self._tell(aloud("That did not come through. Nothing has changed."))
        else:
            self._tell(aloud("It fizzled. Nothing is lost, so try again."))


def hand_view_of(game: str) -> type[HandView[Any]]:
    """The view class of a game by hand."""
    return cast(type[HandView[Any]], view_class(game))
