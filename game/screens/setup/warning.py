"""The title, with the flashing-lights warning and the question about photosensitivity."""

from collections.abc import Callable
from math import ceil
from typing import Literal

import arcade

from ....assets.language import _
from ..toolkit.canvas import CENTRE
from ..toolkit.drawing.theme import Ink
from ..toolkit.motion import fireflies, hover
from ..toolkit.page import Action, Button, Page, back_button, quit_button
from ..toolkit.screen import Screen


def _notice(page: Page, heading: str, text: str, y: float) -> None:
    width = page.either(960, 1250)
    page.panel(CENTRE, y, width, 320)
    page.text(heading, CENTRE, y - 112, 24, Ink.AMBER, bold=True, max_width=width - 60)
    page.paragraph(text, CENTRE, y + 32, width - 90, 220)


def _offer_language(page: Page, button: Button) -> None:
    page.button(button, *page.either((1140, 52, 250), (990, 52, 540)))


def _title_page(page: Page, heading: str, text: str) -> None:
    if page.is_narrow:
        page.text("Mindspell", CENTRE, 150, 48, bold=True)
    else:
        hover(page, "wisp", CENTRE - 290, 108, 150)
        hover(page, "lantern_lit", CENTRE + 290, 108, 140)
        page.text("Mindspell", CENTRE, 96, 68, bold=True)
        page.text(_("Light the isles with your attention"), CENTRE, 172, 18, Ink.ACCENT, max_width=490)
    _notice(page, heading, text, y=384)
    page.text(_("A training and research tool. It is not a medical device."), CENTRE, 578, 15, Ink.MUTED)
    fireflies(page)


class WarningScreen(Screen):
    """The warning about flashing. Before something that is only watched, it goes on after `wait_s`."""

    def __init__(self, accept: Action, wait_s: float | None = None, language: Button | None = None) -> None:
        super().__init__(_("Warning"), back=arcade.exit)
        self._accept = accept
        self._wait_s = wait_s
        self._language = language

    @property
    def _left_s(self) -> int | None:
        return None if self._wait_s is None else ceil(self._wait_s - self.age_s)

    def build(self, page: Page) -> None:
        warning = _(
            "Pictures and letters flash several times a second, for minutes at a time. Flashing can cause "
            "seizures, even in people who have never had one.\n\n"
            "Do not play if you have epilepsy or are sensitive to flashing light. Stop if you feel dizzy or "
            "unwell, or if your sight changes. Escape stops the flashing at once."
        )
        _title_page(page, _("Warning: flashing lights"), warning)
        page.button_row([Button("understood", _("I understand"), self._accept), quit_button()])
        if self._language:
            _offer_language(page, self._language)
        if self._left_s:
            countdown = _("Flashing starts by itself in {seconds} s").format(seconds=self._left_s)
            page.text(countdown, CENTRE, 702, 13, Ink.MUTED)

    def on_shown(self, shown_s: float, late_frames: int) -> None:
        before_s = self._left_s
        super().on_shown(shown_s, late_frames)
        if self._left_s == before_s:
            return
        if self._left_s:
            self.refresh()
        else:
            self._accept()


class SeizureQuestionScreen(Screen):
    """Asks about one player's seizures.

    The answers stand one above the other, so that a player who neglects one side sees both or neither. No
    button has the focus at first, so that Enter answers nothing.
    """

    def __init__(
        self, name: str, answer: Callable[[Literal["no", "yes"]], None], back: Action, language: Button
    ) -> None:
        super().__init__(_("Before you play"), back)
        self._name = name
        self._answer = answer
        self._language = language

    def build(self, page: Page) -> None:
        question = _(
            "This game flashes several times a second. Flashing can cause seizures, even in people who "
            "have never had one. If you feel unwell, Escape stops it at once.\n\n"
            "Has {name} ever had epilepsy or a seizure, or felt unwell from flashing lights or patterns? "
            "Has anyone in their close family?"
        )
        heading = _("Before {name} plays: flashing lights")
        _notice(page, heading.format(name=self._name), question.format(name=self._name), y=260)
        page.button(
            Button("yes", _("Yes, or not sure"), lambda: self._answer("yes")), CENTRE, 476, 420 * page.stretch
        )
        page.button(Button("no", _("No, never"), lambda: self._answer("no")), CENTRE, 550, 420 * page.stretch)
        page.button_row([back_button(self._back)])
        _offer_language(page, self._language)
        page.unfocus()


class NoPlayScreen(Screen):
    """Says why a player may not play. Nothing on it leads on."""

    def __init__(self, title: str, text: str, back: Action, language: Button) -> None:
        super().__init__(title, back)
        self._text = text
        self._language = language

    def build(self, page: Page) -> None:
        _title_page(page, self.title, self._text)
        page.button_row([back_button(self._back)])
        _offer_language(page, self._language)
