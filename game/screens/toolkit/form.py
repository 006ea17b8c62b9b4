"""Screens of labelled fields, and a driver's settings as such a form."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from arcade import key

from ....drivers.plugins import DriverType
from ...acquisition.headsets import as_text, describe_settings, title_of
from .canvas import CENTRE
from .menus import TextScreen, TypingScreen
from .page import Action, Control, Page, next_page
from .theme import Ink

_ROWS = 7
_LONGEST_SHOWN = 34


@dataclass(frozen=True)
class Row:
    """`hint` stands in for an empty `text`. With `choices`, the text is one of them."""

    key: str
    label: str
    text: str
    hint: str
    help: str
    choices: tuple[str, ...] = ()
    secret: bool = False


class FieldsScreen(TypingScreen):
    """The fields are the page's first buttons. Typing goes to the one that has the focus."""

    _drawn_focus = 0

    def rows(self) -> list[Row]:
        raise NotImplementedError

    def change(self, key: str, text: str) -> None:
        raise NotImplementedError

    def on_enter(self) -> None:
        """Enter was pressed in a field."""
        self.page.focus_on(self.page.focus + 1)

    @property
    def _current(self) -> Row | None:
        return next(iter(self.rows()[self.page.focus :]), None)

    @property
    def typed(self) -> str:
        return self._current.text if self._current else ""

    @typed.setter
    def typed(self, text: str) -> None:
        if self._current and not self._current.choices:
            self.change(self._current.key, text)

    def build_rows(self, page: Page, top: float, step: float) -> None:
        rows = self.rows()
        page.panel(CENTRE, top + step * (len(rows) - 1) / 2, 1240, step * len(rows) + 10)
        for place, row in enumerate(rows):
            y = top + step * place
            page.text(row.label, 234, y, 15, bold=True, anchor="right", max_width=200)
            page.field(
                row.label,
                *_content(row, place == self._drawn_focus),
                460,
                y,
                420,
                partial(self._select, place),
            )
            page.paragraph(row.help, 965, y, 550, step - 4, 13, Ink.MUTED, "left")
            if not row.choices:
                page.emblem("keyboard", 644, y, 30, Ink.MUTED)
                page.add(Control(f"type {row.label}", 644, y, 50, 46, partial(self._open_keyboard, row)))

    def on_draw(self) -> None:
        if self.page.focus != self._drawn_focus:
            self._drawn_focus = self.page.focus
            self.refresh()
        super().on_draw()

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        row = self._current
        if row and symbol in (key.ENTER, key.NUM_ENTER):
            self.on_enter()
        elif row and symbol in (key.LEFT, key.RIGHT, key.SPACE):
            self._cycle(row, -1 if symbol == key.LEFT else 1)
        else:
            super().on_key_press(symbol, modifiers)
        return True

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        """A pointer that is nudged must not take the cursor from a field."""

    def _open_keyboard(self, row: Row) -> None:
        def accept(text: str) -> None:
            self.change(row.key, text)
            back()

        back = partial(self.window.show_view, self)
        self.window.show_view(TextScreen(row.label, accept, back, row.text, row.secret))

    def _select(self, place: int) -> None:
        self.page.focus_on(place)
        self._cycle(self.rows()[place], 1)

    def _cycle(self, row: Row, step: int) -> None:
        if choices := row.choices:
            value = row.text or row.hint
            place = choices.index(value) + step if value in choices else min(step, 0)
            self.change(row.key, choices[place % len(choices)])
            self.refresh()


def _content(row: Row, focused: bool) -> tuple[str, str]:
    """What was entered, and the hint that stands in for nothing."""
    text, hint = "•" * len(row.text) if row.secret else row.text, row.hint
    if row.choices:
        return f"<  {text or hint or 'choose'}  >", ""
    if len(text) > _LONGEST_SHOWN:
        text = "…" + text[1 - _LONGEST_SHOWN :] if focused else text[: _LONGEST_SHOWN - 1] + "…"
    if len(hint) > _LONGEST_SHOWN:
        hint = hint[: _LONGEST_SHOWN - 1] + "…"
    return text + "|" * focused, "" if text else hint


class SettingsForm(FieldsScreen):
    """Made from the driver's own declaration. An empty field takes its default, and Enter connects."""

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

    def rows(self) -> list[Row]:
        return [
            Row(
                each.key,
                each.key,
                self._values[each.key],
                "required" if each.required else each.default,
                each.description,
                each.choices,
                each.secret,
            )
            for each in self._settings[self._first : self._first + _ROWS]
        ]

    def change(self, key: str, text: str) -> None:
        self._values[key] = text

    def build(self, page: Page) -> None:
        self._frame(page)
        if not self._problem:
            page.text(self._summary, CENTRE, 118, 16, Ink.MUTED)
        self.build_rows(page, top=206, step=58)
        more = {"More settings": self._turn} if len(self._settings) > _ROWS else {}
        page.button_row({"Connect": self.on_enter, **more, "Back": self._back}, y=650)

    def on_show_view(self) -> None:
        super().on_show_view()
        empty = (place for place, row in enumerate(self.rows()) if row.hint == "required" and not row.text)
        self.page.focus_on(next(empty, 0))

    def _turn(self) -> None:
        self._first = next_page(self._first, _ROWS, len(self._settings))
        self.rebuild()

    def on_enter(self) -> None:
        """A value that was not edited keeps its own type, which its text might not give back."""
        values: dict[str, object] = {
            name: self._given[name] if text == as_text(self._given.get(name)) else text.strip().strip('"')
            for name, text in self._values.items()
            if text.strip()
        }
        self._attempt(partial(self._accept, values))
