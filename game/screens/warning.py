"""The flashing-lights warning, which comes before anything flashes."""

from importlib.resources import files
from math import ceil

import arcade

from . import theme
from .page import CENTRE, Action, Page
from .screen import Screen

_WARNING = (
    "Letters on the screen flash several times a second, for minutes at a time. Flashing can cause "
    "seizures, even in people who have never had one.\n\n"
    "Do not play if you have epilepsy or are sensitive to flashing light. Stop if you feel dizzy or "
    "unwell, or if your sight changes. Escape stops the flashing at once."
)


class WarningScreen(Screen):
    """Something that is only watched goes on by itself after `wait_s`; play waits for an answer."""

    def __init__(self, accept: Action, wait_s: float | None = None) -> None:
        super().__init__()
        self._accept = accept
        self._left_s = wait_s

    def build(self, page: Page) -> None:
        icon = page.sprite(
            arcade.load_texture(str(files("mindspell.assets") / "icon.png")), CENTRE - 165, 105
        )
        icon.size = page.pixels(92), page.pixels(92)
        page.text("Mindspell", CENTRE - 100, 105, 48, bold=True, anchor="left")
        page.panel(CENTRE, 350, 960, 300)
        page.text("Warning: flashing lights", CENTRE, 248, 24, theme.AMBER, bold=True)
        page.paragraph(_WARNING, 295)
        page.text("A training and research tool. It is not a medical device.", CENTRE, 535, 15, theme.MUTED)
        page.button_row({"I understand": self._accept, "Quit": arcade.exit}, y=615)
        self._countdown = page.text("", CENTRE, 680, 15, theme.MUTED)

    def on_update(self, delta_time: float) -> None:
        if self._left_s is not None:
            self._left_s -= min(delta_time, 0.1)
            self._countdown.text = f"Flashing starts by itself in {ceil(self._left_s)} s"
            if self._left_s <= 0:
                self._accept()

    def on_escape(self) -> None:
        arcade.exit()
