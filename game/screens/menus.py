"""Screens that ask for one thing: a choice from a list, or a line of text."""

from collections.abc import Callable
from dataclasses import dataclass

from arcade import key

from ..errors import EXPECTED_ERRORS
from . import theme
from .page import CENTRE, Action, Page
from .screen import Screen

_ROWS = 5
_LONGEST_TEXT = 400


@dataclass(frozen=True)
class Choice:
    label: str
    detail: str
    action: Action


class _Question(Screen):
    """An answer that is refused leaves the screen up, with the reason."""

    def __init__(self, title: str, back: Action, problem: str = "") -> None:
        super().__init__()
        self._title = title
        self._back = back
        self._problem = problem

    def _attempt(self, action: Action) -> None:
        try:
            action()
        except EXPECTED_ERRORS as error:
            self._problem = str(error)
            self.rebuild()

    def _frame(self, page: Page, problem_top: float) -> None:
        page.heading(self._title, 70)
        page.paragraph(self._problem, problem_top, 14, theme.AMBER)

    def on_escape(self) -> None:
        self._back()


class ChoiceScreen(_Question):
    def __init__(self, title: str, choices: list[Choice], back: Action, problem: str = "") -> None:
        super().__init__(title, back, problem)
        self._choices = choices
        self._first = 0

    def build(self, page: Page) -> None:
        self._frame(page, 108)
        shown = self._choices[self._first : self._first + 2 * _ROWS]
        for place, choice in enumerate(shown):
            column, row = divmod(place, _ROWS)
            x = CENTRE if len(shown) <= _ROWS else CENTRE - 290 + 580 * column

            def pick(action: Action = choice.action) -> None:
                self._attempt(action)

            page.button(choice.label, x, 210 + 84 * row, pick, 560, choice.detail)
        more = {"More": self._turn} if len(self._choices) > 2 * _ROWS else {}
        page.button_row({**more, "Back": self._back}, y=650)

    def _turn(self) -> None:
        self._first += 2 * _ROWS
        if self._first >= len(self._choices):
            self._first = 0
        self.rebuild()


class TextScreen(_Question):
    def __init__(self, title: str, accept: Callable[[str], None], back: Action) -> None:
        super().__init__(title, back)
        self._accept = accept
        self._typed = ""

    def build(self, page: Page) -> None:
        self._frame(page, 370)
        page.panel(CENTRE, 300, 880, 72)
        page.text(self._typed + "|", CENTRE, 300, 24, fit=840)
        page.button_row(
            {"OK": lambda: self._attempt(lambda: self._accept(self._typed)), "Back": self._back}, 500
        )

    def _type(self, text: str) -> None:
        self._typed, self._problem = "".join(filter(str.isprintable, text))[:_LONGEST_TEXT], ""
        self.rebuild()

    def on_text(self, text: str) -> None:
        if text.isprintable():
            self._type(self._typed + text)

    def on_text_motion(self, motion: int) -> None:
        if motion == key.MOTION_BACKSPACE:
            self._type(self._typed[:-1])

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        if symbol == key.V and modifiers & key.MOD_ACCEL:
            self._type(self._typed + self.window.get_clipboard_text())
        return super().on_key_press(symbol, modifiers)
