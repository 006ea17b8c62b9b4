"""The live view: a running session's signal and progress, in a window of its own."""

import time
from functools import partial
from typing import Self

from ....assets.language import _, mark, set_usual_language
from ....decoding.thresholds import TURN_Z
from ...records.database.store import Store
from ...records.players.notes import add_note
from ...records.players.preferences import computers_language
from ...records.sessions.live import Doing, LiveFolder, LiveState, Request
from ...wording import electrode_state, level_name
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.jobs import JobScreen
from ..toolkit.menus import TextScreen
from ..toolkit.messages import message
from ..toolkit.page import Button, Page, next_page, quit_button, scrolled
from ..toolkit.screen import Screen
from ..toolkit.text_box import load_editing
from ..toolkit.traces import TraceRows
from ..toolkit.window import GameWindow

_TRACES = 8
_ROWS = TraceRows(left=130, right=690, top=136, step=50, range_uv=60)
_PANEL_X = 1050
_METER = 330
_DOINGS: dict[Doing, str] = {
    "playing": mark("Playing"),
    "choosing": mark("Picking a move"),
    "paused": mark("Paused"),
    "resting": mark("Resting"),
    "waiting": mark("Waiting for the headset or the disk"),
    "reading": mark("Between games"),
}


class _Watching(Screen):
    """A screen of the live view's window, which keeps telling the game that it is there."""

    live: LiveFolder
    # The game has the processor first, so this draws only a few frames a second.
    _nap_s = 0.18

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        self.live.watch(self.window.focused)
        time.sleep(self._nap_s)


class _Aside(_Watching):
    """A screen that is up in the live view's place. Escape pauses the game here too, and changes nothing."""

    _nap_s = 0.04

    def stand_in_for(self, monitor: "MonitorScreen") -> Self:
        self.live = monitor.live
        self._pause = monitor.on_escape
        return self

    def on_escape(self) -> None:
        self._pause()


class _NoteScreen(_Aside, TextScreen):
    """Asks for a note on the player."""


class _SavingScreen(_Aside, JobScreen[None]):
    """The bar for a note that waits for the disk or the database."""


