"""The weekly ratings, which the player, a parent or a teacher answers at home or at the clinic."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from ...assets.language import _, aloud
from ..records.course.course import Course
from ..records.course.sentences import RATER_NAMES
from ..records.database.facts import RATINGS, Rating
from ..rules.schema.profile import Profile
from ..rules.schema.tasks import Rater
from .flows import FlowAboutPlayer
from .toolkit.canvas import CENTRE
from .toolkit.drawing.theme import Ink
from .toolkit.jobs import store_setting
from .toolkit.menus import ChoiceScreen
from .toolkit.page import Action, Button, Page, back_button
from .toolkit.screen import Screen

_STEP = 112


class RatingScreen(Screen):
    """One question with its ten answers. Nothing is chosen at first, as that would draw answers to it."""

    def __init__(self, above: str, question: str, answer: Callable[[int | None], None], back: Action) -> None:
        super().__init__(_("Weekly questions"), back)
        self._above = above
        self._question = question
        self._answer = answer

    @property
    def subject(self) -> object:
        """Each question is a subject of its own, so a double click cannot answer the next."""
        return self

    def build(self, page: Page) -> None:
        page.text(self._above, CENTRE, 70, 17, Ink.ACCENT, bold=True)
        page.panel(CENTRE, 346, 1220, 440)
        page.paragraph(self._question, CENTRE, 240, 1120, 190, 28)
        page.text(_("Not at all"), 90, 388, 17, bold=True, anchor="left", max_width=520)
        page.text(_("Very"), 1190, 388, 17, bold=True, anchor="right", max_width=520)
        for value in RATINGS:
            button = Button(f"rating:{value}", str(value), partial(self._answer, value))
            page.button(button, CENTRE + _STEP * (value - 5.5), 450, _STEP - 12)
        page.button_row([Button("skip", aloud("Skip"), partial(self._answer, None)), back_button(self._back)])
        page.unfocus()


@dataclass
class RatingsFlow(FlowAboutPlayer):
    """Asks who answers, and then their questions. Each answer is stored as it is given."""

    profile: Profile

    def choose(self, raters: Sequence[Rater]) -> None:
        choices = [
            Button(f"rater:{rater}", _(RATER_NAMES[rater]), partial(self._ask, rater, 0)) for rater in raters
        ]
        told = (
            ""
            if choices
            else _("This profile has no weekly questions. Write them in the editor, under Course.")
        )
        self.show(ChoiceScreen(_("Who is answering?"), choices, self.back, told))

    def _ask(self, rater: Rater, number: int) -> None:
        questions = self.profile.weekly_ratings.questions_for(rater)
        if not 0 <= number < len(questions):
            self.back()
            return
        go_on = partial(self._ask, rater, number + 1)

        def store(value: int) -> None:
            rating = Rating(day=date.today(), rater=rater, question=questions[number], value=value)
            Course(self.store, self.player).add(rating)

        def answer(value: int | None) -> None:
            if value is None:
                go_on()
            else:
                store_setting(partial(store, value), go_on, self.back)

        above = _("{title}  ·  {number} of {count}").format(
            title=_(RATER_NAMES[rater]), number=number + 1, count=len(questions)
        )
        self.show(RatingScreen(above, _(questions[number]), answer, partial(self._ask, rater, number - 1)))
