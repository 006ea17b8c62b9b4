"""Screens that ask for one thing: a choice from a list, or a line of text."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from arcade import key

from ....assets.language import _
from ...errors import EXPECTED_ERRORS
from .canvas import CENTRE
from .page import Action, Button, Control, Page, back_button, more_button, next_page
from .screen import Screen
from .theme import Ink

_ROWS = 5
_LONGEST_TEXT = 20_000
_KEYS = ("1234567890-_", "qwertyuiop/:", "asdfghjkl'", "zxcvbnm,.")
_OTHER_KEYS = ("áàâäãåçéèêëí", "ìîïñóòôöõøúù", "ûüßčšžłğşæ", "@\\~=+!?#%&*()")


class _Question(Screen):
    """A screen that asks something. An answer that is refused leaves it up, with the reason."""

    def __init__(self, title: str, back: Action, problem: str = "") -> None:
        super().__init__()
        self.title = title
        self._back = back
        self._problem = problem

    def _attempt(self, action: Action) -> None:
        try:
            action()
        except EXPECTED_ERRORS as error:
            self._problem = str(error)
            self.refresh()

    def _frame(self, page: Page, problem_y: float = 134) -> None:
        page.scenery_opacity = 0.6
        page.heading(self.title, 66)
        page.paragraph(self._problem, CENTRE, problem_y, 1180, 66, 14, Ink.AMBER)

    def on_escape(self) -> None:
        self._back()


class ChoiceScreen(_Question):
    """A list to choose from. `others` are further buttons, below it."""

    def __init__(
        self,
        title: str,
        choices: Sequence[Button],
        back: Action,
        problem: str = "",
        others: Sequence[Button] = (),
    ) -> None:
        super().__init__(title, back, problem)
        self._others = others
        self._choices = choices
        self._first = 0

    def build(self, page: Page) -> None:
        self._frame(page)
        self._grid(page, 1 if len(self._choices[self._first :]) <= _ROWS else 2, _ROWS, 210)
        page.button_row([*self._more(2 * _ROWS), *self._others, back_button(self._back)])

    def _grid(self, page: Page, columns: int, rows: int, top: float) -> None:
        step = min(1200 / columns, 576)
        for place, choice in enumerate(self._choices[self._first : self._first + columns * rows]):
            column, row = divmod(place, rows)
            x = CENTRE + step * (column - (columns - 1) / 2)
            attempted = replace(choice, action=partial(self._attempt, choice.action))
            page.button(attempted, x, top + 84 * row, step - 16)

    def _more(self, at_once: int) -> list[Button]:
        return [more_button(partial(self._turn, at_once))] if len(self._choices) > at_once else []

    def _turn(self, at_once: int) -> None:
        self._first = next_page(self._first, at_once, len(self._choices))
        self.rebuild()


class TypingScreen(_Question):
    """A screen that takes text. Typing, Backspace and pasting change `typed`, and Delete empties it."""

    @property
    def typed(self) -> str:
        return self._typed

    @typed.setter
    def typed(self, text: str) -> None:
        self._typed = text

    def _type(self, text: str) -> None:
        self.typed = "".join(filter(str.isprintable, text))[:_LONGEST_TEXT]
        self._problem = ""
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
    """Asks for a line of text, with a keyboard on the screen for those who have only a mouse."""

    def __init__(
        self, title: str, accept: Callable[[str], None], back: Action, text: str = "", secret: bool = False
    ) -> None:
        super().__init__(title, back)
        self._accept = accept
        self._secret = secret
        self._capitals = not text
        self._others = False
        self.typed = text

    def build(self, page: Page) -> None:
        self._frame(page, 254)
        page.panel(CENTRE, 180, 880, 72, Ink.BACKGROUND)
        page.panel(CENTRE, 180, 880, 72, Ink.ACCENT, outline=2)
        shown = "•" * len(self.typed) if self._secret else self.typed
        if len(shown) > 56:
            shown = "…" + shown[-56:]
        page.text(shown + "|", CENTRE, 180, 24, max_width=840)
        for row, letters in enumerate(_OTHER_KEYS if self._others else _KEYS):
            for column, letter in enumerate(letters):
                letter = letter.upper() if self._capitals and letter != "ß" else letter
                x = CENTRE + 68 * (column - (len(letters) - 1) / 2)
                self._key(page, Button(letter, letter, partial(self._add, letter)), x, 318 + 60 * row, 60)
        other_keys = "a b c" if self._others else "é ü @"
        specials = [
            Button("capitals", _("Capitals"), partial(self._switch, not self._capitals, self._others)),
            Button("other-keys", other_keys, partial(self._switch, self._capitals, not self._others)),
            Button("space", _("Space"), partial(self._add, " ")),
            Button("rub-out", _("Rub out"), partial(self.on_text_motion, key.MOTION_BACKSPACE)),
        ]
        for column, special in enumerate(specials):
            self._key(page, special, CENTRE + 204 * (column - 1.5), 558, 196)
        accept = Button("ok", _("OK"), lambda: self._attempt(lambda: self._accept(self.typed)))
        page.button_row([accept, back_button(self._back)])

    def _key(self, page: Page, button: Button, x: float, y: float, width: float) -> None:
        page.panel(x, y, width, 52, Ink.RAISED, radius=12)
        page.text(button.label, x, y, 18, bold=True, max_width=width - 12)
        page.add(Control(button.id, x, y, width, 52, button.action))

    def _add(self, letter: str) -> None:
        self._capitals = False
        self.on_text(letter)

    def _switch(self, capitals: bool, others: bool) -> None:
        self._capitals = capitals
        self._others = others
        self.refresh()
