"""The screen that asks for a text of several lines."""

from arcade import key

from ....assets.language import _
from .canvas import CENTRE
from .drawing.theme import Ink
from .menus import TextScreen
from .page import Button, Control, Page
from .text_box import LinesBox


class NoteScreen(TextScreen):
    """Asks for a note. Enter begins a new line, and with Control it is OK."""

    _box: LinesBox
    _box_type = LinesBox
    _keys_top = 338
    _has_left_box = False

    def _build_box(self, page: Page) -> None:
        page.scenery_opacity = 0.6
        page.heading(self.title, 46)
        page.panel(CENTRE, 180, 1000, 184, Ink.BACKGROUND)
        page.panel(CENTRE, 180, 1000, 184, Ink.ACCENT, outline=2)
        self._box.draw_lines(page, CENTRE - 480, 108, 960, rows=6, size=16)
        page.add(Control("text", CENTRE, 180, 1000, 184, self._place_caret))
        hint = self._problem or _("Enter begins a new line. Ctrl and Enter together save the note.")
        page.text(hint, CENTRE, 291, 14, Ink.AMBER if self._problem else Ink.MUTED)

    def _special_keys(self) -> list[Button]:
        return [*super()._special_keys(), Button("new-line", _("New line"), self._new_line)]

    def _new_line(self) -> None:
        self._edit(lambda box: box.insert("\n"))

    def on_key(self, symbol: int, modifiers: int) -> None:
        is_enter = symbol in (key.ENTER, key.NUM_ENTER) and not modifiers & key.MOD_ACCEL
        # After Tab, Enter presses the button that has the focus.
        if is_enter and not self._has_left_box:
            self._new_line()
            return
        self._has_left_box = symbol == key.TAB or (self._has_left_box and symbol in (key.LSHIFT, key.RSHIFT))
        if symbol in (key.UP, key.DOWN):
            rows = -1 if symbol == key.UP else 1
            self._edit(lambda box: self._box.move_by_rows(rows, select=bool(modifiers & key.MOD_SHIFT)))
        super().on_key(symbol, modifiers)
