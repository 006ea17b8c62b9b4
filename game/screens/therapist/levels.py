"""The editor's list of stages, in which levels are added, moved and removed."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from ....assets.language import _, ngettext
from ...profiles.editing import Draft
from ...profiles.loading import load_file
from ...profiles.lookup import built_in
from ...rules.games.level import BoardLevel
from ..play.games.view import view_of
from ..toolkit.canvas import CENTRE
from ..toolkit.menus import Choice, ChoiceScreen
from ..toolkit.page import Action, Control, Page
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink

_ROWS, _TOP, _STEP = 7, 168, 46
_KINDS = {
    "calibration": "Calibration",
    "evaluation": "Check",
    "training": "Training",
    "after": "After training",
}


def describe(level: Any) -> tuple[str, str]:
    """A level's title, and what it is like."""
    if isinstance(level, Mapping):
        return str(level.get("title")), _("part of this profile")
    loaded = load_file(str(level).strip().casefold())
    assert isinstance(loaded, BoardLevel)
    facts = [
        view_of(loaded.game).describe(loaded),
        _("every {interval:g} ms").format(interval=loaded.flash_ms + loaded.gap_ms),
    ]
    if count := len(loaded.distractors):
        facts.append(ngettext("{count} distractor", "{count} distractors", count).format(count=count))
    return loaded.title, ", ".join(facts)


class LevelList:
    def __init__(self, draft: Draft, changed: Action, editor: Screen) -> None:
        self._draft, self._changed, self._editor = draft, changed, editor
        self._first = 0

    def build(self, page: Page) -> None:
        stages = self._draft.stages
        self._first = min(self._first, max(len(stages) - 1, 0) // _ROWS * _ROWS)
        page.panel(CENTRE, _TOP + _STEP * 3.5, 1240, _STEP * 8 + 12)
        for row, stage in enumerate(stages[self._first : self._first + _ROWS]):
            index, y, (title, detail) = self._first + row, _TOP + _STEP * row, describe(stage["level"])
            page.text(f"{index + 1}", 64, y, 14, Ink.HINT, anchor="right")
            page.text(_KINDS[stage["kind"]], 80, y, 13, Ink.HINT, anchor="left")
            page.text(title, 200, y, 15, bold=True, anchor="left", max_width=210)
            page.text(detail, 420, y, 13, Ink.MUTED, anchor="left", max_width=400)
            actions = {
                "Up": partial(self._swap, index - 1, index - 1) if index else None,
                "Down": partial(self._swap, index, index + 1) if index + 1 < len(stages) else None,
                "Add after": partial(self._pick_level, index),
                "Remove": partial(self._remove, index) if len(stages) > 1 else None,
            }
            for place, (label, action) in enumerate(actions.items()):
                if action:
                    _small_button(page, label, f"{label} {index + 1}", 884 + 104 * place, y, action)
        y, last = _TOP + _STEP * _ROWS, min(self._first + _ROWS, len(stages))
        page.text(f"{self._first + 1} to {last} of {len(stages)}", CENTRE, y, 13, Ink.HINT)
        for label, step in (("Earlier", -1), ("Later", 1)):
            if 0 <= self._first + step * _ROWS < len(stages):
                _small_button(
                    page,
                    label,
                    label,
                    CENTRE + 130 * step,
                    y,
                    partial(self._show, self._first + step * _ROWS),
                )

    def _show(self, index: int) -> None:
        self._first = index // _ROWS * _ROWS
        self._changed()

    def _swap(self, index: int, follow: int) -> None:
        """The focus follows the stage, so that one key moves it several places."""
        self._draft.swap_stages(index)
        self._show(follow)
        self._editor.page.focus_named(f"{'Up' if follow == index else 'Down'} {follow + 1}")

    def _remove(self, index: int) -> None:
        self._draft.remove_stage(index)
        self._changed()

    def _pick_level(self, after: int) -> None:
        window = self._editor.window

        def add(name: str) -> None:
            self._draft.add_level(name, after)
            window.show_view(self._editor)
            self._show(after + 1)

        worlds = ("meadow", "reef", "cave", "peaks")
        boards = [name for name in built_in("level") if isinstance(load_file(name), BoardLevel)]
        names = sorted(boards, key=lambda name: [*worlds, name.split("-")[0]].index(name.split("-")[0]))
        choices = [Choice(*describe(name), partial(add, name)) for name in names]
        window.show_view(ChoiceScreen("Which level?", choices, partial(window.show_view, self._editor)))


def _small_button(page: Page, label: str, name: str, x: float, y: float, action: Action) -> None:
    page.panel(x, y, 96, 34, Ink.RAISED, radius=10)
    page.text(label, x, y, 13, bold=True)
    page.add(Control(name, x, y, 100, 40, action, page.outline(x, y, 100, 38)))
