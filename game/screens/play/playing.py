"""The view of a turn: its playfield, and the pointer or keys that stand for a simulated player's gaze."""

from ....assets.language import _
from ...session.scenes import Playing
from ...wording import called
from ..scene_view import SceneView
from ..toolkit.page import Page
from ..toolkit.screen import ARROWS
from .playfield import Playfield


class PlayingView(SceneView[Playing]):
    """A turn on the board."""

    starts_afresh = True

    def layout_of(self, scene: Playing) -> object:
        return scene.look, scene.targets, len(scene.marks_before), scene.notice

    def fades_in(self, scene: Playing) -> bool:
        return scene.phase == "cue"

    def build(self, page: Page, scene: Playing) -> None:
        self.title = _("Playing")
        page.window.set_mouse_visible(self.host.origin != "headset")
        self.field = Playfield(page, scene, self._hint(scene), self.timeline.pause)
        self._pointer: tuple[float, float] | None = None
        if scene.cue and scene.look.scenery:
            page.sounds.append((0, "cue"))

    def _hint(self, scene: Playing) -> str:
        target = called(scene.target) if scene.target else _("your letter")
        if self.host.by_pointer:
            return _("The pointer, or the arrow keys, are your gaze: stay on {target}.").format(target=target)
        return "" if self.host.watched else _("Look at {target} and count its flashes.").format(target=target)

    def update(self, scene: Playing) -> None:
        screen = self.host.screen
        window = screen.window
        if scene.phase == "flashing":
            window.speaker.hush()
        if self.host.by_pointer and window.pointer != self._pointer:
            self._pointer = window.pointer
            self.timeline.gaze = self.field.board.symbol_at(self._pointer)
        self.field.update(scene, self.timeline.gaze, screen.age_s, window.shown_s, self.timeline.frame_s)

    def on_key(self, symbol: int) -> bool:
        if not (self.host.by_pointer and symbol in ARROWS):
            return False
        self.timeline.gaze = self.field.board.neighbour(self.timeline.gaze, *ARROWS[symbol])
        return True

    def on_mouse_button(self, button: int) -> None:
        """Pause, unless the pointer is the gaze, and may well click its cell."""
        if not self.host.by_pointer:
            self.timeline.pause()
