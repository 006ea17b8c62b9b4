"""A player's home: their isle or the map, and the way into a session."""

from collections.abc import Callable, Sequence

from ....assets.language import _, aloud, ngettext
from ...rules.progress.journey import Progress
from ...session.config import SessionConfig
from ...session.session import UNSYNCED
from ..play.quest import draw_quest
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Action, Button, Page
from ..toolkit.screen import Screen
from .isle import bring_to_life, draw_ground, draw_things, places_on
from .map import JourneyMap, draw_totals


class HomeScreen(Screen):
    """Today's time and the player's buttons. `play` takes the id of the level to start at."""

    _button_width = 216

    def __init__(
        self,
        config: SessionConfig,
        progress: Progress,
        play: Callable[[str | None], None],
        buttons: Sequence[Button],
        back: Action,
    ) -> None:
        super().__init__(back=back)
        self._setup = config
        self._play = play
        self._buttons = buttons
        self._progress = progress
        self._dose = config.dose()

    def draw_place(self, page: Page) -> None:
        raise NotImplementedError

    def build(self, page: Page) -> None:
        config = self._setup
        progress = self._progress
        first = progress.current.id if progress.current else None
        label = aloud("One more run") if self._dose.is_reached else aloud("Play")
        play = Button("play", label, lambda: self._play(first))
        page.button_row([play, *self._buttons], width=self._button_width)
        self.draw_place(page)
        page.badge(config.headset.origin)
        greeting = _("Welcome back, {name}") if progress.history.runs else _("Hello, {name}")
        page.text(
            greeting.format(name=config.player.name), 24, 30, 17, bold=True, anchor="left", max_width=760
        )
        draw_totals(page, progress, 890)
        page.speech = aloud("Press Enter, or click the bright button, to play.")
        if self._dose.is_reached:
            page.speech = aloud("You have done today's training. Rest is part of it too.")
            page.text(page.speech, CENTRE, 602, 16, Ink.ACCENT, bold=True)
        elif progress.profile.daily_minutes:
            page.text(self._plan(), CENTRE, 602, 15, Ink.TEXT)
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


class MapScreen(HomeScreen):
    """The map of lanterns."""

    _map: JourneyMap | None = None

    def draw_place(self, page: Page) -> None:
        self.title = _("Map")
        self._map = self._map or JourneyMap(self._progress, self._play, self.rebuild)
        self._map.build(page)


class IsleScreen(HomeScreen):
    """The isle, with the day's quest."""

    _button_width = 156

    def draw_place(self, page: Page) -> None:
        self.title = _("Your isle")
        isle = self._progress.isle
        places = places_on(isle, self._setup.preferences.arrangement)
        draw_ground(page, isle)
        bring_to_life(page, draw_things(page, isle, places), places)
        if not isle.things:
            page.text(_("Your isle is dark. Whatever you win will live here."), CENTRE, 392, 21, bold=True)
        if quest := self._progress.quest(self._setup.now().date()):
            draw_quest(page, quest, 244, 104)
