"""The view of a turn: its playfield, and the pointer or keys that stand for a simulated player's gaze."""

from .....assets.language import _, aloud, mark_aloud
from ....picture_names import called, spoken_name
from ....session.timeline.scenes import Playing
from ...scene_view import SceneView
from ...toolkit.page import Page
from ...toolkit.screen import ARROWS
from ..games.hand_view import hand_view_of
from .hand_field import HandField
from .playfield import Playfield

_TASK = mark_aloud("Keep your eyes in the frame, and count each time it lights up.")


class PlayingView(SceneView[Playing]):
    """A turn on the board."""

    starts_afresh = True

    def layout_of(self, scene: Playing) -> object:
        return scene.look, scene.targets, len(scene.marks_before), scene.notice, scene.phase == "choose"

    def fades_in(self, scene: Playing) -> bool:
        return scene.phase in ("choose", "cue")

    def build(self, page: Page, scene: Playing) -> None:
        self.title = _("Playing")
        self._is_choosing = scene.phase == "choose"
        self._by_hand = scene.look.by_hand
        page.window.set_mouse_visible(self._is_choosing or self.host.origin != "headset")
        self.field: HandField | Playfield
        self._pointer: tuple[float, float] | None = None
        if self._by_hand:
            self.field = HandField(page, scene, self._hint(scene), self.timeline.pause, self._pick)
            self._pointer = page.window.pointer
        else:
            self.field = Playfield(page, scene, self._hint(scene), self.timeline.pause)
        if scene.phase == "cue":
            page.speech = scene.notice or self._spoken_cue(page, scene)
        if scene.cue and scene.look.scenery:
            page.sounds.append((0, "cue"))

    def _pick(self, cell: str) -> None:
        scene = self.timeline.scene
        if isinstance(scene, Playing) and not self.host.watched:
            self.timeline.answer(scene, cell)

    def _spoken_cue(self, page: Page, scene: Playing) -> str:
        """The target, by its name where it has one. The first turn of a game also says what to do with it."""
        if scene.target and not (self._by_hand and hand_view_of(scene.look.game).hides_symbols):
            target = aloud("Watch {target}.").format(target=spoken_name(scene.target))
        else:
            target = aloud("Watch it, and count.")
        return f"{target} {page.window.speaker.voice.unheard(_(_TASK))}" if self._by_hand else target

    def _hint(self, scene: Playing) -> str:
        if scene.look.by_hand:
            if self.host.by_pointer:
                return _("The pointer, or the arrow keys, are your gaze: stay in the frame.")
            return _(_TASK)
        target = called(scene.target) if scene.target else _("your letter")
        if self.host.by_pointer:
            return _("The pointer, or the arrow keys, are your gaze: stay on {target}.").format(target=target)
        return "" if self.host.watched else _("Look at {target} and count its flashes.").format(target=target)

    def update(self, scene: Playing) -> None:
        screen = self.host.screen
        window = screen.window
        if scene.phase == "flashing":
            window.speaker.hush()
        if self.host.by_pointer and self._by_hand and scene.phase == "cue" and not screen.age_s:
            self.timeline.gaze = scene.target
        if self.host.by_pointer and window.pointer != self._pointer:
            self._pointer = window.pointer
            self.timeline.gaze = self.field.board.symbol_at(self._pointer)
        self.field.update(scene, self.timeline.gaze, screen.age_s, window.shown_s, self.timeline.frame_s)

    def on_key(self, symbol: int) -> bool:
        if self._is_choosing or not (self.host.by_pointer and symbol in ARROWS):
            return False
        self.timeline.gaze = self.field.board.neighbour(self.timeline.gaze, *ARROWS[symbol])
        return True

    def on_mouse_button(self, button: int, is_repeat: bool) -> None:
        """Pause, unless the click may well be meant for a cell, or for the page before the cue."""
        scene = self.timeline.scene
        is_stray = is_repeat and isinstance(scene, Playing) and scene.phase == "cue"
        if not (self.host.by_pointer or self._is_choosing or is_stray):
            self.timeline.pause()
