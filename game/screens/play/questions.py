"""One question of a questionnaire, with its scale."""

from collections.abc import Callable
from functools import partial

from ...session.scenes import Asking
from ...session.tasks import BACK
from ..toolkit.canvas import CENTRE
from ..toolkit.page import Action, Control, Page
from ..toolkit.theme import Ink

_SCALE_Y, _SCALE_WIDTH = 420, 1080


class QuestionView:
    """Nothing is chosen at first, as a point that stood out would draw answers to it."""

    def __init__(self, scene: Asking, answer: Callable[[str | None], None], changed: Action) -> None:
        self.scene = scene
        self._question = scene.level.questions[scene.number]
        self._chosen = scene.given
        self._answer = answer
        self._changed = changed

    def build(self, page: Page, finish: Action) -> None:
        level, number, question = self.scene.level, self.scene.number, self._question
        # The first question has Back too, so that no button moves under the pointer.
        others = {"Back": partial(self._answer, BACK), "Skip": partial(self._answer, None)}
        page.button_row({"Next": self._confirm, **others, "Finish for today": finish}, width=230)
        count = len(level.questions)
        above = level.title.upper() + f"  ·  {number + 1} OF {count}" * (count > 1)
        page.text(above, CENTRE, 44, 14, Ink.ACCENT, bold=True)
        page.text(level.intro, CENTRE, 84, 15, Ink.MUTED)
        page.panel(CENTRE, 346, 1180, 440)
        page.text(question.title, CENTRE, 180, 19, Ink.ACCENT, bold=True)
        page.paragraph(question.text, CENTRE, 260, 1060, 120, 28)
        self._scale(page)
        hint = "Click your answer, or use the left and right arrow keys. Then choose Next."
        page.text(hint, CENTRE, 532, 14, Ink.MUTED)

    def _scale(self, page: Page) -> None:
        question, points = self._question, self._question.points
        named = len(points) == 2
        step = 260 if named else min(_SCALE_WIDTH / len(points), 104)
        for place, point in enumerate(points):
            x, chosen = CENTRE + step * (place - (len(points) - 1) / 2), point == self._chosen
            label = (question.low, question.high)[place] if named else str(point)
            page.panel(x, _SCALE_Y, step - 6, 76, Ink.ACCENT if chosen else Ink.RAISED, radius=12)
            ink = Ink.BACKGROUND if chosen else Ink.TEXT
            page.text(label, x, _SCALE_Y, 22 if step > 70 else 15, ink, bold=True, max_width=step - 10)
            page.add(Control(label, x, _SCALE_Y, step, 76, partial(self._choose, point)))
        if not named:
            reach = step * len(points) / 2 - 4
            page.text(question.low, CENTRE - reach, _SCALE_Y - 62, 17, bold=True, anchor="left")
            page.text(question.high, CENTRE + reach, _SCALE_Y - 62, 17, bold=True, anchor="right")

    def move(self, right: int) -> None:
        """The first press starts from the scale's middle."""
        points = self._question.points
        if self._chosen is None:
            place = (len(points) - (right < 0)) // 2
        else:
            place = min(max(points.index(self._chosen) + right, 0), len(points) - 1)
        self._choose(points[place])

    def _choose(self, point: int) -> None:
        self._chosen = point
        self._changed()

    def _confirm(self) -> None:
        if self._chosen is not None:
            self._answer(str(self._chosen))
