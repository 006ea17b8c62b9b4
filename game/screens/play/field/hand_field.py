"""A game by hand in play: the pick, the flashes around the marked target, and the move or its fizzle."""

import math
from collections.abc import Callable
from functools import partial

import arcade

from .....assets.language import aloud
from ....rules.flashing.board import LARGE, MIDDLE
from ....rules.games.hand import Round
from ....rules.games.things import Prize
from ....session.timeline.scenes import Playing
from ...toolkit.canvas import CENTRE, HEIGHT, WIDTH
from ...toolkit.drawing.theme import Ink
from ...toolkit.motion import arrive, burst, fade, glide, wobble
from ...toolkit.page import Action, Control, Page
from ..board import BoardView, Marker, Paint
from ..games.hand_view import hand_view_of
from ..lanterns import draw_hero, draw_lantern
from ..prizes import draw_prize
from .surroundings import MIDDLE_Y, Surroundings

_LINE_Y = 688
_LEFT_X = 112
_RIGHT_X = 1168
_WISP = (_RIGHT_X, 580)
_SHOWN_PRIZES = 4
_QUIET_ALPHA = 150
_VEIL_ALPHA = 215
_PRIZE_AT_S = 1.7


class HandField:
    """One page for the pick, and another for the rest of the turn. `pick` is given the player's move."""

    def __init__(
        self, page: Page, scene: Playing, hint: str, pause: Action, pick: Callable[[str], None]
    ) -> None:
        self._page = page
        self._pick = pick
        self._result_frames = 0
        self._age_s = 0.0
        self._view = view = hand_view_of(scene.look.game)(page, scene)
        self._arena = view.arena()
        view.draw_behind(self._arena)
        self.board = BoardView(page, scene.look, self._arena)
        view.draw_over(self.board)
        self._draw_sides(scene)
        with page.moving():
            self._wisp = None if page.calm or view.has_wisp else page.emblem("wisp", *_WISP, 130)
            self._gaze = Marker(self.board, page, page.sprite(self.board.outline, 0, 0, Ink.AMBER))
            self._sights = page.emblem("sights", 0, 0, 1.06 * self.board.side)
        self._mark = Marker(self.board, page, self._sights)
        self._surroundings = Surroundings(page, scene.look, self.board.width, pause)
        self._line: arcade.Sprite | None = None
        if scene.phase == "choose":
            self._offer_moves(scene)
        elif scene.notice:
            self._write(scene.notice, Ink.AMBER, 15)
        else:
            self._write(hint, Ink.MUTED, 16)

    def _draw_sides(self, scene: Playing) -> None:
        page = self._page
        if lantern := scene.look.lantern:
            draw_lantern(page, lantern, _LEFT_X, 170, 96)
            draw_hero(page, lantern, _LEFT_X, 580, 130)
        for place, prize in enumerate(scene.prizes[-_SHOWN_PRIZES:]):
            draw_prize(page, prize, _RIGHT_X + 40 * (-1) ** (place + 1), 400 + 72 * (place // 2), 70)

    def _write(self, text: str, ink: Ink = Ink.TEXT, size: float = 19) -> None:
        if self._line:
            self._line.remove_from_sprite_lists()
        with self._page.moving():
            self._line = self._page.text(
                text, CENTRE, _LINE_Y, size, ink, bold=ink is Ink.TEXT, max_width=920
            )

    def _tell(self, text: str, ink: Ink = Ink.TEXT) -> None:
        self._write(text, ink)
        self._page.window.speaker.voice.say(text)

    def _offer_moves(self, scene: Playing) -> None:
        """Make each cell a control. The focus gives no move away, unless the game proposes it."""
        page = self._page
        view = self._view
        for cell, (x, y) in self.board.places.items():
            side = self.board.side
            highlight = None
            if cell in scene.options or view.hides_options:
                shown = side * (0.68 if self.board.grows else 1)
                highlight = page.ring(x, y, shown) if self._arena.is_round else page.outline(x, y, side, side)
            action = partial(self._pick, cell) if cell in scene.options else partial(self._refuse, cell)
            page.add(Control(f"cell:{cell}", *view.reach_of(x, y, side), action, highlight))
        page.focus_on_id(f"cell:{scene.suggested if scene.proposes else view.first_focus()}")
        self._write(view.prompt())
        voice = page.window.speaker.voice
        if not scene.marks:
            voice.forget()
        page.speech = voice.unheard(view.prompt())
        if scene.look.hint and not scene.marks:
            page.speech += f" {scene.look.hint}"
            page.paragraph(scene.look.hint, CENTRE, 654, 860, 40, 15, Ink.ACCENT)

    def _refuse(self, cell: str) -> None:
        self._tell(self._view.refusal(cell), Ink.AMBER)
        self._wobble(cell, self._age_s)

    def _wobble(self, cell: str, at_s: float) -> None:
        self.board.lift(cell)
        wobble(self._page, self.board.face_of(cell), at_s)

    def update(self, scene: Playing, gaze: str | None, age_s: float, shown_s: float, frame_s: float) -> None:
        self._age_s = age_s
        theme = self._page.theme
        is_result = scene.phase == "result"
        move = scene.targets[-1] if scene.phase != "choose" else None
        paints = dict.fromkeys(scene.lit, self.board.flash)
        sizes = dict(scene.sizes)
        if scene.cue:
            paints[scene.cue] = Paint.marked(theme, Ink.CUE)
        if is_result and move:
            if sizes:
                sizes[move] = LARGE if scene.after else min(sizes[move], MIDDLE)
            # The cell answers first. The rest may need new textures, and follows a frame later.
            self._result_frames += 1
            if self._result_frames == 1 and scene.after:
                paints[move] = Paint.marked(theme, Ink.CUE)
            elif self._result_frames == 2:
                self._show_result(scene, move, age_s)
        self.board.update(paints, sizes, frame_s if age_s else math.inf)
        self._gaze.show(gaze if move and gaze != move and not is_result else None)
        self._mark.show(None if is_result else move)
        self._sights.alpha = 255 if scene.cue else _QUIET_ALPHA
        self._page.has_music = scene.phase in ("choose", "result")
        self._surroundings.update(scene, shown_s)

    def _show_result(self, scene: Playing, move: str, at_s: float) -> None:
        page = self._page
        after = scene.after
        if not isinstance(after, Round):
            self._fizzle(move, at_s)
            return
        sentence = self._view.show_move(self.board, after, move, at_s)
        if self._wisp:
            glide(page, self._wisp, _WISP, _WISP, at_s, 0.7, arc=56)
        if after.prize:
            self._present(after.prize, at_s + _PRIZE_AT_S)
        self._tell(sentence)

    def _present(self, prize: Prize, at_s: float) -> None:
        """Let the board sink into the dark, and the prize shine in front of it."""
        page = self._page
        with page.moving():
            veil = page.block(CENTRE, HEIGHT / 2, 8 * WIDTH, 8 * HEIGHT, Ink.BACKGROUND)
            shown = [page.emblem("halo", CENTRE, MIDDLE_Y, 480, Ink.GOLD)]
            shown += draw_prize(page, prize, CENTRE, MIDDLE_Y, 300)
        fade(page, veil, at_s - 0.2, 0.5, (0, _VEIL_ALPHA))
        for sprite in shown:
            arrive(page, sprite, at_s)
        burst(page, CENTRE, MIDDLE_Y, 300, at_s)
        page.sounds.append((at_s, "prize"))

    def _fizzle(self, move: str, at_s: float) -> None:
        page = self._page
        x, y = self.board.places[move]
        self._wobble(move, at_s)
        for way in (-1, 0, 1):
            with page.moving():
                puff = page.emblem("halo", x, y, 0.5 * self.board.side, Ink.MUTED)
            glide(page, puff, (x, y), (x + 36 * way, y - 70 + 20 * abs(way)), at_s, 1.4)
            fade(page, puff, at_s, 1.4, (220, 0))
        page.window.speaker.play("fizzle")
        if page.calm:
            self._tell(aloud("That did not come through. Nothing has changed."))
        else:
            self._tell(aloud("It fizzled. Nothing is lost, so try again."))
