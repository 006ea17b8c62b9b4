"""The window: paces the frames, and tells the screen when each one appeared."""

import sys
import time
from importlib.resources import files
from itertools import pairwise
from statistics import median

import arcade
import pyglet

from ..session.clock import real_clock
from .screen import Screen

_UNSYNCED_FRAME_S = 1 / 60
_SYNCED_FRAMES_S = (1 / 400, 1 / 23)


class GameWindow(arcade.Window):
    """Draws as soon as the last buffer swap returns, so the display sets the pace, not Arcade's timer."""

    def __init__(self, fullscreen: bool) -> None:
        self.pointer: tuple[float, float] | None = None
        super().__init__(
            1280,
            720,
            "Mindspell",
            fullscreen=fullscreen,
            resizable=True,
            antialiasing=False,
            vsync=True,
            update_rate=1 / 1000,
            draw_rate=1 / 1000,
        )
        self.set_minimum_size(800, 450)
        self.set_icon(pyglet.image.load(str(files("mindspell.assets") / "icon.png")))
        arcade.resources.load_liberation_fonts()
        measured_s = self._measure_frame()
        self.synced = measured_s is not None
        self.frame_s = measured_s or _UNSYNCED_FRAME_S
        self._due_s = real_clock()

    @property
    def graphics(self) -> str:
        return f"{self.context.get_info().get_version_string()}, {self.ctx.info.RENDERER}"

    def _swap(self) -> float:
        super().flip()
        self.ctx.finish()
        return real_clock()

    def _measure_frame(self) -> float | None:
        """The display's frame time, or None if swaps do not wait for it."""
        shown_s = []
        for _ in range(24):
            self.clear()
            shown_s.append(self._swap())
        frames_s = [after - before for before, after in pairwise(shown_s[4:])]
        frame_s = median(frames_s)
        steady = median(abs(each - frame_s) for each in frames_s) < 0.05 * frame_s
        if not (steady and _SYNCED_FRAMES_S[0] < frame_s < _SYNCED_FRAMES_S[1]):
            return None
        # A slow renderer is steady too, but only a wait for the display absorbs a pause.
        paused_s = []
        for _ in range(5):
            before_s = self._swap()
            time.sleep(frame_s / 2)
            self.clear()
            paused_s.append(self._swap() - before_s)
        return frame_s if median(paused_s) < 1.25 * frame_s else None

    def flip(self) -> None:
        self.ctx.finish()
        time.sleep(max(self._due_s - real_clock(), 0))
        shown_s = self._swap()
        if self.synced:
            # Swaps stop waiting while the window is hidden; this keeps the loop from spinning then.
            self._due_s = shown_s + self.frame_s / 4
        else:
            self._due_s = max(self._due_s + self.frame_s, shown_s + self.frame_s / 2)
        if isinstance(self.current_view, Screen):
            self.current_view.on_shown(shown_s)

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        self.pointer = x, y

    def on_mouse_enter(self, x: int, y: int) -> None:
        self.pointer = x, y

    def on_mouse_leave(self, x: int, y: int) -> None:
        self.pointer = None

    def on_close(self) -> None:
        arcade.exit()

    def play(self, first: Screen) -> None:
        """Run until a screen or the player ends the game."""
        # A background thread may otherwise hold the interpreter for 5 ms, a third of a frame.
        sys.setswitchinterval(0.001)
        try:
            arcade.run(first)
        finally:
            self.hide_view()
