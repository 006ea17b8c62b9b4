"""The caseload, and one player's page."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ....assets.language import _, day_text, mark, moment_text, ngettext
from ...errors import EXPECTED_ERRORS
from ...files import OnProgress
from ...profiles.loading import DEFAULT_PROFILE, load_profile
from ...records.database.entries import Note
from ...records.database.store import Player, Store
from ...records.players.caseload import Case, case_of, warnings_about
from ...records.players.notes import notes_on
from ...wording import photosensitivity, trend_name
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.page import Action, Button, Page, Paged, back_button
from ..toolkit.screen import Screen

_ROWS = 8
_NOTES = 3
_TREND_INKS = {"improving": Ink.ACCENT, "declining": Ink.AMBER}


class _Column(NamedTuple):
    heading: str
    x: int
    width: int


class _Cell(NamedTuple):
    text: str
    ink: Ink = Ink.TEXT


_COLUMNS = {
    "name": _Column(mark("Player"), 64, 230),
    "profile": _Column(mark("Profile"), 306, 200),
    "last": _Column(mark("Last trained"), 520, 190),
    "week": _Column(mark("Last 7 days"), 724, 160),
    "trend": _Column(mark("Trend"), 896, 180),
    "signal": _Column(mark("Signal"), 1090, 130),
}


def _last_trained(case: Case, today: date) -> str:
    if case.last is None:
        return _("never")
    days = (today - case.last.date()).days
    if days < 0:
        when = day_text(case.last)
    elif days == 0:
        when = _("today")
    elif days == 1:
        when = _("yesterday")
    else:
        when = ngettext("{days} day ago", "{days} days ago", days).format(days=days)
    return _("{when}, simulated").format(when=when) if case.simulated else when


def _week(days: int, planned: int | None) -> str:
    if planned:
        text = ngettext("{days} day, {planned} planned", "{days} days, {planned} planned", days)
    else:
        text = ngettext("{days} day", "{days} days", days)
    return text.format(days=days, planned=planned)


class _Plan(NamedTuple):
    """What the caseload shows of a profile."""

    title: _Cell
    days_a_week: int | None


class Entry(NamedTuple):
    """A player's case, with their plan."""

    case: Case
    plan: _Plan


class Caseload(NamedTuple):
    entries: list[Entry]
    warnings: list[str]


def load_entry(store: Store, player: Player, plans: dict[str, _Plan]) -> Entry:
    """`plans` holds the profiles that have been read already."""
    reference = player.profile or DEFAULT_PROFILE
    if reference not in plans:
        try:
            profile = load_profile(reference).profile
            plans[reference] = _Plan(_Cell(_(profile.title), Ink.MUTED), profile.sessions_a_week)
        except EXPECTED_ERRORS:
            title = _("{profile}: does not load").format(profile=Path(reference).stem)
            plans[reference] = _Plan(_Cell(title, Ink.AMBER), None)
    return Entry(case_of(store, player, date.today()), plans[reference])


def load_caseload(store: Store, progress: OnProgress) -> Caseload:
    """Every player, with the archived ones last."""
    players = sorted(store.players(), key=lambda player: player.archived)
    plans: dict[str, _Plan] = {}
    entries = []
    for number, player in enumerate(players):
        progress(number / len(players))
        entries.append(load_entry(store, player, plans))
    return Caseload(entries, warnings_about(store))


def _cells(entry: Entry, today: date) -> dict[str, _Cell]:
    """What each column but the name says about a player."""
    case, (title, planned) = entry
    signals = {True: _Cell(_("poor"), Ink.AMBER), False: _Cell(_("good")), None: _Cell("–", Ink.MUTED)}
    if case.has_p300 is False:
        signals[False] = _Cell(_("no P300"), Ink.AMBER)
    return {
        "profile": title,
        "last": _Cell(_last_trained(case, today)),
        "week": _Cell(_week(case.days, planned)),
        "trend": _Cell(trend_name(case.trend), _TREND_INKS.get(case.trend, Ink.MUTED)),
        "signal": signals[case.poor_signal],
    }


def _alerts(case: Case) -> str:
    """What calls for the therapist, in a few words."""
    alerts = {
        _("yes about seizures"): case.safety.photosensitive == "yes",
        _("on hold"): case.safety.on_hold,
        _("unwell"): case.safety.unwell,
        _("choose a version of the profile"): not case.is_profile_settled,
    }
    return "  ·  ".join(alert for alert, holds in alerts.items() if holds)


