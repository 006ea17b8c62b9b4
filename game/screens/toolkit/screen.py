"""What every screen shares: one page, worked by keyboard or by mouse, which fades in over the last."""

from functools import partial

import arcade
from arcade import key

from ...errors import EXPECTED_ERRORS
from .page import Action, Control, Page
from .theme import Ink
from .window import GameWindow

ARROWS = {key.LEFT: (-1, 0), key.RIGHT: (1, 0), key.UP: (0, -1), key.DOWN: (0, 1)}
_FADE_S = 0.25


class Screen(arcade.View):
    """`title` follows the game's name in the window's caption. Animations run on `age_s`."""

    window: GameWindow
    title = ""

    def __init__(self) -> None:
        super().__init__()
        self.page = Page(self.window)
        self.age_s = 0.0
        self._fades = False
        self._shown_s: float | None = None

    def build(self, page: Page) -> None:
        """Fill an empty page."""
        raise NotImplementedError

    def on_escape(self) -> None:
        """Go back."""

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        """The frame that was last drawn has just appeared."""
        before_s, self._shown_s = self.age_s, (shown_s if self._shown_s is None else self._shown_s)
        self.age_s, self._shown_s = before_s + min(shown_s - self._shown_s, 0.1), shown_s
        for at_s, sound in self.page.sounds:
            if before_s <= at_s < self.age_s:
                self.window.speaker.play(sound)

    def rebuild(self, fade: bool = True) -> None:
        """A new page, whose animations start from the beginning."""
        window, last = self.window, self.window.showing
        self.age_s, self._fades = 0, bool(fade and last and last.page.size == window.get_framebuffer_size())
        if last and self._fades:
            window.layers.keep_before(last.page.size, last.page.draw)
        if last:
            last.page.discard()
        window.showing = self
        self._build()

    def refresh(self) -> None:
        """The same page again, with the focus where it is."""
        focus = self.page.focus
        self.page.discard()
        self._build()
        self.page.focus_on(focus)

    def _build(self) -> None:
        self.page = Page(self.window)
        self.build(self.page)
        self._animate()
        if self.window.caption != (caption := " - ".join(filter(None, ("Mindspell", self.title)))):
            self.window.set_caption(caption)

    def _animate(self) -> None:
        for animation in self.page.animations:
            animation(self.age_s)

    def on_show_view(self) -> None:
        self.window.set_mouse_visible(True)
        self.rebuild()

    def on_draw(self) -> None:
        size = self.window.get_framebuffer_size()
        if size != self.page.size and min(size):
            self._fades = False
            self.refresh()
        self._animate()
        self.page.draw()
        if self._fades and self.age_s < _FADE_S:
            self.window.layers.show_before(1 - self.age_s / _FADE_S)

    def on_resize(self, width: int, height: int) -> None:
        if width and height:
            self.window.use_pixels()

    def on_key_press(self, symbol: int, modifiers: int) -> bool:
        page, before = self.page, self.page.focus
        if symbol == key.ESCAPE:
            self._guarded(self.on_escape)
        elif symbol == key.TAB:
            page.focus_on(page.focus + (-1 if modifiers & key.MOD_SHIFT else 1))
        elif symbol in ARROWS:
            page.move_focus(*ARROWS[symbol])
        elif symbol in (key.ENTER, key.NUM_ENTER) and page.buttons:
            self._press(page.buttons[page.focus])
        if page.focus != before:
            self.window.speaker.play("move")
        return True

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        if (control := self.page.control_at(self.window.in_pixels(x, y))) and control.highlight:
            self.page.focus_on(self.page.buttons.index(control))

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        if control := self.page.control_at(self.window.in_pixels(x, y)):
            self._press(control)

    def _press(self, control: Control) -> None:
        # Some desktops pass on a click without handing back the focus.
        self.window.focused = True
        self.window.speaker.play("press")
        self._guarded(control.action)

    def _guarded(self, action: Action) -> None:
        """A failing disk, or any other expected error, gets a screen of its own and never ends the game."""
        try:
            action()
        except EXPECTED_ERRORS as error:
            from .notices import Notice

            actions: dict[str, Action] = {"Try again": action, "Back": partial(self.window.show_view, self)}
            self.window.show_view(Notice("That did not work", str(error), actions, Ink.AMBER))
