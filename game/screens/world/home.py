"""A player's home: the map, and the way into a session."""

from collections.abc import Callable

from ...session.config import SessionConfig
from ...session.session import UNSYNCED
from ...wording import counted
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Button, Page
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink
from .map import JourneyMap, draw_totals


class HomeScreen(Screen):
    """`play` takes the level to start at, if any."""

    title = "Map"

    def __init__(
        self,
        config: SessionConfig,
        play: Callable[[str | None], None],
        actions: list[Button],
        back: Action,
    ) -> None:
        super().__init__()
        self._setup = config
        self._play = play
        self._actions = actions
        self._back = back
        self._progress = config.progress()
        self._today_s = config.seconds_today()
        self._map = JourneyMap(self._progress, play, self.rebuild)

    def build(self, page: Page) -> None:
        config, progress, profile = self._setup, self._progress, self._progress.profile
        done = profile.dose_is_reached(self._today_s)
        first = progress.current.name if progress.current else None
        page.button_row(
            [Button("play", "One more run" if done else "Play", lambda: self._play(first)), *self._actions],
            width=216,
        )
        self._map.build(page)
        page.badge(config.headset.origin)
        greeting = "Welcome back" if progress.runs else "Hello"
        page.text(f"{greeting}, {config.player.name}", 24, 30, 17, bold=True, anchor="left", max_width=760)
        draw_totals(page, progress, 890)
        if done:
            page.text(
                "You have done today's training. Rest is part of it too.",
                CENTRE,
                590,
                16,
                Ink.ACCENT,
                bold=True,
            )
        elif profile.daily_minutes:
            today = f"Today: {self._today_s // 60:.0f} of {profile.daily_minutes:g} minutes"
            today += (
                f"  ·  Your plan: {counted(profile.sessions_a_week, 'day')} a week"
                if profile.sessions_a_week
                else ""
            )
            page.text(today, CENTRE, 590, 15, Ink.MUTED)
        if config.synced is False:
            page.text(UNSYNCED, CENTRE, 702, 12, Ink.AMBER)

    def on_escape(self) -> None:
        self._back()