class CaseloadScreen(Screen):
    """Every player in a table."""

    def __init__(
        self, caseload: Caseload, choose: Callable[[Player], None], buttons: Sequence[Button], back: Action
    ) -> None:
        super().__init__(_("Caseload"), back)
        self._choose = choose
        self._buttons = buttons
        self._warnings = caseload.warnings
        self._players = self.wheel_list = Paged(caseload.entries, _ROWS)

    def build(self, page: Page) -> None:
        page.scenery = None
        page.heading(self.title, 56)
        page.panel(CENTRE, 352, 1200, 496)
        for column in _COLUMNS.values():
            page.text(_(column.heading), column.x, 134, 13, Ink.HINT, bold=True, anchor="left")
        if not self._players.items:
            page.text(
                _("Nobody yet. Add a player, and then assign them a profile."), CENTRE, 350, 18, Ink.MUTED
            )
        for row, entry in enumerate(self._players.shown):
            self._build_row(page, entry, 186 + 54 * row)
        page.text(" ".join(self._warnings), CENTRE, 702, 13, Ink.AMBER)
        more = self._players.more_buttons(self.rebuild)
        page.button_row([*self._buttons, *more, back_button(self._back)], width=180)

    def _build_row(self, page: Page, entry: Entry, y: float) -> None:
        player = entry.case.player
        cells = {"name": _Cell(player.name), **_cells(entry, date.today())}
        if player.archived:
            cells["name"] = _Cell(player.name, Ink.HINT)
            cells["profile"] = _Cell(_("archived"), Ink.HINT)
        page.block(CENTRE, y - 27, 1160, 1, Ink.RAISED)
        alerts = _alerts(entry.case)
        page.text(alerts, _COLUMNS["name"].x, y + 13, 13, Ink.AMBER, bold=True, anchor="left", max_width=1150)
        line_y = y - 9 if alerts else y
        for key, column in _COLUMNS.items():
            text, ink = cells[key]
            bold = key == "name" or ink in (Ink.AMBER, Ink.ACCENT)
            page.text(text, column.x, line_y, 15, ink, bold=bold, anchor="left", max_width=column.width)
        page.area(f"player:{player.id}", CENTRE, y, 1176, 52, partial(self._choose, player))


class PlayerScreen(Screen):
    """One player's facts and notes, with what a therapist can do about them."""

    def __init__(
        self,
        store: Store,
        entry: Entry,
        buttons: Sequence[Button],
        edit: Callable[[Note], None],
        back: Action,
    ) -> None:
        super().__init__(_("Player"), back)
        player = entry.case.player
        self._edit = edit
        self._entry = entry
        self._buttons = buttons
        self._case = entry.case
        self._answer = entry.case.safety.photosensitive
        self._notes = self.wheel_list = Paged(notes_on(store, player), _NOTES)
        self._sessions = {session.id: session.started for session in store.sessions(player)}

    def build(self, page: Page) -> None:
        player = self._case.player
        page.scenery = None
        page.heading(_("{name} (archived)").format(name=player.name) if player.archived else player.name, 46)
        page.text(_alerts(self._case), CENTRE, 86, 14, Ink.AMBER, bold=True, max_width=1200)
        self._build_facts(page)
        for place, button in enumerate(self._buttons):
            page.button(button, 854 + 262 * (place % 2), 140 + 74 * (place // 2), 246)
        self._build_notes(page)
        page.text(_("Folder: {folder}").format(folder=player.id), 985, 580, 13, Ink.HINT)
        older = self._notes.more_buttons(self.refresh, _("Older notes"))
        page.button_row([*older, back_button(self._back)])

    def _build_facts(self, page: Page) -> None:
        facts = [(_(_COLUMNS[key].heading), cell) for key, cell in _cells(self._entry, date.today()).items()]
        facts.append((_("Sessions"), _Cell(str(self._case.sessions))))
        p300 = {
            True: _Cell(_("measurable")),
            False: _Cell(_("not measurable, so looking alone can earn stars"), Ink.AMBER),
            None: _Cell(_("not known yet"), Ink.MUTED),
        }
        facts.append((_("P300"), p300[self._case.has_p300]))
        ink = Ink.AMBER if self._answer in ("yes", "cleared") else Ink.TEXT
        facts.append((_("Seizures"), _Cell(photosensitivity(self._answer), ink)))
        page.panel(370, 228, 660, 248)
        for row, (heading, cell) in enumerate(facts):
            y = 128 + 28.5 * row
            page.text(heading, 68, y, 14, Ink.HINT, anchor="left", max_width=150)
            page.text(cell.text, 230, y, 15, cell.ink, anchor="left", max_width=440)

    def _build_notes(self, page: Page) -> None:
        page.panel(370, 484, 660, 232)
        if not self._notes.items:
            page.text(_("No notes yet."), 370, 484, 15, Ink.MUTED)
        for row, note in enumerate(self._notes.shown):
            y = 412 + 72 * row
            page.text(day_text(note.begun), 68, y, 13, Ink.HINT, anchor="left", max_width=106)
            text = note.text
            if note.session in self._sessions:
                text = _("Session of {started}: {note}").format(
                    started=moment_text(self._sessions[note.session]), note=text
                )
            if len(text) >= 280:
                text = _("{start}… (choose the note to read the rest)").format(start=text[:240])
            page.paragraph(" ".join(text.split()), 432, y, 490, 68, 14, anchor="left")
            page.area(f"note:{note.id}", 370, y, 644, 70, partial(self._edit, note))
