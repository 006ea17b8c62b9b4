"""A screen, a keyboard and a mouse, with the game running on them as a process of its own."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PIL import ImageColor, ImageGrab
from support import MINDSPELL

BUTTON, CUE, AMBER = "#4fe0c0", "#2563ff", "#ffcf5c"
RIGHT, NEAR, RAISED = "#1e9e50", "#e07b00", "#2f3c6e"
SAY_NO = ("Down", "Down", "Return")
_PATIENCE_S = 60
# A person's look at a page, before a click or Enter.
_LOOK_S = 1


@contextmanager
def virtual_display(size="1280x720"):
    """Starts an X server that takes local connections only, and yields its name."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()


class Desktop:
    """Knows of the game only what is on the screen, and the window's caption."""

    def __init__(self, display, shots):
        self.display = display
        self._shots = Path(shots)
        self._shots.mkdir(parents=True, exist_ok=True)

    @contextmanager
    def running(self, *arguments):
        self.point(5, 400)
        with subprocess.Popen(
            [*MINDSPELL, *map(str, arguments)],
            env=os.environ | {"DISPLAY": self.display},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        ) as self.game:
            try:
                yield self.game
            finally:
                self.game.kill()

    def xdotool(self, *arguments):
        if "click" in arguments or arguments[-2:] == ("key", "Return"):
            time.sleep(_LOOK_S)
        command = ["xdotool", *map(str, arguments)]
        environment = os.environ | {"DISPLAY": self.display}
        return subprocess.run(
            command, env=environment, capture_output=True, text=True, timeout=20
        ).stdout.strip()

    @property
    def title(self):
        return self.xdotool("search", "--name", "^Mindspell", "getwindowname").removeprefix("Mindspell - ")

    def point(self, x, y):
        self.xdotool("mousemove", round(x), round(y))

    def pixels(self):
        return np.asarray(ImageGrab.grab(xdisplay=self.display))

    def shoot(self, name):
        ImageGrab.grab(xdisplay=self.display).save(self._shots / f"{name}.png")

    def find(self, colour, top=0.0, bottom=1.0, least=150):
        """The centre of a patch of this colour between these fractions of the screen's height, or None."""
        pixels = self.pixels()
        first, last = round(top * len(pixels)), round(bottom * len(pixels))
        rows, columns = np.nonzero((pixels[first:last:3, ::3] == ImageColor.getrgb(colour)).all(axis=2))
        return (3 * columns.mean(), first + 3 * rows.mean()) if len(rows) > least else None

    def until(self, seen, what):
        deadline_s = time.monotonic() + _PATIENCE_S
        while not (found := seen()):
            assert self.game.poll() is None, f"The game ended before {what}: {self.game.stderr.read()}"
            if time.monotonic() > deadline_s:
                self.shoot("timed-out")
                raise AssertionError(f"Waited {_PATIENCE_S} s for {what}; see {self._shots}.")
            time.sleep(0.03)
        return found

    def on(self, title, *keys, shot=None):
        """Wait for a screen, and press these keys on it."""
        self.until(lambda: self.title == title, f"the screen {title!r}")
        if title == "Warning":
            self._until_moving()
        if shot:
            time.sleep(0.3)
            self.shoot(shot)
        if keys:
            self.xdotool("key", *keys)

    def _until_moving(self):
        """The first page stands still, and takes nothing, while the game measures the display on it."""
        self.until(lambda: self.find(BUTTON, top=0.8), "the first button")
        still = self.pixels()
        self.until(lambda: (self.pixels() != still).any(), "the first movement")

    def follow_cue(self, aside=(0, 0), shot=None):
        """Wait for a cell to turn blue, point at it or beside it, and wait for the flashes to begin."""
        self.on("Playing")
        # The briefing's small board has a cue too, and is still fading out.
        x, y = self.until(lambda: self.find(CUE, least=1200), "the cue")
        self.point(x + aside[0], y + aside[1])
        if shot:
            self.shoot(shot)
        self.until(lambda: not self.find(CUE), "the flashes")
