"""The profile editor, which checks the whole profile at every keystroke."""

import secrets
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from .....assets.language import _
from ....clock import Clock, real_clock
from ....errors import EXPECTED_ERRORS, Fault
from ....files import OnProgress
from ....profiles.editing import Draft
from ....profiles.loading import ProfileError
from ....records.database.store import Store
from ....session.session import Session
from ....simulation.demo import Demo
from ....simulation.players import preview
from ....simulation.rehearsal import rehearsal
from ...setup.settings import apply_settings, drop_settings
from ...timeline import TimelineScreen
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.form import FieldsScreen, Row
from ...toolkit.jobs import JobScreen, run_briefly
from ...toolkit.page import Action, Button, Page, back_button
from ...toolkit.screen import Notice
from .fields import Field, placed
from .levels import LevelList
from .preview import SESSIONS, PreviewScreen
from .tabs import LEVELS_TAB, editor_tabs


class EditorScreen(FieldsScreen):
    """A profile's settings in tabs, with what is wrong with it, if anything."""

    clock: Clock = staticmethod(real_clock)

    def __init__(self, draft: Draft, path: Path, leave: Action) -> None:
        super().__init__(_("Profile editor"), self._leave_if_saved)
        self._draft = draft
        self._path = path
        self._leave = leave
        self._saved = draft.text if path.exists() else None
        self._tabs = editor_tabs()
        self._all_fields = [field for tab in self._tabs.values() for field in tab.fields]
        self._texts = {field.key: field.text_of(draft.get(field.key)) for field in self._all_fields}
        self._tab = next(iter(self._tabs))
        self._levels = LevelList(draft, self._edit_slowly, self._try_out, self)
        self._check()

    @property
    def _fields(self) -> Mapping[str, Field]:
        return {field.key: field for field in self._tabs[self._tab].fields}

    def rows(self) -> list[Row]:
        faulty = [fault.field for fault in self._faults]
        return [
            Row(
                key,
                field.label,
                self._texts[key],
                field.hint,
                field.help,
                tuple(field.choices),
                is_faulty=field in faulty,
            )
            for key, field in self._fields.items()
        ]

    def change(self, key: str, text: str) -> None:
        self._texts[key] = text
        self._draft.set(key, self._fields[key].value_of(text))
        self._check()

    def _edit_slowly(self, edit: Action, then: Action) -> None:
        """Make a change that takes a long profile some time, check it, and come back."""

        def job(progress: OnProgress) -> None:
            edit()
            self._check()

        def done(_nothing: None) -> None:
            self.show_again()
            then()

        JobScreen(_("Checking the profile"), job, done, self.show_again, finish=True).run()

    def _check(self) -> None:
        faults: Sequence[Fault] = ()
        arm = None
        try:
            self._draft.check()
        except ProfileError as error:
            faults, arm = error.faults, error.arm
        except EXPECTED_ERRORS as error:
            faults = [Fault((), str(error))]
        self._faults = [placed(fault, self._all_fields) for fault in faults]
        self._fault = "; ".join(fault.text for fault in self._faults)
        if arm:
            self._fault = _("In the arm {name!r}: {faults}").format(name=arm, faults=self._fault)

    def _has_fault(self, tab: str) -> bool:
        if tab == LEVELS_TAB:
            return any(fault.stage is not None for fault in self._faults)
        return any(fault.field in self._tabs[tab].fields for fault in self._faults)

    def build(self, page: Page) -> None:
        page.scenery = None
        page.text(self._texts["title"] or _("Untitled"), 40, 40, 24, bold=True, anchor="left", max_width=1200)
        if self._tab == LEVELS_TAB:
            self._levels.build(page, [fault.stage for fault in self._faults])
        else:
            self.build_rows(page, top=176, step=min(54, 384 // len(self.rows())))
        self._build_state(page)
        self._build_tabs(page)
        page.button_row(
            [
                Button("save", _("Save"), partial(self._attempt, self._save)),
                Button("preview", _("Preview"), partial(self._attempt, self._preview)),
                back_button(self._back),
            ]
        )

    def _build_state(self, page: Page) -> None:
        if fault := self._problem or self._fault:
            page.emblem("wrong", 56, 576, 26, Ink.AMBER)
            page.paragraph(fault, 660, 576, 1150, 70, 14, Ink.AMBER, "left")
            return
        if self._draft.text == self._saved:
            state = _("This profile can be played, and is saved.")
        else:
            state = _("This profile can be played, and is not saved yet.")
        page.emblem("right", 56, 576, 26, Ink.ACCENT)
        page.text(state, 85, 576, 14, Ink.ACCENT, anchor="left")

    def _build_tabs(self, page: Page) -> None:
        step = 1250 / len(self._tabs)
        for place, (key, tab) in enumerate(self._tabs.items()):
            x = CENTRE + step * (place - (len(self._tabs) - 1) / 2)
            shown = key == self._tab
            ink = Ink.TEXT if shown else Ink.HINT
            page.label(
                tab.title, x, 102, step - 10, 16, Ink.AMBER if self._has_fault(key) else ink, bold=True
            )
            page.panel(x, 126, step - 6, 4, Ink.ACCENT if shown else Ink.RAISED)
            page.area(f"tab:{key}", x, 102, step - 6, 44, partial(self._turn_to, key))

    def _turn_to(self, tab: str) -> None:
        self._tab = tab
        self.rebuild()

    def _save(self) -> None:
        if not self._fault:
            self._edit_slowly(self._write, lambda: None)

    def _write(self) -> None:
        self._draft.save(self._path, replace=self._saved is not None)
        self._saved = self._draft.text
        self._problem = ""

    def _preview(self) -> None:
        if self._fault:
            return
        show = self.window.show_view
        back = partial(show, self)
        job = partial(preview, self._draft.check(), SESSIONS, 0)
        title = _("Simulating three players")
        show(JobScreen(title, job, lambda played: show(PreviewScreen(played, back)), back))

    def _try_out(self, index: int) -> None:
        """Have a simulated player play a level as this profile shows it. Nothing is kept."""
        if self._fault:
            return
        window = self.window
        scratch = TemporaryDirectory(ignore_cleanup_errors=True)
        theme, calm, patch, discreet = window.theme, window.calm, window.patch, window.discreet

        def back() -> None:
            window.theme, window.calm, window.patch, window.discreet = theme, calm, patch, discreet
            drop_settings(window)
            window.show_view(self)
            scratch.cleanup()

        def begin() -> Session:
            config = rehearsal(self._draft.check(), index, Store(Path(scratch.name)))
            return Demo(config, secrets.randbits(32), self.clock, window.pacer.frame_s)

        def show(session: Session) -> None:
            apply_settings(window, session.config)
            window.show_view(TimelineScreen(session, "simulation", back, watched=True))

        run_briefly(begin, show, back)

    def scroll(self, step: int) -> None:
        if self._tab == LEVELS_TAB:
            self._levels.scroll(step)

    def _leave_if_saved(self) -> None:
        if self._draft.text == self._saved:
            self._leave()
            return

        save_and_leave = partial(self._edit_slowly, self._write, self._leave)

        buttons = [
            Button("discard", _("Leave without saving"), self._leave),
            Button("back", _("Keep editing"), partial(self.window.show_view, self)),
        ]
        if not self._fault:
            buttons.insert(0, Button("save", _("Save and leave"), save_and_leave))
        text = _("Your changes to this profile would be lost.")
        self.window.show_view(Notice(_("Not saved yet"), text, buttons, focus="back"))
