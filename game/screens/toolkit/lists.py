"""A screen that lists sentences, a page at a time."""

from collections.abc import Sequence
from textwrap import wrap

from .canvas import CENTRE
from .drawing.theme import Ink
from .page import Button, Page, Paged
from .screen import Screen

_ROWS = 7
_LONGEST_ROW = 240


class ListScreen(Screen):
    """Lists sentences under a `lead`, with any `alerts` first. Escape does what the last button does."""

    def __init__(
        self,
        title: str,
        lead: str,
        sentences: Sequence[str],
        buttons: Sequence[Button],
        alerts: Sequence[str] = (),
    ) -> None:
        super().__init__(title, buttons[-1].action)
        self._lead = lead
        rows = [
            (row, ink)
            for group, ink in ((alerts, Ink.AMBER), (sentences, Ink.TEXT))
            for sentence in group
            for row in wrap(sentence, _LONGEST_ROW)
        ]
        self._buttons = buttons
        self._rows = self.wheel_list = Paged(rows, _ROWS)

    def build(self, page: Page) -> None:
        page.scenery = None
        page.heading(self.title, 56)
        page.paragraph(self._lead, CENTRE, 116, 1180, 52, 17)
        if self._rows.items:
            page.panel(CENTRE, 376, 1200, 448)
        for place, (row, ink) in enumerate(self._rows.shown):
            page.paragraph(row, CENTRE, 193 + 61 * place, 1140, 56, 15, ink, "left")
        buttons = [*self._buttons[:-1], *self._rows.more_buttons(self.refresh), self._buttons[-1]]
        page.button_row(buttons, width=min(260, 1240 / len(buttons) - 20))
        page.focus_on_id("more", otherwise=-1)
