"""The levels before and after training: whether they are due, and playing them in order."""

from datetime import date

import numpy as np

from ..records.log import QuestionAnswered, TaskFinished, TaskStarted
from ..rules.dots import Viewing
from ..rules.schema.tasks import DotsLevel, Phase, Questionnaire
from .dots import DotsPlayer
from .respondent import Respondent
from .runs import Runner
from .scenes import Asking
from .timeline import Steps

BACK = "back"
_DEMO_ANSWERS_AFTER_S = 1.5


class Tasks:
    """Made on the worker, as it reads the player's records. `done` are those from before a crash."""

    def __init__(
        self,
        runner: Runner,
        rng: np.random.Generator,
        respondent: Respondent | None,
        done: set[tuple[str, str]],
    ) -> None:
        self._runner = runner
        self._rng = rng
        self._respondent = respondent
        self._done = done
        config = runner.config
        self._due = config.tasks_are_due()
        self._practise = config.demo or config.loaded.profile.study or not config.preferences.has_practised
        self._viewing = config.preferences.viewing or Viewing()

    def play(self, phase: Phase) -> Steps[None]:
        runner, config = self._runner, self._runner.config
        for task in getattr(config.loaded.profile, phase) if self._due else ():
            if (phase, task.title) in self._done:
                continue
            started = TaskStarted(phase=phase, name=task.title, kind=task.kind)
            if isinstance(task, DotsLevel):
                runner.log(started.model_copy(update=self._viewing.model_dump()))
                yield from self._dots(task, phase)
            else:
                runner.log(started)
                yield from self._ask(task)
            runner.log(TaskFinished(phase=phase, name=task.title, kind=task.kind))
        if phase == "after" and self._due and not config.demo:
            self._remember(config.now().date())

    def _dots(self, level: DotsLevel, phase: Phase) -> Steps[None]:
        runner = self._runner
        practise = self._practise and not any(name == level.title for _, name in self._done)
        yield from DotsPlayer(runner, level, phase, self._viewing, self._rng, self._respondent).play(practise)
        self._done.add((phase, level.title))
        if not runner.config.demo:
            runner.keep(lambda: runner.config.preferences.change(has_practised=True))

    def _ask(self, level: Questionnaire) -> Steps[None]:
        """Each answer is stored as it is given. A question may be skipped."""
        timeline, answers, number = self._runner.timeline, dict[int, int | None](), 0
        while number < len(level.questions):
            question, scene = level.questions[number], Asking(level, number, answers.get(number))
            if self._respondent:
                answers[number] = self._respondent.answer(question)
                yield from timeline.ask(Asking(level, number, answers[number]), _DEMO_ANSWERS_AFTER_S)
            else:
                yield from timeline.ask(scene)
                if timeline.answer == BACK:
                    number = max(number - 1, 0)
                    continue
                answers[number] = None if timeline.answer is None else int(timeline.answer)
            self._runner.log(QuestionAnswered(question=question.key, value=answers[number]))
            number += 1

    def _remember(self, day: date) -> None:
        config = self._runner.config
        if config.loaded.profile.tasks_every_days:
            self._runner.keep(lambda: config.preferences.set_tasks_day(config.progress_key, day))
