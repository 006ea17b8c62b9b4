"""The window: draws a frame whenever the last has appeared, and tells the screen when that was."""

import math
import sys
from dataclasses import dataclass
from typing import Any, Protocol

import arcade
import pyglet
from pyglet.math import Mat4

from ....assets.language import ngettext
from ...errors import GameError
from ...rules.schema.profile import Framing
from .drawing.art import drawing
from .drawing.layers import Layers
from .drawing.theme import THEMES
from .system import macos, windows
from .system.keys import event_age_s
from .system.pacing import Pacer
from .system.sound import Speaker

_LEAST_ATLAS_SIDE = 2048


class Shown(Protocol):
    """What the window needs of the screen that is up."""

    page: Any

    def on_shown(self, shown_s: float, late_frames: int) -> None: ...

    def draw_without_fade(self) -> None: ...


@dataclass(frozen=True)
class Press:
    """A click at a `place` on the canvas, or Enter, which has none."""

    at_s: float = -math.inf
    place: tuple[float, float] | None = None


class GameWindow(arcade.Window):
    """The game's one window. The display sets its pace, and screens draw on it in real pixels."""

    def __init__(self, fullscreen: bool, size: tuple[int, int] = (1280, 720)) -> None:
        # A background thread may otherwise hold the interpreter for 5 ms, a third of a frame.
        sys.setswitchinterval(0.001)
        self.pointer: tuple[float, float] | None = None
        self.focused = True
        self.last_press = Press()
        # The subject of the page that last took a press, and the id of its control.
        self.last_pressed: tuple[object, str] | None = None
        self._x11_event: Any = None
        self._on_mac = pyglet.compat_platform == "darwin" and not arcade.headless
        self._on_windows = pyglet.compat_platform == "win32" and not arcade.headless
        super().__init__(
            *size,
            "Mindspell",
            fullscreen=fullscreen,
            resizable=True,
            antialiasing=False,
            vsync=True,
            update_rate=1 / 1000,
            draw_rate=1 / 1000,
        )
        if not arcade.headless:
            self.set_minimum_size(800, 450)
            # pyglet converts an icon pixel by pixel, which takes half a second for a large one.
            icon = drawing(("emblems/icon",), 64).image
            self.set_icon(pyglet.image.ImageData(*icon.size, "RGBA", icon.tobytes(), -4 * icon.width))
        self.theme = THEMES["lantern"]
        self.framing = Framing()
        self.discreet = False
        self.calm = False
        self.companion: str | None = None
        self.patch = False
        self.speaker = Speaker()
        self.layers = Layers(self.ctx)
        self.last_textures: list[arcade.Texture] = []
        # To enlarge the atlas stops the window, so it starts with room for an isle and its next page.
        # Arcade packs it in strips, and can find it full when half of it is used.
        side = min(
            max(_LEAST_ATLAS_SIDE, 2 * self.get_framebuffer_size()[0]),
            self.ctx.info.MAX_TEXTURE_SIZE,
        )
        self.ctx.atlas_size = side, side
        self.pacer = Pacer(
            self._swap, stated_hz=lambda: macos.display_hz(self.screen) if self._on_mac else None
        )
        self.shown_s = 0.0
        self.showing: Shown | None = None

    @property
    def graphics(self) -> str:
        return f"{self.context.get_info().get_version_string()}, {self.ctx.info.RENDERER}"

    @property
    def screen_pixels(self) -> int:
        """The whole screen's width. macOS alone gives it in points."""
        if self.fullscreen:
            return int(self.get_framebuffer_size()[0])
        return int(self.screen.width * (self.get_pixel_ratio() if sys.platform == "darwin" else 1))

    @property
    def event_age_s(self) -> float | None:
        return None if arcade.headless else event_age_s(self._x11_event)

    def dispatch_platform_event(self, e: Any) -> None:
        """pyglet calls this and the next under X11, and passes no event's time on."""
        self._x11_event = e
        super().dispatch_platform_event(e)

    def dispatch_platform_event_view(self, e: Any) -> None:
        self._x11_event = e
        super().dispatch_platform_event_view(e)

    @property
    def screen_count(self) -> int:
        return 1 if arcade.headless else len(self.display.get_screens())

    def fill_screen(self, number: int) -> None:
        """Fill the screen with this number, from 1. Its frames are then to be measured again."""
        if number > (count := self.screen_count):
            message = ngettext(
                "There is no screen {number}: this computer has {count} screen.",
                "There is no screen {number}: this computer has {count} screens.",
                count,
            )
            raise GameError(message.format(number=number, count=count))
        if not arcade.headless:
            self.set_fullscreen(False)
            self.set_fullscreen(True, screen=self.display.get_screens()[number - 1])

    def set_fullscreen(self, *arguments: Any, **keys: Any) -> None:
        super().set_fullscreen(*arguments, **keys)
        # The key that asked for this is noted only afterwards.
        pyglet.clock.schedule_once(lambda _seconds: self._forget_held_keys(), 0)

    def _forget_held_keys(self) -> None:
        """Under X11, pyglet passes over the next press of a key whose release went to another window."""
        getattr(self, "pressed_keys", set()).clear()

    def in_pixels(self, x: float, y: float) -> tuple[float, float]:
        ratio = self.get_framebuffer_size()[0] / max(self.width, 1)
        return x * ratio, y * ratio

    def use_pixels(self) -> None:
        width, height = self.get_framebuffer_size()
        self.projection = Mat4.orthogonal_projection(0, max(width, 1), 0, max(height, 1), -1, 1)
        self.view = Mat4()

    def _swap(self) -> None:
        super().flip()
        self.ctx.finish()
        if self._on_windows and not self.fullscreen:
            windows.wait_for_compositor()

    def flip(self) -> None:
        self.ctx.finish()
        self.shown_s, late_frames = self.pacer.show()
        if self.showing:
            self.showing.on_shown(self.shown_s, late_frames)

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        self.pointer = self.in_pixels(x, y)

    def on_mouse_enter(self, x: int, y: int) -> None:
        self.pointer = self.in_pixels(x, y)

    def on_mouse_leave(self, x: int, y: int) -> None:
        self.pointer = None

    def on_activate(self) -> None:
        self.focused = True

    def on_deactivate(self) -> None:
        self.focused = False
        self._forget_held_keys()

    def on_close(self) -> None:
        arcade.exit()

    def measure_frames(self) -> None:
        """Find the display's pace, by drawing the page that is up. No job may be running."""
        if self.showing:
            self.pacer.measure(self.showing.draw_without_fade)

    def play(self, first: arcade.View | None = None) -> None:
        """Run until a screen or the player ends the game.

        The `first` screen is shown, and the frames are measured on it. Without one, the caller does both.
        """
        try:
            if first:
                self.show_view(first)
                self.measure_frames()
            if self._on_mac:
                macos.mend_event_loop(pyglet.app.event_loop, pyglet.app.platform_event_loop)
            from wakepy import keep

            # A game takes minutes without a key or a click.
            with keep.presenting(on_fail="pass"):
                arcade.run()
        finally:
            self.hide_view()
