"""The caseload, and one player's page."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path

from ...errors import EXPECTED_ERRORS
from ...profiles.loading import DEFAULT_PROFILE, load_profile
from ...records.caseload import Case, case_of
from ...records.roster import Roster
from ...records.store import Player, Store
from ...wording import counted
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Control, Page, next_page
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink

_ROWS, _NOTES = 8, 3
_COLUMNS = {
    "Player": (64, 230),
    "Profile": (306, 200),
    "Last trained": (520, 190),
    "Last 7 days": (724, 160),
    "Trend": (896, 180),
    "Signal": (1090, 130),
}
_TREND_INKS = {"improving": Ink.ACCENT, "declining": Ink.AMBER}


def _described(case: Case, today: date) -> list[tuple[str, Ink]]:
    """One entry for each column after the name."""
    reference, planned = case.player.profile or DEFAULT_PROFILE, None
    profile = f"{Path(reference).stem}: does not load", Ink.AMBER
    with suppress(*EXPECTED_ERRORS):
        loaded = load_profile(reference).profile
        profile, planned = (loaded.title, Ink.MUTED), loaded.sessions_a_week
    ago = (today - case.last.date()).days if case.last else None
    last = {None: "never", 0: "today", 1: "yesterday"}.get(
        ago, f"{ago} days ago"
    ) + ", simulated" * case.simulated
    week = counted(case.days, "day") + f", {planned} planned" * bool(planned)
    signal = {True: ("poor", Ink.AMBER), False: ("good", Ink.TEXT), None: ("–", Ink.MUTED)}[case.poor_signal]
    return [
        profile,
        (last, Ink.TEXT),
        (week, Ink.TEXT),
        (case.trend, _TREND_INKS.get(case.trend, Ink.MUTED)),
        signal,
    ]


class CaseloadScreen(Screen):
    """Archived players come last."""

    title = "Caseload"

    def __init__(
        self, store: Store, choose: Callable[[Player], None], actions: dict[str, Action], back: Action
    ) -> None:
        super().__init__()
        self._store, self._choose, self._actions, self._back = store, choose, actions, back
        self._players = sorted(store.players(), key=lambda player: player.archived)
        self._first = 0

    def build(self, page: Page) -> None:
        page.scenery, today = None, date.today()
        page.heading("Caseload", 56)
        page.panel(CENTRE, 352, 1200, 496)
        for title, (x, _) in _COLUMNS.items():
            page.text(title, x, 134, 13, Ink.HINT, bold=True, anchor="left")
        if not self._players:
            page.text("Nobody yet. Add a player, and then assign them a profile.", CENTRE, 350, 18, Ink.MUTED)
        for row, player in enumerate(self._players[self._first : self._first + _ROWS]):
            y, cells = 186 + 54 * row, _described(case_of(self._store, player, today), today)
            cells[0] = ("archived", Ink.HINT) if player.archived else cells[0]
            page.block(CENTRE, y - 27, 1160, 1, Ink.RAISED)
            named = (player.name, Ink.HINT if player.archived else Ink.TEXT)
            for (text, ink), (x, width) in zip([named, *cells], _COLUMNS.values(), strict=True):
                page.text(
                    text,
                    x,
                    y,
                    15,
                    ink,
                    bold=ink in (Ink.AMBER, Ink.ACCENT) or text is player.name,
                    anchor="left",
                    max_width=width,
                )
            page.add(
                Control(
                    player.name,
                    CENTRE,
                    y,
                    1176,
                    52,
                    partial(self._choose, player),
                    page.outline(CENTRE, y, 1176, 52),
                )
            )
        more = {"More": self._turn} if len(self._players) > _ROWS else {}
        page.button_row({**self._actions, **more, "Back": self._back}, width=180)

    def _turn(self) -> None:
        self._first = next_page(self._first, _ROWS, len(self._players))
        self.rebuild()

    def on_escape(self) -> None:
        self._back()


class PlayerScreen(Screen):
    title = "Player"

    def __init__(self, store: Store, player: Player, actions: dict[str, Action], back: Action) -> None:
        super().__init__()
        self._actions, self._back = actions, back
        self._case = case_of(store, player, date.today())
        self._notes = Roster(store).notes(player)
        self._first = 0

    def build(self, page: Page) -> None:
        page.scenery, case = None, self._case
        page.heading(case.player.name + " (archived)" * case.player.archived, 56)
        page.panel(370, 228, 660, 248)
        facts = [
            *zip(list(_COLUMNS)[1:], _described(case, date.today()), strict=True),
            ("Sessions", (str(case.sessions), Ink.TEXT)),
        ]
        for row, (title, (text, ink)) in enumerate(facts):
            page.text(title, 68, 136 + 37 * row, 14, Ink.HINT, anchor="left")
            page.text(text, 230, 136 + 37 * row, 15, ink, anchor="left", max_width=440)
        page.panel(370, 484, 660, 232)
        if not self._notes:
            page.text("No notes yet.", 370, 484, 15, Ink.MUTED)
        for row, note in enumerate(self._notes[self._first : self._first + _NOTES]):
            page.text(f"{note.written:%d %b %Y}", 68, 412 + 72 * row, 13, Ink.HINT, anchor="left")
            text = note.text if len(note.text) < 280 else note.text[:240] + "… (the rest is in the report)"
            page.paragraph(" ".join(text.split()), 432, 412 + 72 * row, 490, 68, 14, anchor="left")
        for place, (label, action) in enumerate(self._actions.items()):
            page.button(label, 854 + 262 * (place % 2), 150 + 80 * (place // 2), action, 246)
        page.text(f"Folder: {case.player.id}", 985, 470, 13, Ink.HINT)
        more = {"Older notes": self._turn} if len(self._notes) > _NOTES else {}
        page.button_row({**more, "Back": self._back})

    def _turn(self) -> None:
        self._first = next_page(self._first, _NOTES, len(self._notes))
        self.refresh()

    def on_escape(self) -> None:
        self._back()
