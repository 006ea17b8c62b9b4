"""Screens that ask for one thing: a choice from a list, or a line of text."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import ceil

from arcade import key

from ....assets.language import _
from ...errors import EXPECTED_ERRORS, GameError
from .canvas import CENTRE
from .drawing.theme import Ink
from .page import Action, Button, Control, Page, Paged, back_button
from .screen import Screen
from .text_box import TextBox

_ROWS = 5
_KEYS = ("1234567890-_", "qwertyuiop/:", "asdfghjkl'", "zxcvbnm,.")
_OTHER_KEYS = ("áàâäãåçéèêëí", "ìîïñóòôöõøúù", "ûüßčšžłğşæ", "@\\~=+!?#%&*()")


class Question(Screen):
    """A screen that asks something. An answer that is refused leaves it up, with the reason."""

    def __init__(self, title: str, back: Action, problem: str = "") -> None:
        super().__init__(title, back)
        self._problem = problem

    def _attempt(self, action: Action) -> None:
        try:
            action()
        except EXPECTED_ERRORS as error:
            self.refuse(error)

    def refuse(self, error: Exception) -> None:
        """Ask again, and say why."""
        self._problem = str(error)
        self.show_again()

    def _frame(self, page: Page, problem_y: float = 134) -> None:
        page.scenery_opacity = 0.6
        page.heading(self.title, 66)
        page.paragraph(self._problem, CENTRE, problem_y, 1180, 66, 14, Ink.AMBER)


class ChoiceScreen(Question):
    """A list to choose from. `others` are further buttons, below it."""

    _at_once = 2 * _ROWS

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
        self._choices = self.wheel_list = Paged(choices, self._at_once)

    def build(self, page: Page) -> None:
        self._frame(page)
        shown = len(self._choices.shown)
        columns = 1 if shown <= _ROWS else 2
        self._grid(page, columns, ceil(shown / columns), 210)
        page.button_row([*self._choices.more_buttons(self.rebuild), *self._others, back_button(self._back)])

    def _grid(self, page: Page, columns: int, rows: int, top: float) -> None:
        step = min(1200 / columns, 576)
        for place, choice in enumerate(self._choices.shown):
            column, row = divmod(place, rows)
            x = CENTRE + step * (column - (columns - 1) / 2)
            attempted = replace(choice, action=partial(self._attempt, choice.action))
            page.button(attempted, x, top + 84 * row, step - 16)


class TypingScreen(Question):
    """A screen that takes text, into the `box` that has the caret, if one has."""

    _is_dragging = False
    _pressed_at: tuple[float, float] | None = None

    @property
    def box(self) -> TextBox | None:
        raise NotImplementedError

    def on_edited(self, text: str) -> None:
        """The box's text has changed."""

    def _edit(self, change: Callable[[TextBox], None]) -> None:
        if box := self.box:
            before = box.text
            change(box)
            if box.text != before:
                self._problem = ""
                self.on_edited(box.text)
            self.refresh()

    def on_text(self, text: str) -> None:
        if text not in "\r\n\t":
            self._edit(lambda box: box.insert(text))

    def on_text_motion(self, motion: int) -> None:
        if motion not in (key.MOTION_UP, key.MOTION_DOWN):
            self._edit(lambda box: box.move(motion))

    def on_text_motion_select(self, motion: int) -> None:
        self._edit(lambda box: box.move(motion, select=True))

    def on_key(self, symbol: int, modifiers: int) -> None:
        box = self.box
        # Windows sends AltGr, with which many keyboards type letters, as Control and Alt.
        if box and modifiers & key.MOD_ACCEL and not modifiers & key.MOD_ALT:
            self._shortcut(box, symbol, shifted=bool(modifiers & key.MOD_SHIFT))
        if not (box and symbol in (key.LEFT, key.RIGHT)):
            super().on_key(symbol, modifiers)

    def _shortcut(self, box: TextBox, symbol: int, shifted: bool) -> None:
        if symbol in (key.C, key.X) and box.selected:
            self.window.set_clipboard_text(box.selected)
        changes: dict[int, Callable[[TextBox], None]] = {
            key.A: TextBox.select_all,
            key.V: lambda box: box.insert(self.window.get_clipboard_text()),
            key.X: lambda box: box.insert(""),
            key.Y: TextBox.redo,
            key.Z: TextBox.redo if shifted else TextBox.undo,
        }
        if symbol in changes:
            self._edit(changes[symbol])

    def _place_caret(self, select: bool = False) -> None:
        """Put the caret under the pointer."""
        if self._pressed_at:
            place = self.page.on_canvas(self._pressed_at)
            self._edit(lambda box: box.place(box.index_at(*place), select))
            self._is_dragging = True

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        self._is_dragging = False
        self._pressed_at = self.window.in_pixels(x, y)
        super().on_mouse_press(x, y, button, modifiers)

    def on_mouse_drag(self, x: int, y: int, dx: int, dy: int, buttons: int, modifiers: int) -> None:
        if self._is_dragging:
            self._pressed_at = self.window.in_pixels(x, y)
            self._place_caret(select=True)


