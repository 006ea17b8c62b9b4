"""The levels before and after training: whether they are due, and playing them in order."""

from datetime import date

import numpy as np

from ...records.sessions.log import QuestionAnswered, TaskFinished, TaskStarted
from ...rules.dots import Viewing
from ...rules.schema.tasks import DotsLevel, Phase, Questionnaire
from ..respondent import Respondent
from ..runs.runs import SessionRuns
from ..timeline.scenes import Asking
from ..timeline.timeline import Steps
from .dots import DotsPlayer

BACK = "back"
_DEMO_ANSWERS_AFTER_S = 1.5


class Tasks:
    """Plays a session's tasks that are not done yet. It is made on the worker, as it reads the records."""

    def __init__(self, runs: SessionRuns, rng: np.random.Generator, respondent: Respondent | None) -> None:
        config = runs.config
        self._runs = runs
        self._config = config
        self._recording = runs.recording
        self._rng = rng
        self._respondent = respondent
        self._done = runs.coverage.tasks
        self._due = config.tasks_are_due()
        self._practise = config.demo or config.loaded.profile.study or not config.preferences.has_practised
        self._viewing = config.preferences.viewing or Viewing()

    def play(self, phase: Phase) -> Steps[None]:
        if not self._due:
            return
        for task in getattr(self._config.loaded.profile, phase):
            if (phase, task.title) in self._done:
                continue
            started = TaskStarted(phase=phase, name=task.title, kind=task.kind)
            if isinstance(task, DotsLevel):
                self._recording.log(started.model_copy(update=self._viewing.model_dump()))
                yield from self._dots(task, phase)
            else:
                self._recording.log(started)
                yield from self._ask(task)
            self._recording.log(TaskFinished(phase=phase, name=task.title, kind=task.kind))
            self._done.add((phase, task.title))
        if phase == "after" and not self._config.demo:
            self._remember(self._config.now().date())

    def _dots(self, level: DotsLevel, phase: Phase) -> Steps[None]:
        practise = self._practise and not any(name == level.title for _phase, name in self._done)
        yield from DotsPlayer(self._runs, level, phase, self._viewing, self._rng, self._respondent).play(
            practise
        )
        if not self._config.demo:
            self._recording.keep(lambda config: config.preferences.change(has_practised=True))

    def _ask(self, level: Questionnaire) -> Steps[None]:
        """Ask each question. An answer is stored as it is given, and a question may be skipped."""
        timeline = self._runs.timeline
        answers: dict[int, int | None] = {}
        number = 0
        while number < len(level.questions):
            question = level.questions[number]
            if self._respondent:
                answers[number] = self._respondent.answer(question)
                yield from timeline.ask(Asking(level, number, answers[number]), _DEMO_ANSWERS_AFTER_S)
            else:
                yield from timeline.ask(Asking(level, number, answers.get(number)))
                if timeline.answer == BACK:
                    number = max(number - 1, 0)
                    continue
                answers[number] = None if timeline.answer is None else int(timeline.answer)
            self._recording.log(QuestionAnswered(question=question.key, value=answers[number]))
            number += 1

    def _remember(self, day: date) -> None:
        if self._config.loaded.profile.tasks_every_days:
            self._recording.keep(lambda config: config.preferences.set_tasks_day(config.tasks_key, day))
