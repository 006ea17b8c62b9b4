"""The editor's list of stages, in which levels are added, moved and removed."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from .....assets.language import _, ngettext
from ....profiles.editing import Draft
from ....profiles.loading import load_file
from ....profiles.lookup import built_in
from ....rules.flashing.run import StageKind
from ....rules.games.level import BoardLevel
from ....wording import stage_kind_name
from ...play.games.view import view_class
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.jobs import JobScreen
from ...toolkit.menus import ChoiceScreen
from ...toolkit.page import Action, Button, Control, Page, scrolled
from ...toolkit.screen import Screen

_LIMITS = "training.controller"
_CALIBRATIONS = ("waking", "tuning-in", "calibration", "calibration-3x3")
_ROWS = 7
_TOP = 168
_STEP = 46


def describe(level: Any, draft: Draft) -> tuple[str, str]:
    """A level's title, and what it is like at the profile's own pace and within its limits."""
    if isinstance(level, Mapping):
        return _(str(level.get("title"))), _("part of this profile")
    loaded = load_file(str(level).strip().casefold())
    assert isinstance(loaded, BoardLevel)
    flash_ms, gap_ms, fastest_ms, most = (
        value if isinstance(value := draft.get(key), int | float) else None
        for key in ("flash_ms", "gap_ms", f"{_LIMITS}.fastest_ms", f"{_LIMITS}.most_distractors")
    )
    interval_ms = max((flash_ms or loaded.flash_ms) + (gap_ms or loaded.gap_ms), fastest_ms or 0)
    facts = [
        view_class(loaded.game).describe(loaded),
        _("every {interval:g} ms").format(interval=interval_ms),
    ]
    if count := len(loaded.distractors[: None if most is None else int(most)]):
        facts.append(ngettext("{count} distractor", "{count} distractors", count).format(count=count))
    return _(loaded.title), ", ".join(facts)


@dataclass
class LevelList:
    """The editor's tab of stages. `edit` makes a change, and then does something on the editor's new page."""

    draft: Draft
    edit: Callable[[Action, Action], None]
    try_out: Callable[[int], None]
    editor: Screen
    _first: int = 0

    def build(self, page: Page, faulty: Container[int | None]) -> None:
        """Draw one page of the list, and mark the stages with these indices."""
        count = len(self.draft.stages)
        self._first = min(self._first, max(count - 1, 0) // _ROWS * _ROWS)
        last = min(self._first + _ROWS, count)
        page.panel(CENTRE, _TOP + _STEP * 3.5, 1240, _STEP * 8 + 12)
        for index in range(self._first, last):
            self._build_row(
                page, index, _TOP + _STEP * (index - self._first), Ink.AMBER if index in faulty else Ink.TEXT
            )
        y = _TOP + _STEP * _ROWS
        shown = _("{first} to {last} of {count}").format(first=self._first + 1, last=last, count=count)
        page.text(shown, CENTRE, y, 13, Ink.HINT)
        if self._first:
            earlier = Button("earlier", _("Earlier"), partial(self._show, self._first - _ROWS))
            _small_button(page, earlier, CENTRE - 130, y)
        if not any(stage["kind"] == "calibration" for stage in self.draft.stages):
            calibration = Button(
                "add-calibration", _("Add a calibration"), partial(self._pick_level, -1, "calibration")
            )
            _small_button(page, calibration, 1144, y, 200)
        if last < count:
            _small_button(page, Button("later", _("Later"), partial(self._show, last)), CENTRE + 130, y)

    def _build_row(self, page: Page, index: int, y: float, ink: Ink) -> None:
        stages = self.draft.stages
        number = index + 1
        title, detail = describe(stages[index]["level"], self.draft)
        page.text(str(number), 64, y, 14, Ink.HINT, anchor="right")
        page.text(stage_kind_name(stages[index]["kind"]), 80, y, 13, Ink.HINT, anchor="left", max_width=115)
        page.text(title, 200, y, 15, ink, bold=True, anchor="left", max_width=210)
        page.text(detail, 420, y, 13, Ink.MUTED, anchor="left", max_width=304)

        def offer(name: str, label: str, x: float, action: Action) -> None:
            _small_button(page, Button(f"{name}:{number}", label, action), x, y)

        offer("try", _("Try it"), 780, partial(self.try_out, index))
        if index > 0:
            offer("up", _("Up"), 884, partial(self._swap, index - 1, index - 1))
        if number < len(stages):
            offer("down", _("Down"), 988, partial(self._swap, index, index + 1))
        offer("add", _("Add after"), 1092, partial(self._pick_level, index))
        if len(stages) > 1:
            offer("remove", _("Remove"), 1196, partial(self._remove, index))

    def _show(self, index: int) -> None:
        self._turn_to(index)
        self.editor.refresh()

    def _turn_to(self, index: int) -> None:
        self._first = index // _ROWS * _ROWS

    def scroll(self, step: int) -> None:
        self._first = scrolled(self._first, step * _ROWS, len(self.draft.stages))
        self.editor.refresh()

    def _swap(self, index: int, follow: int) -> None:
        """Swap a stage with the next. The focus follows it, so that one key moves it several places."""
        self._turn_to(follow)
        button = f"{'up' if follow == index else 'down'}:{follow + 1}"
        self.edit(partial(self.draft.swap_stages, index), lambda: self.editor.page.focus_on_id(button))

    def _remove(self, index: int) -> None:
        self.edit(partial(self.draft.remove_stage, index), lambda: None)

    def _pick_level(self, after: int, kind: StageKind = "training") -> None:
        window = self.editor.window
        back = partial(window.show_view, self.editor)

        def show(choices: list[Button]) -> None:
            window.show_view(ChoiceScreen(_("Which level?"), choices, back))

        JobScreen(_("Reading the levels"), lambda progress: self._choices(after, kind), show, back).run()

    def _choices(self, after: int, kind: StageKind) -> list[Button]:
        def add(name: str) -> None:
            self._turn_to(after + 1)
            self.edit(partial(self.draft.add_level, name, after, kind), lambda: None)

        levels = {name: load_file(name) for name in built_in("level")}
        boards = {name: level for name, level in levels.items() if isinstance(level, BoardLevel)}
        playable = [name for name, level in boards.items() if "training" in level.stage_kinds]
        names = sorted(playable, key=lambda name: not boards[name].is_played_by_hand)
        choices = []
        for name in _CALIBRATIONS if kind == "calibration" else names:
            title, detail = describe(name, self.draft)
            choices.append(Button(f"level:{name}", title, partial(add, name), detail))
        return choices


def _small_button(page: Page, button: Button, x: float, y: float, width: float = 96) -> None:
    page.panel(x, y, width, 34, Ink.RAISED, radius=10)
    page.text(button.label, x, y, 13, bold=True, max_width=width - 8)
    page.add(Control(button.id, x, y, width + 4, 40, button.action, page.outline(x, y, width + 4, 38)))
