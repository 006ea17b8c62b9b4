"""The screen on which a player moves the things on their isle."""

from functools import partial

from arcade import key

from ....assets.language import _
from ...rules.flashing.pictures import PICTURES
from ...rules.progress.isle import Isle
from ...session.config import SessionConfig
from ..toolkit.canvas import CENTRE, WIDTH
from ..toolkit.jobs import store_setting
from ..toolkit.page import Action, Button, Control, Page, back_button
from ..toolkit.screen import ARROWS, Screen
from .isle import box_of, draw_ground, draw_things, places_on

_KEY_STEP = 24
_EDGE = 40
_TOP = 90
_BOTTOM = 590


class ArrangeScreen(Screen):
    """A click or Enter lifts a thing, and another puts it down. That is saved at once."""

    def __init__(self, config: SessionConfig, isle: Isle, back: Action) -> None:
        super().__init__(_("Arrange"), back)
        self._preferences = config.preferences
        self._isle = isle
        self._places = places_on(self._isle, self._preferences.arrangement)
        self._held: str | None = None

    def build(self, page: Page) -> None:
        draw_ground(page, self._isle)
        self._sprites = draw_things(page, self._isle, self._places)
        if self._held:
            self._sprites[self._held].scale = 1.3
            page.text(_("Move it, and put it down with a click or Enter."), CENTRE, 40, 20, bold=True)
            page.add(Control("put-down", CENTRE, 360, WIDTH, 720, self._put_down))
            return
        prompt = _("Pick something to move it.") if self._places else _("There is nothing to move yet.")
        page.text(prompt, CENTRE, 40, 20, bold=True)
        page.is_scattered = True
        # Those in front come first, and so take a click.
        for thing in reversed(self._sprites):
            x, y = self._places[thing]
            side = 0.8 * box_of(thing, self._isle)
            lift = partial(self._lift, thing)
            page.add(Control(f"thing:{PICTURES[thing]}", x, y, side, side, lift, page.ring(x, y, 1.3 * side)))
        page.button_row([Button("tidy", _("Put all back"), self._put_all_back), back_button(self._back)])

    def _lift(self, thing: str) -> None:
        self._held = thing
        self.refresh()

    def _move_to(self, x: float, y: float) -> None:
        assert self._held
        place = round(min(max(x, _EDGE), WIDTH - _EDGE)), round(min(max(y, _TOP), _BOTTOM))
        self._places[self._held] = place
        self._sprites[self._held].position = self.page.at(*place)

    def _put_down(self) -> None:
        assert self._held
        name = PICTURES[self._held]
        place = self._places[self._held]

        def let_go() -> None:
            self._let_go()
            self.page.focus_on_id(f"thing:{name}")

        store_setting(partial(self._preferences.change, arrangement={name: place}), let_go)

    def _let_go(self) -> None:
        self._held = None
        self._places = places_on(self._isle, self._preferences.arrangement)
        self.show_again()

    def _put_all_back(self) -> None:
        store_setting(partial(self._preferences.change, arrangement=None), self._let_go)

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        if self._held:
            self._move_to(*self.page.on_canvas(self.window.in_pixels(x, y)))
        else:
            super().on_mouse_motion(x, y, dx, dy)

    def on_key(self, symbol: int, modifiers: int) -> None:
        if self._held and symbol in ARROWS:
            x, y = self._places[self._held]
            self._move_to(x + _KEY_STEP * ARROWS[symbol][0], y + _KEY_STEP * ARROWS[symbol][1])
        elif self._held and symbol in (key.ENTER, key.NUM_ENTER):
            self._guarded(self._put_down)
        else:
            super().on_key(symbol, modifiers)

    def on_escape(self) -> None:
        if self._held:
            self._let_go()
        else:
            self._back()
