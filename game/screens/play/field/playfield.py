"""A level in play: the word, the board, its distractors, and the celebration of a result."""

import math
from itertools import takewhile

from .....assets.language import _, aloud, ngettext
from ....rules.flashing.board import LARGE, MIDDLE
from ....rules.flashing.run import NO_CHOICE
from ....session.timeline.scenes import Mark, Playing
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import VERDICTS, Ink
from ...toolkit.motion import Sparks, pop
from ...toolkit.page import Action, Page
from ..board import BoardView, Marker, Paint, arena_of
from ..games.view import view_of
from ..words import draw_sign
from .surroundings import MIDDLE_Y, Surroundings

_WISP = (120, 600)


def _caption(marks: tuple[Mark, ...], counts_streak: bool) -> str:
    """What is said of the last of these marks."""
    streak = len(list(takewhile(lambda mark: mark.verdict == "right", reversed(marks))))
    if counts_streak and streak > 1:
        return ngettext("{count} in a row!", "{count} in a row!", streak).format(count=streak)
    if marks[-1].symbol == NO_CHOICE:
        return aloud("No choice: nothing stood out")
    captions = {
        "right": aloud("Right!"),
        "near": aloud("Close: the right row or column"),
        "wrong": aloud("Not this time"),
    }
    return captions.get(marks[-1].verdict or "", "")


class Playfield:
    """One turn's page. Flashes only change sprites, and a result adds a few, so both are prompt."""

    def __init__(self, page: Page, scene: Playing, hint: str, pause: Action) -> None:
        self._page = page
        look = scene.look
        self.marks = scene.marks_before
        self._result_frames = 0
        self._festive = bool(look.scenery)
        self.board = BoardView(page, look, arena_of(look, CENTRE, MIDDLE_Y))
        if not self.board.places:
            page.text(_("This recording does not say which cells flashed."), CENTRE, MIDDLE_Y, 18, Ink.MUTED)
        self._game = view_of(look.game)(page, scene, self.marks)
        with page.moving():
            self._hint = page.text(
                scene.notice or hint, CENTRE, 696, 15, Ink.AMBER if scene.notice else Ink.MUTED, max_width=900
            )
            self._wisp = page.emblem("wisp", *_WISP, 130) if self._festive else None
            self._gaze = Marker(self.board, page, page.sprite(self.board.outline, 0, 0, Ink.AMBER))
            self._sights = Marker(self.board, page, page.emblem("sights", 0, 0, 1.04 * self.board.side))
        self._sparks = Sparks(page)
        self._surroundings = Surroundings(page, look, self.board.width, pause)

    def update(self, scene: Playing, gaze: str | None, age_s: float, shown_s: float, frame_s: float) -> None:
        theme = self._page.theme
        paints = dict.fromkeys(scene.lit, self.board.flash)
        sizes = dict(scene.sizes)
        if scene.cue:
            paints[scene.cue] = Paint.marked(theme, Ink.CUE)
        if scene.phase == "result" and scene.marks and (mark := scene.marks[-1]).symbol:
            paints[mark.symbol] = Paint.marked(theme, VERDICTS[mark.verdict] if mark.verdict else Ink.CUE)
            if sizes and self._festive:
                sizes = {cell: min(size, MIDDLE) for cell, size in sizes.items()}
                sizes |= {mark.symbol: LARGE} if mark.verdict == "right" else {}
            # The chosen cell lights first. The rest may need new textures, and follows a frame later.
            self._result_frames += 1
            if self._result_frames == 2:
                self._show_result(scene, mark, age_s)
        self.board.update(paints, sizes, frame_s if age_s else math.inf)
        self._gaze.show(gaze)
        self._sights.show(scene.cue)
        self._surroundings.update(scene, shown_s)

    def _show_result(self, scene: Playing, mark: Mark, age_s: float) -> None:
        page = self._page
        place = self.board.places.get(mark.symbol or "")
        self._hint.visible = False
        page.window.speaker.voice.say(_caption(scene.marks, counts_streak=False))
        with page.moving():
            page.text(_caption(scene.marks, counts_streak=self._festive), CENTRE, 696, 18, bold=True)
            added = self._game.show_result(mark)
            if added and self._festive:
                page.animations.append(pop(added, age_s - 0.05))
            if place:
                scale = (
                    1 if self._festive and mark.verdict == "right" else self.board.scales[mark.symbol or ""]
                )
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
