"""The title, with the flashing-lights warning and the question about photosensitivity."""

from collections.abc import Callable
from math import ceil

import arcade

from ...records.preferences import Photosensitive
from ..toolkit.canvas import CENTRE
from ..toolkit.motion import fireflies, hover
from ..toolkit.page import Action, Page
from ..toolkit.screen import Screen
from ..toolkit.theme import Ink

_WARNING = (
    "Letters on the screen flash several times a second, for minutes at a time. Flashing can cause "
    "seizures, even in people who have never had one.\n\n"
    "Do not play if you have epilepsy or are sensitive to flashing light. Stop if you feel dizzy or "
    "unwell, or if your sight changes. Escape stops the flashing at once."
)
_QUESTION = (
    "This game flashes several times a second. Flashing can cause seizures, even in people who have "
    "never had one. If you feel unwell, Escape stops it at once.\n\n"
    "Has the player ever had epilepsy or a seizure, or felt unwell from flashing lights or patterns? "
    "Has anyone in their close family?"
)
_ADVICE = (
    "The game keeps to published limits on flashing, but that does not make it safe for everyone, and no "
    "setting does.\n\n"
    "Please do not play until a doctor who knows the player has agreed to it. "
    "The game will ask again next time."
)


def _title_page(page: Page, heading: str, text: str) -> None:
    hover(page, "wisp", CENTRE - 290, 108, 150)
    hover(page, "lantern_lit", CENTRE + 290, 108, 140)
    page.text("Mindspell", CENTRE, 96, 68, bold=True)
    page.text("Light the isles with your attention", CENTRE, 166, 18, Ink.ACCENT)
    page.panel(CENTRE, 384, 960, 320)
    page.text(heading, CENTRE, 272, 24, Ink.AMBER, bold=True)
    page.paragraph(text, CENTRE, 416, 870, 220)
    page.text("A training and research tool. It is not a medical device.", CENTRE, 578, 15, Ink.MUTED)
    fireflies(page)


class WarningScreen(Screen):
    """Something that is only watched goes on by itself after `wait_s`; play waits for an answer."""

    title = "Warning"

    def __init__(self, accept: Action, wait_s: float | None = None) -> None:
        super().__init__()
        self._accept = accept
        self._wait_s = wait_s

    @property
    def _left_s(self) -> int | None:
        return None if self._wait_s is None else ceil(self._wait_s - self.age_s)

    def build(self, page: Page) -> None:
        _title_page(page, "Warning: flashing lights", _WARNING)
        page.button_row({"I understand": self._accept, "Quit": arcade.exit})
        if self._left_s:
            page.text(f"Flashing starts by itself in {self._left_s} s", CENTRE, 702, 13, Ink.MUTED)

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        before_s = self._left_s
        super().on_shown(shown_s, late_frames)
        if self._left_s != before_s:
            (self.refresh if self._left_s else self._accept)()

    def on_escape(self) -> None:
        arcade.exit()


class PhotosensitivityScreen(Screen):
    """After a yes, only a doctor's agreement leads on."""

    def __init__(
        self, answer: Callable[[Photosensitive], None], back: Action, said_yes: bool = False
    ) -> None:
        super().__init__()
        self._answer = answer
        self._back = back
        self._said_yes = said_yes

    def build(self, page: Page) -> None:
        self.title = "Please ask a doctor" if self._said_yes else "Before you play"
        _title_page(
            page,
            self.title + ": flashing lights" * (not self._said_yes),
            _ADVICE if self._said_yes else _QUESTION,
        )
        if self._said_yes:
            actions: dict[str, Action] = {
                "Quit": arcade.exit,
                "A doctor has agreed": lambda: self._answer("cleared"),
                "Change my answer": lambda: self._say_yes(False),
            }
        else:
            actions = {
                "No, never": lambda: self._answer("no"),
                "Yes, or not sure": lambda: self._say_yes(True),
                "Quit": arcade.exit,
            }
        page.button_row(actions)

    def _say_yes(self, yes: bool) -> None:
        self._said_yes = yes
        if yes:
            self._answer("yes")
        self.rebuild()

    def on_escape(self) -> None:
        self._back()
