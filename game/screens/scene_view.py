"""What the view of any scene is to the screen that shows it."""

from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from ...assets.language import aloud
from ..rules.dots import Press, Side
from ..session.timeline.scenes import Scene
from ..session.timeline.timeline import Timeline
from .toolkit.page import Action, Button, Page
from .toolkit.screen import Screen
from .toolkit.window import GameWindow

SceneOfView = TypeVar("SceneOfView", bound=Scene)


def keeps_still(window: GameWindow) -> bool:
    """Whether nothing may flash: Escape needs the keyboard focus to stop it, and speech would distract."""
    return not window.focused or window.speaker.voice.is_speaking


@dataclass(frozen=True)
class Host:
    """The screen that a view is on, and what it plays.

    With `by_pointer`, the pointer or the arrow keys are the gaze. `finish` ends the timeline, after asking
    where that is called for, and `leave` goes on from one that has ended.
    """

    screen: Screen
    timeline: Timeline
    origin: str
    watched: bool
    by_pointer: bool
    finish: Action
    leave: Action

    def press(self, side: Side | None) -> None:
        """Pass on the press of a key or a button, with the time at which the system saw it."""
        if not self.watched:
            now_s = self.timeline.clock()
            age_s = self.screen.window.event_age_s
            self.timeline.presses.append(Press(side, now_s - (age_s or 0), age_s is not None))


class SceneView(Generic[SceneOfView]):
    """Draws one kind of scene, and passes on what the player does there.

    A view lasts while its kind of scene does, and builds its page again when `layout_of` changes. With
    `starts_afresh`, a new view takes its place then.
    """

    title: str = ""
    shows_warning: ClassVar[bool] = False
    starts_afresh: ClassVar[bool] = False

    def __init__(self, host: Host, scene: SceneOfView) -> None:
        self.host = host
        self.timeline = host.timeline
        self.halted = False

    def build(self, page: Page, scene: SceneOfView) -> None:
        raise NotImplementedError

    def layout_of(self, scene: SceneOfView) -> object:
        """What the page is built from. The rest of a scene changes without a new page."""
        return scene

    def fades_in(self, scene: SceneOfView) -> bool:
        return True

    def update(self, scene: SceneOfView) -> None:
        """Bring the page up to date, before it is drawn."""

    def draw(self, scene: SceneOfView) -> None:
        """Draw on top of the page."""

    def on_key(self, symbol: int) -> bool:
        """Take a key, and say whether it was this view's to take."""
        return False

    def on_mouse_button(self, button: int, is_repeat: bool) -> None:
        """Take a click that hit no control. A repeat may be the second half of a double click."""

    def on_escape(self) -> None:
        """Stop whatever moves, and put the focus on the way out."""
        self.halted = True
        self.host.screen.page.focus_on_id("finish", otherwise=-1)

    def is_halted(self) -> bool:
        """Whether a showcase stands still. It flashes too, if slowly, so what stops play also stops it."""
        return self.halted or keeps_still(self.host.screen.window)

    def finish_button(self) -> Button:
        return Button("finish", aloud("Finish for today"), self.host.finish)

    def go_on_row(self, page: Page, label: str) -> None:
        page.button_row([Button("go-on", label, self.timeline.proceed), self.finish_button()])
