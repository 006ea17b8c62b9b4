"""A player's badges, personal bests and recent sessions."""

from ...rules.progress.awards import badges
from ...session.config import SessionConfig
from ..play.results import draw_badge
from ..toolkit.page import Action, Page, back_button
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink

_BADGES, _SESSIONS = 12, 4
_ORIGINS = {"simulation": ", simulated", "recording": ", recording"}


class TreasureScreen(Screen):
    title = "Treasures"

    def __init__(self, config: SessionConfig, back: Action) -> None:
        super().__init__()
        self._back = back
        self._origin = config.headset.origin
        self._progress = config.progress()
        self._sessions = [each for each in config.store.sessions(config.player) if each.selections]

    def build(self, page: Page) -> None:
        progress = self._progress
        page.scenery = progress.current.world.scenery if progress.current else page.scenery
        page.badge(self._origin)
        page.heading("Your treasures", 60)
        page.panel(420, 356, 760, 492)
        for place, badge in enumerate(badges(progress)[:_BADGES]):
            x, y, earned = 141 + 186 * (place % 4), 174 + 156 * (place // 4), badge.is_earned(progress)
            if earned:
                draw_badge(page, badge, x, y, 88)
            else:
                page.disc(x, y, 76, Ink.RAISED)
                page.glyph(badge.picture, x, y, 58).color = page.theme[Ink.BACKGROUND].replace(
                    r=0, g=0, b=0, a=130
                )
            page.text(badge.title, x, y + 58, 14, Ink.GOLD if earned else Ink.TEXT, bold=True, max_width=176)
            page.text(badge.how, x, y + 80, 11, Ink.MUTED, max_width=180)
        page.panel(1030, 356, 420, 492)
        bests = {
            "Stars on the map": str(progress.stars),
            "Longest streak": str(progress.best_streak),
            "Best focus, against your usual": f"{progress.best_focus:.0%}" if progress.best_focus else "–",
            "Days played": str(progress.days),
        }
        self._list(page, 148, "Personal bests", list(bests.items()))
        recent = [
            (
                f"{each.started:%d %b, %H:%M}{_ORIGINS.get(each.origin, '')}",
                f"{each.right} of {each.selections} right",
            )
            for each in self._sessions[:_SESSIONS]
        ]
        self._list(page, 384, "Recent sessions", recent or [("None yet", "")])
        page.button_row([back_button(self._back)])

    def _list(self, page: Page, top: float, title: str, rows: list[tuple[str, str]]) -> None:
        page.text(title, 848, top, 18, bold=True, anchor="left")
        for row, (what, value) in enumerate(rows, 1):
            page.text(
                what,
                848,
                top + 42 * row,
                14,
                Ink.MUTED,
                anchor="left",
                max_width=270 if len(value) < 6 else 220,
            )
            page.text(value, 1212, top + 42 * row, 14, bold=True, anchor="right", max_width=140)

    def on_escape(self) -> None:
        self._back()