class TextScreen(TypingScreen):
    """Asks for a line of text, with a keyboard on the screen for those who have only a mouse."""

    _box_type = TextBox
    _keys_top = 318

    def __init__(
        self, title: str, accept: Callable[[str], None], back: Action, text: str = "", secret: bool = False
    ) -> None:
        super().__init__(title, back)
        self._accept = accept
        self._box = self._box_type(text, secret)
        self._capitals = not text
        self._others = False

    @property
    def box(self) -> TextBox:
        return self._box

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        """Enter stays with OK, wherever the pointer has drifted."""

    def on_key(self, symbol: int, modifiers: int) -> None:
        if symbol not in (key.UP, key.DOWN):
            super().on_key(symbol, modifiers)

    def build(self, page: Page) -> None:
        self._build_box(page)
        for row, letters in enumerate(_OTHER_KEYS if self._others else _KEYS):
            for column, letter in enumerate(letters):
                letter = letter.upper() if self._capitals and letter != "ß" else letter
                x = CENTRE + 68 * (column - (len(letters) - 1) / 2)
                self._key(
                    page, Button(letter, letter, partial(self._add, letter)), x, self._keys_top + 60 * row, 60
                )
        specials = self._special_keys()
        for column, special in enumerate(specials):
            self._key(
                page, special, CENTRE + 204 * (column - (len(specials) - 1) / 2), self._keys_top + 240, 196
            )
        accept = Button("ok", _("OK"), lambda: self._attempt(lambda: self._accept(self._box.text)))
        page.button_row([accept, back_button(self._back)])

    def _build_box(self, page: Page) -> None:
        self._frame(page, 254)
        page.panel(CENTRE, 180, 880, 72, Ink.BACKGROUND)
        page.panel(CENTRE, 180, 880, 72, Ink.ACCENT, outline=2)
        self._box.draw(page, CENTRE - 420, 180, 840, 24)
        page.add(Control("text", CENTRE, 180, 880, 72, self._place_caret))

    def _special_keys(self) -> list[Button]:
        other_keys = "a b c" if self._others else "é ü @"
        return [
            Button("capitals", _("Capitals"), partial(self._switch, not self._capitals, self._others)),
            Button("other-keys", other_keys, partial(self._switch, self._capitals, not self._others)),
            Button("space", _("Space"), partial(self._add, " ")),
            Button("rub-out", _("Rub out"), partial(self.on_text_motion, key.MOTION_BACKSPACE)),
        ]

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


def confirmation_screen(title: str, secret: str, accept: Callable[[str], None], back: Action) -> TextScreen:
    """The screen that has a new secret typed again, and accepts it only if it is the same."""

    def compare(repeated: str) -> None:
        if repeated != secret:
            raise GameError(_("That differs from the first."))
        accept(secret)

    return TextScreen(title, compare, back, secret=True)
