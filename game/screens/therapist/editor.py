"""The profile editor, which checks the whole profile at every keystroke."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from ...errors import EXPECTED_ERRORS
from ...profiles.editing import Draft
from ...session.simulation import preview
from ..toolkit.canvas import CENTRE
from ..toolkit.form import FieldsScreen, Row
from ..toolkit.notices import JobScreen, Notice
from ..toolkit.page import Action, Control, Page
from ..toolkit.theme import Ink
from .fields import TABS, Field
from .levels import LevelList
from .preview import SESSIONS, PreviewScreen

_LEVELS = "Levels"


class EditorScreen(FieldsScreen):
    def __init__(self, draft: Draft, path: Path, leave: Action) -> None:
        super().__init__("Profile editor", self._leave_if_saved)
        self._draft, self._path, self._leave = draft, path, leave
        self._saved = draft.text if path.exists() else None
        self._texts = {
            each.key: each.text_of(draft.get(each.key)) for fields in TABS.values() for each in fields
        }
        self._tab = next(iter(TABS))
        self._levels = LevelList(draft, self._changed, self)
        self._check()

    @property
    def _fields(self) -> Mapping[str, Field]:
        return {each.key: each for each in TABS.get(self._tab, [])}

    def rows(self) -> list[Row]:
        return [
            Row(key, each.label, self._texts[key], each.hint, each.help, tuple(each.choices))
            for key, each in self._fields.items()
        ]

    def change(self, key: str, text: str) -> None:
        self._texts[key] = text
        self._draft.set(key, self._fields[key].value_of(text))
        self._check()

    def _changed(self) -> None:
        self._check()
        self.refresh()

    def _check(self) -> None:
        """Faults are told with the fields' own labels."""
        try:
            self._draft.check()
            self._fault = ""
        except EXPECTED_ERRORS as error:
            self._fault = re.sub(r"stages\[(\d+)\](\.level)?", r"Level \1", str(error))
            self._fault = self._fault.replace("flash_ms + gap_ms", "the flash and the gap together")
            for each in sorted(
                (each for fields in TABS.values() for each in fields), key=lambda each: -len(each.key)
            ):
                scale = " (as a share, where 1 is 100%)" * (each.kind == "percent")
                self._fault = self._fault.replace(f"{each.key}:", f"{each.label}{scale}:")

    def build(self, page: Page) -> None:
        page.scenery = None
        page.text(self._texts["title"] or "Untitled", 40, 40, 24, bold=True, anchor="left", max_width=1200)
        if self._tab == _LEVELS:
            self._levels.build(page)
        else:
            self.build_rows(page, top=176, step=54)
        if fault := self._problem or self._fault:
            page.emblem("wrong", 56, 576, 26, Ink.AMBER)
            page.paragraph(fault, 660, 576, 1150, 70, 14, Ink.AMBER, "left")
        else:
            page.emblem("right", 56, 576, 26, Ink.ACCENT)
            state = "saved" if self._draft.text == self._saved else "not saved yet"
            page.text(f"This profile can be played, and is {state}.", 85, 576, 14, Ink.ACCENT, anchor="left")
        tabs = [*TABS]
        tabs.insert(1, _LEVELS)
        for place, tab in enumerate(tabs):
            x, shown = CENTRE + 206 * (place - (len(tabs) - 1) / 2), tab == self._tab
            page.text(tab, x, 102, 16, Ink.TEXT if shown else Ink.HINT, bold=True)
            page.panel(x, 126, 196, 4, Ink.ACCENT if shown else Ink.RAISED)
            page.add(
                Control(tab, x, 102, 196, 44, partial(self._turn_to, tab), page.outline(x, 102, 196, 44))
            )
        page.button_row(
            {
                "Save": partial(self._attempt, self._save),
                "Preview": partial(self._attempt, self._preview),
                "Back": self._back,
            }
        )

    def _turn_to(self, tab: str) -> None:
        self._tab = tab
        self.rebuild()

    def _save(self) -> None:
        if not self._fault:
            self._draft.save(self._path, replace=self._saved is not None)
            self._saved, self._problem = self._draft.text, ""
        self.refresh()

    def _preview(self) -> None:
        if not self._fault:
            show, back = self.window.show_view, partial(self.window.show_view, self)
            job = partial(preview, self._draft.check(), SESSIONS, 0)
            show(
                JobScreen(
                    "Simulating three players", job, lambda played: show(PreviewScreen(played, back)), back
                )
            )

    def _leave_if_saved(self) -> None:
        if self._draft.text == self._saved:
            self._leave()
            return
        actions: dict[str, Action] = {
            "Leave without saving": self._leave,
            "Keep editing": partial(self.window.show_view, self),
        }
        self.window.show_view(Notice("Not saved yet", "Your changes to this profile would be lost.", actions))
