"""Screens of labelled fields."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from arcade import key

from ....assets.language import _
from .canvas import CENTRE
from .drawing.theme import Ink
from .menus import TextScreen, TypingScreen
from .page import Action, Button, Control, Page, back_button
from .screen import Notice
from .text_box import TextBox

_LONGEST_SHOWN = 34


@dataclass(frozen=True)
class Row:
    """One field of a form. `hint` stands in for an empty `text`. With `choices`, the text is one of them."""

    key: str
    label: str
    text: str
    hint: str
    help: str
    choices: tuple[str, ...] = ()
    secret: bool = False
    is_faulty: bool = False


class FieldsScreen(TypingScreen):
    """A form, whose fields are the page's first buttons. Typing goes to the one that has the focus."""

    _drawn_focus = 0
    _edited: tuple[str, TextBox] | None = None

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
    def box(self) -> TextBox | None:
        return self._box_of(self._current)

    def _box_of(self, row: Row | None) -> TextBox | None:
        """A field that has just got the focus has all its text selected."""
        if not row or row.choices:
            return None
        if not (self._edited and self._edited[0] == row.key and self._edited[1].text == row.text):
            self._edited = row.key, TextBox(row.text, row.secret)
            self._edited[1].select_all()
        return self._edited[1]

    def on_edited(self, text: str) -> None:
        assert self._current
        self.change(self._current.key, text)

    def build_rows(self, page: Page, top: float, step: float) -> None:
        rows = self.rows()
        page.panel(CENTRE, top + step * (len(rows) - 1) / 2, 1240, step * len(rows) + 10)
        for place, row in enumerate(rows):
            y = top + step * place
            ink = Ink.AMBER if row.is_faulty else Ink.TEXT
            page.text(row.label, 234, y, 15, ink, bold=True, anchor="right", max_width=200)
            box = self._box_of(row) if place == self._drawn_focus else None
            text, hint = _content(row)
            page.field(row.key, "" if box else text, hint, 460, y, 420, partial(self._select, place))
            if box:
                box.draw(page, 264, y, 356, 15)
            page.paragraph(row.help, 965, y, 550, step - 4, 13, Ink.MUTED, "left")
            if not row.choices:
                page.emblem("keyboard", 644, y, 30, Ink.MUTED)
                page.add(Control(f"keyboard:{row.key}", 644, y, 50, 46, partial(self._open_keyboard, row)))

    def refresh(self) -> None:
        self._drawn_focus = self.page.focus
        super().refresh()

    def on_draw(self) -> None:
        if self.page.focus != self._drawn_focus:
            self.refresh()
        super().on_draw()

    def on_key(self, symbol: int, modifiers: int) -> None:
        row = self._current
        if row and symbol in (key.ENTER, key.NUM_ENTER):
            self.on_enter()
        elif row and row.choices and symbol in (key.LEFT, key.RIGHT, key.SPACE):
            self._cycle(row, -1 if symbol == key.LEFT else 1)
        else:
            super().on_key(symbol, modifiers)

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
        self.refresh()
        self._cycle(self.rows()[place], 1)
        self._place_caret()

    def _cycle(self, row: Row, step: int) -> None:
        if choices := row.choices:
            value = row.text or row.hint
            place = choices.index(value) + step if value in choices else min(step, 0)
            self.change(row.key, choices[place % len(choices)])
            self.refresh()


class FormScreen(FieldsScreen):
    """A form that is saved as a whole. `accept` gets its texts by their keys, and may refuse them.

    If it `holds_work`, any way out but Save first asks whether to drop what has been typed.
    """

    holds_work = True

    def __init__(
        self,
        title: str,
        rows: Sequence[Row],
        accept: Callable[[Mapping[str, str]], None],
        back: Action,
        others: Sequence[Button] = (),
    ) -> None:
        super().__init__(title, partial(self._leave, back))
        self._rows = rows
        self._texts = {row.key: row.text for row in rows}
        self._saved = dict(self._texts)
        self._accept = accept
        self._others = others

    def rows(self) -> list[Row]:
        return [replace(row, text=self._texts[row.key]) for row in self._rows]

    def change(self, key: str, text: str) -> None:
        self._texts[key] = text

    def build(self, page: Page) -> None:
        page.scenery = None
        page.heading(self.title, 46)
        page.paragraph(self._problem, CENTRE, 102, 1180, 50, 14, Ink.AMBER)
        self.build_rows(page, top=164, step=min(64, 460 // len(self._rows)))
        others = [replace(each, action=partial(self._leave, each.action)) for each in self._others]
        save = Button("save", _("Save"), partial(self._attempt, self._save))
        page.button_row([save, *others, back_button(self._back)], y=660)

    def _save(self) -> None:
        self._problem = ""
        self._accept(dict(self._texts))

    def _leave(self, leave: Action) -> None:
        if self._texts == self._saved or not self.holds_work:
            leave()
            return
        buttons = [
            Button("discard", _("Leave without saving"), leave),
            Button("back", _("Keep editing"), partial(self.window.show_view, self)),
        ]
        self.window.show_view(
            Notice(_("Not saved yet"), _("What you have typed would be lost."), buttons, focus="back")
        )


def _content(row: Row) -> tuple[str, str]:
    """What was entered, and the hint that stands in for nothing."""
    text = "•" * len(row.text) if row.secret else row.text
    hint = row.hint
    if row.choices:
        return f"<  {text or hint or _('choose')}  >", ""
    if len(text) > _LONGEST_SHOWN:
        text = text[: _LONGEST_SHOWN - 1] + "…"
    if len(hint) > _LONGEST_SHOWN:
        hint = hint[: _LONGEST_SHOWN - 1] + "…"
    return text, "" if text else hint
