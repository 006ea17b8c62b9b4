"""A player's home: where they stand, what they have played, and the way into a session."""

from ..headsets import title_of
from ..rules.progress import Standing
from ..rules.words import counted
from ..session.journal import Setup
from . import theme
from .page import Action, Page
from .screen import Screen

_ROWS = 6
_ORIGINS = {"simulation": " (simulated)", "recording": " (recording)"}


class HomeScreen(Screen):
    def __init__(self, setup: Setup, actions: dict[str, Action], back: Action) -> None:
        super().__init__()
        self._setup = setup
        self._actions = actions
        self._back = back
        self.standings = setup.standings()
        self._sessions = [each for each in setup.store.sessions(setup.player) if each.selections]

    def build(self, page: Page) -> None:
        setup = self._setup
        page.badge(setup.headset.origin)
        greeting = "Welcome back" if self._sessions else "Hello"
        page.text(f"{greeting}, {setup.player.name}", 60, 70, 34, bold=True, anchor="left", fit=1000)
        page.text(f"Headset: {title_of(setup.headset.driver)}", 60, 118, 16, theme.MUTED, anchor="left")
        self._levels(page)
        self._history(page)
        page.button_row(self._actions, width=216)

    def _levels(self, page: Page) -> None:
        page.panel(400, 368, 680, 424)
        page.text(self._setup.loaded.profile.title, 90, 192, 20, bold=True, anchor="left", fit=620)
        levels = list(self.standings.items())
        current = next((place for place, (_, standing) in enumerate(levels) if not standing.cleared), 0)
        first = max(min(current - 2, len(levels) - _ROWS), 0)
        for row, (name, standing) in enumerate(levels[first : first + _ROWS]):
            self._level(page, 252 + 57 * row, first + row, name, standing, current)

    def _level(self, page: Page, y: float, place: int, name: str, standing: Standing, current: int) -> None:
        colour = theme.TEXT if place <= current else theme.MUTED
        if place == current:
            page.panel(400, y, 644, 52, theme.RAISED)
        page.panel(112, y, 36, 36, theme.ACCENT if standing.cleared else theme.BACKGROUND)
        page.glyph(str(place + 1), 112, y, 32, theme.BACKGROUND if standing.cleared else colour)
        page.text(name, 146, y, 18, colour, bold=place == current, anchor="left", fit=270)
        page.text(counted(standing.repetitions, "repetition"), 430, y, 14, theme.MUTED, anchor="left")
        needed = standing.stage.run_count
        state = (
            counted(needed, "run")
            if self._setup.loaded.profile.study
            else f"{standing.passed} of {needed} won"
        )
        page.text("Cleared" if standing.cleared else state, 704, y, 14, colour, anchor="right")

    def _history(self, page: Page) -> None:
        page.panel(990, 368, 460, 424)
        page.text("Recent sessions", 790, 192, 20, bold=True, anchor="left")
        if self._setup.loaded.profile.study:
            page.text("Results are not shown during a study.", 790, 252, 15, theme.MUTED, anchor="left")
            return
        if not self._sessions:
            page.text(
                "None yet. The first starts with calibration.", 790, 252, 15, theme.MUTED, anchor="left"
            )
        for row, session in enumerate(self._sessions[:_ROWS]):
            y = 252 + 57 * row
            when = f"{session.started:%d %b %Y, %H:%M}{_ORIGINS.get(session.origin, '')}"
            page.text(when, 790, y, 14, theme.MUTED, anchor="left", fit=260)
            page.text(f"{session.right} of {session.selections} right", 1190, y, 14, anchor="right", fit=130)

    def on_escape(self) -> None:
        self._back()
