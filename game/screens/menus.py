"""Screens that ask for one thing: a choice from a list, or a line of text."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from arcade import key

from ..errors import EXPECTED_ERRORS
from . import theme
from .page import CENTRE, Action, Page, next_page
from .screen import Screen

_ROWS = 5
_LONGEST_TEXT = 2000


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
            self.refresh()

    def _frame(self, page: Page, problem_top: float) -> None:
        page.heading(self._title, 70)
        page.paragraph(self._problem, problem_top, 14, theme.AMBER, width=1180)

    def on_escape(self) -> None:
        self._back()


class ChoiceScreen(_Question):
    def __init__(self, title: str, choices: list[Choice], back: Action, problem: str = "") -> None:
        super().__init__(title, back, problem)
        self._choices = choices
        self._first = 0

    def build(self, page: Page) -> None:
        self._frame(page, 108)
        self._grid(page, 1 if len(self._choices[self._first :]) <= _ROWS else 2, _ROWS, 210)
        page.button_row({**self._more(2 * _ROWS), "Back": self._back}, y=650)

    def _grid(self, page: Page, columns: int, rows: int, top: float) -> None:
        step = min(1200 / columns, 576)
        for place, choice in enumerate(self._choices[self._first : self._first + columns * rows]):
            column, row = divmod(place, rows)
            x, pick = CENTRE + step * (column - (columns - 1) / 2), partial(self._attempt, choice.action)
            page.button(choice.label, x, top + 84 * row, pick, step - 16, choice.detail)

    def _more(self, at_once: int) -> dict[str, Action]:
        return {"More": partial(self._turn, at_once)} if len(self._choices) > at_once else {}

    def _turn(self, at_once: int) -> None:
        self._first = next_page(self._first, at_once, len(self._choices))
        self.rebuild()


class TypingScreen(_Question):
    """Typing, Backspace and pasting change `typed`, and Delete empties it."""

    @property
    def typed(self) -> str:
        return self._typed

    @typed.setter
    def typed(self, text: str) -> None:
        self._typed = text

    def _type(self, text: str) -> None:
        self.typed, self._problem = "".join(filter(str.isprintable, text))[:_LONGEST_TEXT], ""
        self.refresh()

    def on_text(self, text: str) -> None:
        if text.isprintable():
            self._type(self.typed + text)

    def on_text_motion(self, motion: int) -> None:
        if motion in (key.MOTION_BACKSPACE, key.MOTION_DELETE):
            self._type(self.typed[:-1] if motion == key.MOTION_BACKSPACE else "")

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        if symbol == key.V and modifiers & key.MOD_ACCEL:
            self._type(self.typed + self.window.get_clipboard_text())
        return super().on_key_press(symbol, modifiers)


class TextScreen(TypingScreen):
    def __init__(self, title: str, accept: Callable[[str], None], back: Action) -> None:
        super().__init__(title, back)
        self._accept = accept
        self.typed = ""

    def build(self, page: Page) -> None:
        self._frame(page, 370)
        page.panel(CENTRE, 300, 880, 72)
        page.text(self.typed + "|", CENTRE, 300, 24, fit=840)
        page.button_row(
            {"OK": lambda: self._attempt(lambda: self._accept(self.typed)), "Back": self._back}, 500
        )
