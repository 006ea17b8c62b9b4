"""What every screen shares: one page, worked by keyboard or by mouse."""

import arcade
from arcade import key

from . import theme
from .page import Page


class Screen(arcade.View):
    def __init__(self) -> None:
        super().__init__(background_color=theme.BACKGROUND)
        self.page = Page(self.window)

    def build(self, page: Page) -> None:
        """Fill an empty page."""
        raise NotImplementedError

    def on_escape(self) -> None:
        """Go back."""

    def on_shown(self, shown_s: float) -> None:
        """The frame that was last drawn has just appeared."""

    def rebuild(self) -> None:
        self.page.discard()
        self.page = Page(self.window)
        self.build(self.page)

    def refresh(self) -> None:
        """Rebuild, and keep the focus where it is."""
        focus = self.page.focus
        self.rebuild()
        self.page.focus_on(focus)

    def on_show_view(self) -> None:
        self.rebuild()

    def on_resize(self, width: int, height: int) -> None:
        if width and height:
            self.refresh()

    def on_draw(self) -> None:
        self.clear()
        self.page.draw()

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        page = self.page
        if symbol == key.ESCAPE:
            self.on_escape()
        elif symbol in (key.UP, key.LEFT) or (symbol == key.TAB and modifiers & key.MOD_SHIFT):
            page.focus_on(page.focus - 1)
        elif symbol in (key.DOWN, key.RIGHT, key.TAB):
            page.focus_on(page.focus + 1)
        elif symbol in (key.ENTER, key.NUM_ENTER) and page.buttons:
            page.buttons[page.focus].action()
        return True

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        if (index := self.page.button_at(x, y)) is not None:
            self.page.focus_on(index)

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        if (index := self.page.button_at(x, y)) is not None:
            self.page.buttons[index].action()
