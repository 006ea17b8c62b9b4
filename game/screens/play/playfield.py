"""A level in play: the word, the board, its distractors, and the celebration of a result."""

import math
from collections.abc import Sequence

import arcade
from arcade.types import Color

from ...rules.flashing.board import Verdict
from ...rules.flashing.pictures import written
from ...rules.flashing.run import NO_CHOICE
from ...rules.games.size_feedback import LARGE
from ...session.scenes import Look, Mark, Playing
from ..toolkit.canvas import CENTRE, Canvas
from ..toolkit.motion import Sparks, pop
from ..toolkit.page import Action, Page
from ..toolkit.theme import VERDICTS, Ink
from .board import BoardView, Marker, Paint

_MIDDLE_Y = 396
_WISP = (120, 600)
_LONGEST_WORD = 24
_PATCH = 56
_FACING_LEFT = "🐟🐳🐢🐌🐝"
_CAPTIONS: dict[Verdict | None, str] = {
    "right": "Right!",
    "near": "Close: the right row or column",
    "wrong": "Not this time",
    None: "",
}


def draw_mark(canvas: Canvas, mark: Mark, x: float, y: float, box: float) -> list[arcade.Sprite]:
    """A verdict has a sign as well as a colour."""
    if not mark.symbol:
        return []
    sprites = [
        canvas.disc(x, y, box * 0.92, VERDICTS[mark.verdict]),
        canvas.glyph(mark.symbol, x, y, box * 0.8),
    ]
    return sprites + _sign(canvas, mark.verdict, x + 0.33 * box, y + 0.3 * box, 0.4 * box)


def _sign(canvas: Canvas, verdict: Verdict | None, x: float, y: float, side: float) -> list[arcade.Sprite]:
    if not verdict:
        return []
    return [canvas.disc(x, y, side, Ink.TEXT), canvas.emblem(verdict, x, y, 0.8 * side, Ink.BACKGROUND)]


def draw_word(
    canvas: Canvas,
    targets: Sequence[str],
    marks: Sequence[Mark],
    x: float,
    y: float,
    box: float,
    span: float,
    current: int | None = None,
) -> tuple[dict[int, float], float]:
    """The targets in a row, and under them what was decoded. Returns each one's x, and the box."""
    first = max(min(len(marks) - _LONGEST_WORD // 2, len(targets) - _LONGEST_WORD), 0)
    shown = range(first, min(len(targets), first + _LONGEST_WORD))
    box = min(box, span / max(len(shown), 1))
    xs = {place: x + (place - first - (len(shown) - 1) / 2) * box for place in shown}
    for place, at in xs.items():
        canvas.glyph(targets[place], at, y, box, Ink.TEXT if current in (place, None) else Ink.MUTED)
        if place == current:
            canvas.panel(at, y + box * 0.5, box * 0.7, 4, Ink.ACCENT)
        if place < len(marks):
            draw_mark(canvas, marks[place], at, y + box, box)
    return xs, box


class Patch:
    """For a photodiode: at the window's edge, level with the board's middle, which is scanned out with it."""

    def __init__(self, canvas: Canvas) -> None:
        with canvas.moving():
            self._square = canvas.block(0, _MIDDLE_Y, _PATCH, _PATCH, arcade.color.BLACK)
        self._square.center_x = self._square.width / 2

    def show(self, lit: bool) -> None:
        self._square.color = arcade.color.WHITE if lit else arcade.color.BLACK


class Playfield:
    """Built for each cue. Flashes only change sprites, and a result adds a few, so both are prompt."""

    def __init__(self, page: Page, scene: Playing, hint: str, pause: Action) -> None:
        self._page, look = page, scene.look
        self.marks = scene.marks[: len(scene.marks) - (scene.phase == "result")]
        self._result_frames = 0
        page.scenery_opacity = 0.6
        if look.colours.background:
            page.scenery, page.background = None, Color.from_hex_string(look.colours.background)
        self._festive = bool(look.scenery)
        self.board = BoardView(page, look, CENTRE, _MIDDLE_Y)
        self._heading(scene, pause)
        with page.moving():
            self._hint = page.text(
                scene.notice or hint, CENTRE, 696, 15, Ink.AMBER if scene.notice else Ink.MUTED, max_width=900
            )
            self._wisp = page.emblem("wisp", *_WISP, 130) if self._festive else None
            self._distractors = [page.glyph(each, 0, 0, 84) for each in look.distractors]
            self._gaze = Marker(self.board, page, page.sprite(self.board.outline, 0, 0, Ink.AMBER))
            self._sights = Marker(self.board, page, page.emblem("sights", 0, 0, 1.04 * self.board.side))
        self._sparks = Sparks(page)
        self._patch = Patch(page) if page.window.patch else None

    def _heading(self, scene: Playing, pause: Action) -> None:
        page, look, marks = self._page, scene.look, self.marks
        page.text(look.title, 24, 30, 17, bold=True, anchor="left", max_width=270)
        page.text(look.detail, 24, 58, 14, Ink.MUTED, anchor="left")
        page.pause_button(pause)
        if not self.board.places:
            page.text("This recording does not say which cells flashed.", CENTRE, _MIDDLE_Y, 18, Ink.MUTED)
        if scene.targets:
            self._xs, self._box = draw_word(page, scene.targets, marks, CENTRE, 34, 48, 640, len(marks))
            if len(marks) < len(scene.targets) and not self._festive:
                end_x = max(self._xs.values()) + self._box / 2 + 10
                page.text(
                    f"({scene.targets[len(marks)]})",
                    end_x,
                    34,
                    22,
                    Ink.ACCENT,
                    bold=True,
                    anchor="left",
                    max_width=110,
                )
        else:
            text = written("".join(mark.symbol or "" for mark in marks).replace(NO_CHOICE, ""))
            draw_word(page, [*text, " "], (), CENTRE, 58, 56, 640, len(text))
            self._xs = {}

    def update(self, scene: Playing, gaze: str | None, age_s: float, shown_s: float, frame_s: float) -> None:
        theme, paints = self._page.theme, dict.fromkeys(scene.lit, self.board.flash)
        sizes = dict(scene.sizes)
        if scene.cue:
            paints[scene.cue] = Paint.marked(theme, Ink.CUE)
        if scene.phase == "result" and scene.marks and (mark := scene.marks[-1]).symbol:
            paints[mark.symbol] = Paint.marked(theme, VERDICTS[mark.verdict] if mark.verdict else Ink.CUE)
            sizes |= {mark.symbol: LARGE} if sizes and self._festive else {}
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
        """Each wanders beside the board, so that none ever hides a cell."""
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
        page, place = self._page, self.board.places.get(mark.symbol or "")
        row = next(
            (n for n, each in enumerate(reversed(scene.marks)) if each.verdict != "right"), len(scene.marks)
        )
        caption = "No choice: nothing stood out" if mark.symbol == NO_CHOICE else _CAPTIONS[mark.verdict]
        self._hint.visible = False
        with page.moving():
            page.text(
                f"{row} in a row!" if row > 1 and self._festive else caption, CENTRE, 696, 18, bold=True
            )
            if len(self.marks) in self._xs:
                added = draw_mark(page, mark, self._xs[len(self.marks)], 34 + self._box, self._box)
                page.animations += [pop(added, age_s - 0.05)] * self._festive
            if place:
                corner = 0.34 * self.board.side * (self._festive or self.board.scales[mark.symbol or ""])
                _sign(page, mark.verdict, place[0] + corner, place[1] + corner, 34)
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
