"""A canvas with buttons, which one focus moves between."""

from collections.abc import Callable
from dataclasses import dataclass

from arcade.types import Color

from .canvas import CENTRE, WIDTH, Canvas
from .theme import Ink
from .window import GameWindow

Action = Callable[[], None]


def next_page(first: int, at_once: int, count: int) -> int:
    """Where a list's next page starts. The first follows the last."""
    return first + at_once if first + at_once < count else 0


@dataclass(frozen=True)
class Control:
    """Something to press. Without `highlight`, it is for the pointer alone, and never takes the focus."""

    name: str
    x: float
    y: float
    width: float
    height: float
    action: Action
    highlight: Callable[[bool], None] | None = None


class Page(Canvas):
    def __init__(self, window: GameWindow) -> None:
        super().__init__(window)
        self.buttons: list[Control] = []
        self.hotspots: list[Control] = []
        self.sounds: list[tuple[float, str]] = []
        self.focus = 0

    def add(self, control: Control) -> None:
        (self.buttons if control.highlight else self.hotspots).append(control)
        if control.highlight:
            control.highlight(len(self.buttons) == 1)

    def button(
        self, label: str, x: float, y: float, action: Action, width: float = 260, detail: str = ""
    ) -> None:
        height, theme = 72 if detail else 54, self.theme
        with self.moving():
            ring = self.panel(x, y, width + 10, height + 10, outline=2, radius=23)
            panel = self.panel(x, y, width, height, radius=18)
            main = self.text(label, x, y - 13 if detail else y, 18, bold=True, max_width=width - 24)
            small = self.text(detail, x, y + 16, 13, max_width=width - 24)

        def highlight(on: bool) -> None:
            ring.paint(theme[Ink.TEXT].replace(a=255 * on))
            panel.paint(theme[Ink.ACCENT if on else Ink.RAISED])
            main.color = theme[Ink.BACKGROUND if on else Ink.TEXT]
            small.color = theme[Ink.BACKGROUND if on else Ink.MUTED]

        self.add(Control(label, x, y, width, height, action, highlight))

    def button_row(self, actions: dict[str, Action], y: float = 650, width: float = 260) -> None:
        for place, (label, action) in enumerate(actions.items()):
            self.button(label, CENTRE + (place - (len(actions) - 1) / 2) * (width + 20), y, action, width)

    def field(
        self, name: str, text: str, hint: str, x: float, y: float, width: float, action: Action
    ) -> None:
        self.panel(x, y, width, 46, Ink.BACKGROUND, radius=12)
        self.panel(x, y, width, 46, Ink.RAISED, outline=1.5, radius=12)
        self.text(text, x - width / 2 + 14, y, 15, anchor="left", max_width=width - 64)
        self.text(hint, x - width / 2 + 24, y, 15, Ink.HINT, anchor="left", max_width=width - 72)
        self.add(Control(name, x, y, width, 46, action, self.outline(x, y, width, 46)))

    def outline(self, x: float, y: float, width: float, height: float) -> Callable[[bool], None]:
        """A highlight that frames its control."""
        with self.moving():
            ring = self.panel(x, y, width, height, outline=3, radius=12)
        return lambda on: ring.paint(self.theme[Ink.ACCENT].replace(a=255 * on))

    def focus_named(self, name: str, otherwise: int = 0) -> None:
        self.focus_on(next((at for at, each in enumerate(self.buttons) if each.name == name), otherwise))

    def focus_on(self, index: int) -> None:
        if self.buttons:
            before, self.focus = self.focus, index % len(self.buttons)
            for place in (before, self.focus):
                if highlight := self.buttons[place].highlight:
                    highlight(place == self.focus)

    def move_focus(self, right: int, down: int) -> None:
        """To the nearest button that way, or where there is none, to the next or the one before."""
        costs = {}
        for place, each in enumerate(self.buttons):
            dx, dy = each.x - self.buttons[self.focus].x, each.y - self.buttons[self.focus].y
            ahead, aside = dx * right + dy * down, abs(dx * down + dy * right)
            if ahead > 0 and (down or aside < 1.2 * ahead):
                costs[place] = ahead + 3 * aside
        self.focus_on(min(costs, key=costs.__getitem__, default=self.focus + right + down))

    def control_at(self, point: tuple[float, float]) -> Control | None:
        for control in (*self.hotspots, *self.buttons):
            x, y = self.at(control.x, control.y)
            if max(abs(point[0] - x) / control.width, abs(point[1] - y) / control.height) <= self.scale / 2:
                return control
        return None

    def pause_button(self, pause: Action, ink: Ink | Color = Ink.MUTED) -> None:
        self.emblem("pause", 1150, 696, 20, ink)
        self.text("Pause (Esc)", 1166, 696, 13, ink, anchor="left")
        self.add(Control("Pause", 1200, 696, 160, 48, pause))

    def badge(self, origin: str) -> None:
        """Says so wherever the EEG is not a person's, live."""
        if origin != "headset":
            self.panel(WIDTH - 84, 28, 136, 28, Ink.AMBER)
            label = "SIMULATED" if origin == "simulation" else "RECORDING"
            self.text(label, WIDTH - 84, 28, 12, Ink.BACKGROUND, bold=True)
