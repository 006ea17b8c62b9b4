"""A driver's settings as a form, made from the driver's own declaration."""

from collections.abc import Callable, Mapping
from functools import partial

from arcade import key

from ...drivers.plugins import DriverType
from ..headsets import Setting, as_text, describe_settings, title_of
from .canvas import CENTRE
from .menus import TextScreen, TypingScreen
from .page import Action, Control, Page, next_page
from .theme import Ink

_ROWS = 7
_TOP, _STEP = 206, 58
_LONGEST_SHOWN = 34


class SettingsForm(TypingScreen):
    """An empty field takes its default. Enter connects, from any field."""

    def __init__(
        self,
        driver: DriverType,
        given: Mapping[str, object],
        accept: Callable[[dict[str, object]], None],
        back: Action,
        problem: str = "",
    ) -> None:
        super().__init__(title_of(driver), back, problem)
        self._summary = driver.summary
        self._settings = describe_settings(driver)
        self._given = given
        self._values = {each.key: as_text(given.get(each.key)) for each in self._settings}
        self._accept = accept
        self._first = 0
        self._drawn_focus = 0

    @property
    def _shown(self) -> list[Setting]:
        return self._settings[self._first : self._first + _ROWS]

    @property
    def _current(self) -> Setting | None:
        return self._shown[self.page.focus] if self.page.focus < len(self._shown) else None

    @property
    def typed(self) -> str:
        return self._values[self._current.key] if self._current else ""

    @typed.setter
    def typed(self, text: str) -> None:
        if self._current and not self._current.choices:
            self._values[self._current.key] = text

    def build(self, page: Page) -> None:
        self._frame(page)
        if not self._problem:
            page.text(self._summary, CENTRE, 118, 16, Ink.MUTED)
        rows = len(self._shown)
        page.panel(CENTRE, _TOP + _STEP * (rows - 1) / 2, 1240, _STEP * rows + 10)
        for row, setting in enumerate(self._shown):
            y = _TOP + _STEP * row
            page.text(setting.key, 214, y, 16, bold=True, anchor="right", fit=180)
            content = self._content(setting, row == self._drawn_focus)
            page.field(setting.key, *content, 440, y, 420, partial(self._select, row))
            page.paragraph(setting.description, 955, y, 570, 54, 13, Ink.MUTED, "left")
            if not setting.choices:
                page.emblem("keyboard", 624, y, 30, Ink.MUTED)
                page.add(
                    Control(f"type {setting.key}", 624, y, 50, 46, partial(self._open_keyboard, setting))
                )
        more = {"More settings": self._turn} if len(self._settings) > _ROWS else {}
        page.button_row({"Connect": self._connect, **more, "Back": self._back}, y=650)

    def _content(self, setting: Setting, focused: bool) -> tuple[str, str]:
        """What was entered, and the hint that stands in for nothing."""
        value = self._values[setting.key]
        value = "•" * len(value) if setting.secret else value
        hint = "required" if setting.required else setting.default
        if setting.choices:
            return f"<  {value or setting.default or 'choose'}  >", ""
        if len(value) > _LONGEST_SHOWN:
            value = "…" + value[1 - _LONGEST_SHOWN :]
        if len(hint) > _LONGEST_SHOWN:
            hint = hint[: _LONGEST_SHOWN - 1] + "…"
        return value + "|" * focused, "" if value else hint

    def on_show_view(self) -> None:
        super().on_show_view()
        empty = (row for row, each in enumerate(self._shown) if each.required and not self._values[each.key])
        self.page.focus_on(next(empty, 0))

    def on_draw(self) -> None:
        if self.page.focus != self._drawn_focus:
            self._drawn_focus = self.page.focus
            self.refresh()
        super().on_draw()

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        setting = self._current
        if setting and symbol in (key.ENTER, key.NUM_ENTER):
            self._connect()
        elif setting and symbol in (key.LEFT, key.RIGHT, key.SPACE):
            self._cycle(setting, -1 if symbol == key.LEFT else 1)
        else:
            super().on_key_press(symbol, modifiers)
        return True

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        """A pointer that is nudged must not take the cursor from a field."""

    def _open_keyboard(self, setting: Setting) -> None:
        def accept(text: str) -> None:
            self._values[setting.key] = text
            back()

        back = partial(self.window.show_view, self)
        self.window.show_view(
            TextScreen(setting.key, accept, back, self._values[setting.key], setting.secret)
        )

    def _select(self, row: int) -> None:
        self.page.focus_on(row)
        self._cycle(self._shown[row], 1)

    def _cycle(self, setting: Setting, step: int) -> None:
        if choices := setting.choices:
            value = self._values[setting.key] or setting.default
            place = choices.index(value) + step if value in choices else min(step, 0)
            self._values[setting.key] = choices[place % len(choices)]
            self.refresh()

    def _turn(self) -> None:
        self._first = next_page(self._first, _ROWS, len(self._settings))
        self.rebuild()

    def _connect(self) -> None:
        """A value that was not edited keeps its own type, which its text might not give back."""
        values: dict[str, object] = {
            name: self._given[name] if text == as_text(self._given.get(name)) else text.strip().strip('"')
            for name, text in self._values.items()
            if text.strip()
        }
        self._attempt(partial(self._accept, values))
