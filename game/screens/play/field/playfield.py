"""The playfield of every game: the board and its flashes, and the input that stands for a gaze."""

import math
from dataclasses import replace

from .....assets.language import _
from ....rules.flashing.board import LARGE, MIDDLE, UNDO
from ....session.timeline.scenes import Playing
from ...scene_view import SceneView
from ...toolkit.drawing.theme import Ink
from ...toolkit.page import Page
from ...toolkit.screen import ARROWS
from .. import lens
from ..board import BoardView, Marker, Paint
from ..games.view import GameView, view_class
from .ring import RingView
from .surroundings import Surroundings

_QUIET_ALPHA = 150
# As a multiple of a cell's side.
_RING_DIAMETER = 1.16
_UNDO_PLACE = (112, 372)


class Playfield(SceneView[Playing]):
    """A turn on the board. Flashes only change sprites, and a result adds a few, so both are prompt.

    The lens is part of the still page. So in the spot the ring answers first, and a new page shows the move.
    """

    starts_afresh = True
    _closes_lens = False

    def layout_of(self, scene: Playing) -> object:
        turn = scene.look, scene.targets, len(scene.marks_before), scene.notice, scene.state
        return turn, scene.phase == "choose", scene.is_picking, self._closes_lens

    def fades_in(self, scene: Playing) -> bool:
        return scene.phase in ("choose", "cue")

    def build(self, page: Page, scene: Playing) -> None:
        self.title = _("Playing")
        self._page = page
        page.shift(scene.look.shift)
        self._result_frames = 0
        self._is_choosing = scene.phase == "choose"
        page.window.set_mouse_visible(self._is_choosing or self.host.origin != "headset")
        self._game: GameView = view_class(scene.look.game)(page, scene, self.host)
        self._pointer = page.window.pointer if self._game.gaze_starts_on_target else None
        arena = self._game.arena()
        if page.is_narrow and self._game.can_widen and UNDO not in scene.options:
            arena = arena.widened(page.stretch)
        if UNDO in scene.options and not scene.look.spot:
            arena = replace(arena, places={**arena.places, UNDO: _UNDO_PLACE})
            label = _("Another game") if scene.is_picking else _("Take back")
            page.text(
                label,
                _UNDO_PLACE[0],
                _UNDO_PLACE[1] + arena.side / 2 + 14,
                14,
                max_width=page.either(200, 220),
            )
        self.timeline.faces = arena.faces
        self._game.draw_behind(arena)
        self.board = board = BoardView(page, scene.look, arena)
        self._game.draw_over(board)
        with page.moving():
            self._gaze = Marker(board, page, page.sprite(board.outline, 0, 0, Ink.AMBER))
            self._sights = Marker(board, page, page.emblem("sights", 0, 0, self._game.sights * board.side))
        self._game.draw_beside(board)
        self._surroundings = Surroundings(page, scene.look, board.width, self.timeline.pause)
        self._lens: lens.Lens | None = None
        self._ring: RingView | None = None
        if scene.look.spot and scene.phase != "result":
            self._lens = lens.Lens(page, scene.look.spot, scene.targets[-1])
        if scene.charge is not None and scene.phase != "result":
            self._ring = self._ring_for(scene.targets[-1], scene.charge)
        # A turn that goes on from the last is not announced, unless a guardian changes what is to be counted.
        is_announced = not scene.goes_on or scene.look.guardian
        if scene.phase == "cue":
            page.speech = scene.notice or (self._game.spoken_cue() if is_announced else "")
        if scene.cue and scene.look.scenery and is_announced:
            page.sounds.append((0, "cue"))

    def _ring_for(self, pick: str, share: float) -> RingView:
        if self._lens:
            diameter = lens.RING_DIAMETER * self._page.stretch
            return RingView(self._page, lens.MIDDLE, diameter, share, is_cased=False)
        diameter = _RING_DIAMETER * self.board.side
        return RingView(self._page, self.board.places[pick], diameter, share, is_cased=True)

    def update(self, scene: Playing) -> None:
        window = self._page.window
        if scene.phase == "flashing":
            window.speaker.hush()
        if self.host.by_pointer:
            self._follow_pointer(scene)
        if self._lens:
            self._lens.update(scene)
            self._closes_lens = scene.phase == "result"
        else:
            self._update_cells(scene, self.host.screen.age_s)
        framed, outlined = self._game.marked_cells(scene, self.timeline.gaze)
        self._sights.show(None if self._ring or self._lens else framed, 255 if scene.cue else _QUIET_ALPHA)
        self._gaze.show(None if self._lens else outlined)
        if self._ring and scene.phase == "result":
            self._ring.fade(scene.charge or 0, window.shown_s)
        elif self._ring:
            self._ring.glide_to(scene.charge or 0, window.shown_s)
            if not self._lens:
                self._game.show_charge(self.board, self._ring.shown)
        self._page.has_music = scene.phase in self._game.music_phases
        self._surroundings.update(scene, window.shown_s)

    def _update_cells(self, scene: Playing, age_s: float) -> None:
        paints = dict.fromkeys(scene.lit, self.board.flash)
        sizes = dict(scene.sizes)
        if scene.cue:
            paints[scene.cue] = Paint.marked(self._page.theme, Ink.CUE)
        if scene.phase == "result" and (result := self._game.result(scene, self._result_frames == 0)):
            if result.ink:
                paints[result.cell] = Paint.marked(self._page.theme, result.ink)
            if sizes and result.resizes:
                sizes = {cell: min(size, MIDDLE) for cell, size in sizes.items()}
                sizes |= {result.cell: LARGE} if result.is_success else {}
            # The cell answers first. The rest may need new textures, and follows a frame later.
            self._result_frames += 1
            if self._result_frames == 2:
                self._game.show_result(self.board, scene, result.cell, age_s)
        self.board.update(paints, sizes, self.timeline.frame_s if age_s else math.inf)

    def _follow_pointer(self, scene: Playing) -> None:
        if self._game.gaze_starts_on_target and scene.phase == "cue" and not self.host.screen.age_s:
            self.timeline.gaze = None if scene.is_picking else scene.suggested
        if self._page.window.pointer != self._pointer:
            self._pointer = self._page.window.pointer
            if self._lens:
                self.timeline.gaze = scene.targets[-1] if self._lens.holds(self._pointer) else None
            else:
                self.timeline.gaze = self.board.symbol_at(self._pointer)

    def on_key(self, symbol: int) -> bool:
        if self._is_choosing or self._lens or not (self.host.by_pointer and symbol in ARROWS):
            return False
        self.timeline.gaze = self.board.neighbour(self.timeline.gaze, *ARROWS[symbol])
        return True

    def on_mouse_button(self, button: int, is_repeat: bool) -> None:
        """Pause, unless the click may well be meant for a cell, or for the page before the cue."""
        scene = self.timeline.scene
        is_stray = is_repeat and isinstance(scene, Playing) and scene.phase == "cue"
        if not (self.host.by_pointer or self._is_choosing or is_stray):
            self.timeline.pause()
