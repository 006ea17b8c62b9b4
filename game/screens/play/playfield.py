"""A level in play: the word, the board, its distractors, and the celebration of a result."""

import math
from itertools import takewhile

import arcade
from arcade.types import Color

from ....assets.language import _, ngettext
from ...rules.flashing.board import LARGE
from ...rules.flashing.run import NO_CHOICE
from ...session.scenes import Look, Mark, Playing
from ..toolkit.canvas import CENTRE, Canvas
from ..toolkit.motion import Sparks, pop
from ..toolkit.page import Action, Page
from ..toolkit.theme import VERDICTS, Ink
from .board import BoardView, Marker, Paint
from .games.view import view_of
from .words import draw_sign

_MIDDLE_Y = 396
_WISP = (120, 600)
_PATCH = 56
_FACING_LEFT = "🐟🐳🐢🐌🐝"


def _caption(marks: tuple[Mark, ...], counts_streak: bool) -> str:
    """What is said of the last of these marks."""
    streak = len(list(takewhile(lambda mark: mark.verdict == "right", reversed(marks))))
    if counts_streak and streak > 1:
        return ngettext("{count} in a row!", "{count} in a row!", streak).format(count=streak)
    if marks[-1].symbol == NO_CHOICE:
        return _("No choice: nothing stood out")
    captions = {
        "right": _("Right!"),
        "near": _("Close: the right row or column"),
        "wrong": _("Not this time"),
    }
    return captions.get(marks[-1].verdict or "", "")


class Patch:
    """A square for a photodiode, level with the board's middle so that both are scanned out together."""

    def __init__(self, canvas: Canvas) -> None:
        with canvas.moving():
            self._square = canvas.block(0, _MIDDLE_Y, _PATCH, _PATCH, arcade.color.BLACK)
        self._square.center_x = self._square.width / 2

    def show(self, lit: bool) -> None:
        self._square.color = arcade.color.WHITE if lit else arcade.color.BLACK


class Playfield:
    """One turn's page. Flashes only change sprites, and a result adds a few, so both are prompt."""

    def __init__(self, page: Page, scene: Playing, hint: str, pause: Action) -> None:
        self._page = page
        look = scene.look
        self.marks = scene.marks_before
        self._result_frames = 0
        page.scenery_opacity = 0.6
        if look.colours.background:
            page.scenery = None
            page.background = Color.from_hex_string(look.colours.background)
        self._festive = bool(look.scenery)
        self.board = BoardView(page, look, CENTRE, _MIDDLE_Y)
        self._heading(look, pause)
        self._game = view_of(look.game)(page, scene, self.marks)
        with page.moving():
            self._hint = page.text(
                scene.notice or hint, CENTRE, 696, 15, Ink.AMBER if scene.notice else Ink.MUTED, max_width=900
            )
            self._wisp = page.emblem("wisp", *_WISP, 130) if self._festive else None
            self._distractors = [page.glyph(picture, 0, 0, 84) for picture in look.distractors]
            self._gaze = Marker(self.board, page, page.sprite(self.board.outline, 0, 0, Ink.AMBER))
            self._sights = Marker(self.board, page, page.emblem("sights", 0, 0, 1.04 * self.board.side))
        self._sparks = Sparks(page)
        self._patch = Patch(page) if page.window.patch else None

    def _heading(self, look: Look, pause: Action) -> None:
        page = self._page
        page.text(look.title, 24, 30, 17, bold=True, anchor="left", max_width=270)
        page.text(look.detail, 24, 58, 14, Ink.MUTED, anchor="left")
        page.pause_button(pause)
        if not self.board.places:
            page.text(_("This recording does not say which cells flashed."), CENTRE, _MIDDLE_Y, 18, Ink.MUTED)

    def update(self, scene: Playing, gaze: str | None, age_s: float, shown_s: float, frame_s: float) -> None:
        theme = self._page.theme
        paints = dict.fromkeys(scene.lit, self.board.flash)
        sizes = dict(scene.sizes)
        if scene.cue:
            paints[scene.cue] = Paint.marked(theme, Ink.CUE)
        if scene.phase == "result" and scene.marks and (mark := scene.marks[-1]).symbol:
            paints[mark.symbol] = Paint.marked(theme, VERDICTS[mark.verdict] if mark.verdict else Ink.CUE)
            if sizes and self._festive:
                sizes[mark.symbol] = LARGE
            # The chosen cell lights first. The rest may need new textures, and follows a frame later.
            self._result_frames += 1
            if self._result_frames == 2:
                self._show_result(scene, mark, age_s)
        self.board.update(paints, sizes, frame_s if age_s else math.inf)
        self._gaze.show(gaze)
        self._sights.show(scene.cue)
        self._drift(scene.look, shown_s)
        if self._patch:
            self._patch.show(bool(scene.lit) or scene.unseen_flash)

    def _drift(self, look: Look, shown_s: float) -> None:
        """Move the distractors. Each wanders beside the board, so that none ever hides a cell."""
        reach = (CENTRE - self.board.width / 2 - 100) / 2
        for number, sprite in enumerate(self._distractors):
            turn = look.distractor_speed * shown_s * (0.3 + 0.015 * number) + 2.4 * number
            x = 50 + reach * (1 + math.sin(1.37 * turn))
            sprite.position = self._page.exactly_at(
                2 * CENTRE - x if number % 2 == 0 else x, 370 + 240 * math.sin(turn)
            )
            sprite.angle = 10 * math.cos(1.37 * turn)
            if look.distractors[number] in _FACING_LEFT:
                sprite.scale_x = math.tanh(6 * math.cos(1.37 * turn)) * (-1) ** number or 1e-3

    def _show_result(self, scene: Playing, mark: Mark, age_s: float) -> None:
        page = self._page
        place = self.board.places.get(mark.symbol or "")
        self._hint.visible = False
        with page.moving():
            page.text(_caption(scene.marks, counts_streak=self._festive), CENTRE, 696, 18, bold=True)
            added = self._game.show_result(mark)
            if added and self._festive:
                page.animations.append(pop(added, age_s - 0.05))
            if place:
                scale = 1 if self._festive else self.board.scales[mark.symbol or ""]
                corner = 0.34 * self.board.side * scale
                draw_sign(page, mark.verdict, place[0] + corner, place[1] + corner, 34)
        if not self._festive:
            return
        page.window.speaker.play(mark.verdict or ("right" if place else "wrong"))
        if place and mark.verdict in ("right", None):
            page.animations.append(lambda now_s: self._celebrate(place, now_s - age_s))

    def _celebrate(self, place: tuple[float, float], since_s: float) -> None:
        self._sparks.show(*place, 70 + 0.6 * self.board.side, since_s)
        if self._wisp:
            hop = math.sin(math.pi * min(since_s / 0.7, 1))
            self._wisp.position = self._page.exactly_at(_WISP[0], _WISP[1] - 56 * hop)
            self._wisp.angle = 16 * hop
