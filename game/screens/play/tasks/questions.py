"""One question of a questionnaire, with its scale."""

from functools import partial

from arcade import key

from .....assets.language import _, aloud
from ....session.timeline.scenes import Asking
from ...scene_view import Host, SceneView
from ...toolkit.canvas import CENTRE
from ...toolkit.drawing.theme import Ink
from ...toolkit.page import Button, Control, Page, back_button

_SCALE_Y = 420
_SCALE_WIDTH = 1080


class QuestionView(SceneView[Asking]):
    """A question. Nothing is chosen at first, as a point that stood out would draw answers to it."""

    starts_afresh = True

    def __init__(self, host: Host, scene: Asking) -> None:
        super().__init__(host, scene)
        self._question = scene.level.questions[scene.number]
        self._chosen = scene.given

    def build(self, page: Page, scene: Asking) -> None:
        self.title = _("Question")
        level = scene.level
        question = self._question
        # The first question has Back too, so that no button moves under the pointer.
        buttons = [
            Button("next", aloud("Next"), partial(self._confirm, scene)),
            back_button(partial(self.timeline.answer, scene, "back")),
            Button("skip", aloud("Skip"), self.timeline.proceed),
            self.finish_button(),
        ]
        page.button_row(buttons, width=230)
        above = level.title
        if len(level.questions) > 1:
            above = _("{title}  ·  {number} of {count}").format(
                title=above, number=scene.number + 1, count=len(level.questions)
            )
        page.text(above.upper(), CENTRE, 44, 14, Ink.ACCENT, bold=True)
        page.text(level.intro, CENTRE, 84, 15, Ink.MUTED)
        page.panel(CENTRE, 346, 1180, 440)
        page.text(question.title, CENTRE, 180, 19, Ink.ACCENT, bold=True)
        page.paragraph(question.text, CENTRE, 260, 1060, 120, 28)
        self._scale(page)
        hint = _("Click your answer, or use the left and right arrow keys. Then choose Next.")
        page.text(hint, CENTRE, 532, 14, Ink.MUTED)

    def _scale(self, page: Page) -> None:
        question = self._question
        points = question.points
        named = len(points) == 2
        step = 260 if named else min(_SCALE_WIDTH / len(points), 104)
        for place, point in enumerate(points):
            x = CENTRE + step * (place - (len(points) - 1) / 2)
            chosen = point == self._chosen
            label = (question.low, question.high)[place] if named else str(point)
            page.panel(x, _SCALE_Y, step - 6, 76, Ink.ACCENT if chosen else Ink.RAISED, radius=12)
            ink = Ink.BACKGROUND if chosen else Ink.TEXT
            # On a narrow page, the numbers of a long scale stand high and low in turn.
            y, width = _SCALE_Y, step - 10
            if page.is_narrow and step < 70:
                y, width = y + (20 if place % 2 else -20), 2 * step
            page.text(label, x, y, 22 if step > 70 else 15, ink, bold=True, max_width=width)
            page.add(Control(f"point:{point}", x, _SCALE_Y, step, 76, partial(self._choose, point)))
        if not named:
            reach = step * len(points) / 2 - 4
            page.text(question.low, CENTRE - reach, _SCALE_Y - 62, 17, bold=True, anchor="left")
            page.text(question.high, CENTRE + reach, _SCALE_Y - 62, 17, bold=True, anchor="right")

    def on_key(self, symbol: int) -> bool:
        if symbol not in (key.LEFT, key.RIGHT):
            return False
        self._move(1 if symbol == key.RIGHT else -1)
        return True

    def _move(self, right: int) -> None:
        """Choose the next point that way. The first press starts from the scale's middle."""
        points = self._question.points
        if self._chosen is None:
            place = (len(points) - (right < 0)) // 2
        else:
            place = min(max(points.index(self._chosen) + right, 0), len(points) - 1)
        self._choose(points[place])

    def _choose(self, point: int) -> None:
        self._chosen = point
        self.host.screen.refresh()

    def _confirm(self, scene: Asking) -> None:
        if self._chosen is not None:
            self.timeline.answer(scene, self._chosen)