class MonitorScreen(_Watching):
    """Escape here pauses the game, as it does in the game's own window."""

    def __init__(self, store: Store) -> None:
        super().__init__(_("Live view"))
        self.live = LiveFolder(store.folder)
        self._store = store
        self._state: LiveState | None = None
        self._names: dict[str, str] = {}
        self._first = 0
        self._layout: object = None

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        super().on_shown(shown_s, late_frames)
        self._state = state = self.live.state()
        layout = None
        if state:
            layout = state.model_dump(exclude={"traces", "evidence", "left_s"}), _minutes_left(state)
        if layout != self._layout:
            self._layout = layout
            self._guarded(self.refresh)

    def build(self, page: Page) -> None:
        page.scenery = None
        if not (state := self._state):
            message(page, _("Nobody is playing"), _("This window follows the next session on this computer."))
            page.button_row([quit_button()])
            return
        if state.player not in self._names:
            self._names = {player.id: player.name for player in self._store.players()}
        page.text(self._names.get(state.player, ""), 30, 40, 26, bold=True, anchor="left", max_width=600)
        doing = "  ·  ".join(filter(None, (_(_DOINGS[state.doing]), level_name(state.level))))
        page.text(doing, 30, 78, 16, Ink.ACCENT, anchor="left", max_width=800)
        page.badge(state.origin)
        self._build_signal(page, state)
        self._build_progress(page, state)
        page.text(state.fault, CENTRE, 598, 15, Ink.AMBER)
        page.button_row(self._buttons(state), width=220)

    def _build_signal(self, page: Page, state: LiveState) -> None:
        page.panel(430, 340, 820, 470)
        self._first = self._first if self._first < len(state.electrodes) else 0
        for row, (name, how) in enumerate(state.electrodes[self._first : self._first + _TRACES]):
            y = _ROWS.y_of(row)
            page.text(name, 40, y, 14, bold=True, anchor="left", max_width=80)
            ink = Ink.MUTED if how == "good" else Ink.AMBER
            page.text(electrode_state(how), 706, y, 13, ink, anchor="left", max_width=124)
        poor = [name for name, how in state.electrodes if how not in ("good", "waiting")]
        if poor:
            sentence = _("Check these electrodes: {names}").format(names=", ".join(poor))
            page.text(sentence, 430, 548, 14, Ink.AMBER, max_width=780)
        elif all(how == "good" for _name, how in state.electrodes):
            page.text(_("Every electrode has a good signal."), 430, 548, 14, Ink.MUTED)

    def _build_progress(self, page: Page, state: LiveState) -> None:
        page.panel(_PANEL_X, 340, 390, 470)
        minutes = _minutes_left(state)
        facts = [
            (_("Time left"), "–" if minutes is None else _("{minutes} min").format(minutes=minutes)),
            (
                _("Turns that succeeded"),
                _("{right} of {count}").format(right=state.successes, count=state.turns),
            ),
            (_("Lapses"), str(state.lapses)),
            (_("Battery"), "–" if state.battery is None else f"{state.battery:.0%}"),
        ]
        for row, (label, value) in enumerate(facts):
            page.text(label, 880, 300 + 64 * row, 15, Ink.MUTED, anchor="left", max_width=220)
            page.text(value, 1220, 300 + 64 * row, 20, bold=True, anchor="right", max_width=116)
        page.text(_("This turn's evidence"), _PANEL_X, 146, 17, bold=True, max_width=350)
        page.panel(_PANEL_X, 196, _METER + 10, 30, Ink.RAISED, radius=8)
        with page.moving():
            self._meter = page.block(_PANEL_X, 196, _METER, 20, Ink.ACCENT)
            page.block(_PANEL_X, 196, 2, 40, Ink.TEXT)
        page.text(_("enough"), _PANEL_X, 230, 12, Ink.MUTED)

    def _buttons(self, state: LiveState) -> list[Button]:
        if state.doing == "paused":
            first = Button("resume", _("Resume"), partial(self._ask, "resume"))
        else:
            first = Button("pause", _("Pause"), partial(self._ask, "pause"))
        rest = _("A rest is coming") if state.rest_is_wanted else _("Rest")
        buttons = [
            first,
            Button("rest", rest, partial(self._ask, "rest")),
            Button("note", _("Add a note"), self._note),
        ]
        if len(state.electrodes) > _TRACES:
            buttons.append(Button("more", _("More channels"), self._turn))
        return [*buttons, quit_button()]

    def on_draw(self) -> None:
        state = self._state
        page = self.page
        if state and self._layout:
            self._meter.width = max(_METER * page.scale * min((state.evidence or 0) / (2 * TURN_Z), 1), 1e-3)
            self._meter.left = page.at(_PANEL_X - _METER / 2, 0)[0]
        super().on_draw()
        for row, trace in enumerate(state.traces_uv[self._first : self._first + _TRACES] if state else ()):
            _ROWS.draw(page, row, trace, len(trace), Ink.MUTED)

    def _ask(self, request: Request) -> None:
        if self._state:
            self.live.ask(self._state.session, request)

    def _note(self) -> None:
        assert self._state
        player = self._store.player(self._state.player)
        session = self._state.session
        back = partial(self.window.show_view, self)

        def accept(text: str) -> None:
            saving = _SavingScreen(
                _("One moment"),
                lambda progress: add_note(self._store, player, text, session),
                lambda saved: back(),
                back,
                finish=True,
            )
            saving.stand_in_for(self).run()

        self.window.show_view(_NoteScreen(_("A note"), accept, back).stand_in_for(self))

    def _turn(self) -> None:
        self._first = next_page(self._first, _TRACES, len(self._state.electrodes) if self._state else 0)
        self.refresh()

    def scroll(self, step: int) -> None:
        self._first = scrolled(self._first, step * _TRACES, len(self._state.electrodes) if self._state else 0)
        self.refresh()

    def on_escape(self) -> None:
        self._ask("pause")


def _minutes_left(state: LiveState) -> int | None:
    return None if state.left_s is None else round(state.left_s / 60)


def show_monitor(window: GameWindow, store: Store, screen: int | None) -> None:
    set_usual_language(computers_language(store))
    window.speaker.on = False
    load_editing()
    if screen:
        window.fill_screen(screen)
    window.play(MonitorScreen(store))
