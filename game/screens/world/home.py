"""A player's home: the map, and the way into a session."""

from collections.abc import Callable, Sequence

from ....assets.language import _, ngettext
from ...session.config import SessionConfig
from ...session.session import UNSYNCED
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Button, Page
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink
from .map import JourneyMap, draw_totals


class HomeScreen(Screen):
    """The map, with today's time and the player's buttons. `play` takes the id of the level to start at."""

    def __init__(
        self,
        config: SessionConfig,
        play: Callable[[str | None], None],
        buttons: Sequence[Button],
        back: Action,
    ) -> None:
        super().__init__()
        self.title = _("Map")
        self._setup = config
        self._play = play
        self._buttons = buttons
        self._back = back
        self._progress = config.progress()
        self._dose = config.dose()
        self._map = JourneyMap(self._progress, play, self.rebuild)

    def build(self, page: Page) -> None:
        config = self._setup
        progress = self._progress
        first = progress.current.id if progress.current else None
        label = _("One more run") if self._dose.is_reached else _("Play")
        page.button_row([Button("play", label, lambda: self._play(first)), *self._buttons], width=216)
        self._map.build(page)
        page.badge(config.headset.origin)
        greeting = _("Welcome back, {name}") if progress.history.runs else _("Hello, {name}")
        page.text(
            greeting.format(name=config.player.name), 24, 30, 17, bold=True, anchor="left", max_width=760
        )
        draw_totals(page, progress, 890)
        if self._dose.is_reached:
            done = _("You have done today's training. Rest is part of it too.")
            page.text(done, CENTRE, 590, 16, Ink.ACCENT, bold=True)
        elif progress.profile.daily_minutes:
            page.text(self._plan(), CENTRE, 590, 15, Ink.MUTED)
        if config.synced is False:
            page.text(_(UNSYNCED), CENTRE, 702, 12, Ink.AMBER)

    def _plan(self) -> str:
        profile = self._progress.profile
        today = _("Today: {played:.0f} of {dose:g} minutes")
        parts = [today.format(played=self._dose.earlier_s // 60, dose=profile.daily_minutes)]
        if days := profile.sessions_a_week:
            plan = ngettext("Your plan: {days} day a week", "Your plan: {days} days a week", days)
            parts.append(plan.format(days=days))
        return "  ·  ".join(parts)

    def on_escape(self) -> None:
        self._back()
