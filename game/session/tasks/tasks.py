"""The levels before and after training: whether they are due, and playing them in order."""

from dataclasses import dataclass

import numpy as np

from ...records.sessions.log import QuestionAnswered, TaskFinished, TaskSkipped, TaskStarted
from ...rules.dots import Viewing
from ...rules.progress.coverage import Coverage
from ...rules.schema.tasks import CheckUpLevel, DotsLevel, Phase, Questionnaire
from ..config import SessionConfig
from ..dose import SessionDose
from ..policy import Policy
from ..recording import SessionRecording
from ..timeline.scenes import Asking
from ..timeline.timeline import Steps, Timeline
from .check_up import CheckUpPlayer
from .dots import DotsPlayer


@dataclass(eq=False)
class Tasks:
    """Plays a session's tasks that are not done yet. It is made on the worker, as it reads the records."""

    timeline: Timeline
    config: SessionConfig
    policy: Policy
    dose: SessionDose
    recording: SessionRecording
    coverage: Coverage
    rng: np.random.Generator

    def __post_init__(self) -> None:
        self.is_in_check_up = False
        self._skipped: set[str] = set()
        self._respondent = self.policy.respondent
        self._remembers = self.policy.remembers_player
        self._done = self.coverage.tasks
        self._are_due = not self._remembers or self.config.tasks_are_due()
        self._practises = not (self.policy.keeps_progress and self.config.preferences.has_practised)
        self._viewing = self.config.preferences.viewing or Viewing()

    def play(self, phase: Phase) -> Steps[None]:
        """Play the tasks before training, or those after it, if they are due today."""
        if not self._are_due:
            return
        profile = self.config.loaded.profile
        for task in getattr(profile, phase):
            if (phase, task.title) in self._done:
                continue
            started = TaskStarted(phase=phase, name=task.title, kind=task.kind)
            if isinstance(task, DotsLevel):
                self.recording.log(started.model_copy(update=self._viewing.model_dump()))
                if not (yield from self._play_dots(task, phase)):
                    self.recording.log(TaskSkipped())
                    continue
            else:
                self.recording.log(started)
                yield from self._check_up(task) if isinstance(task, CheckUpLevel) else self._ask(task)
            self.recording.log(TaskFinished(phase=phase, name=task.title, kind=task.kind))
            self._done.add((phase, task.title))
        if phase == "after" and self._remembers and profile.tasks_every_days:
            today = self.config.now().date()
            self.recording.keep(lambda config: config.preferences.set_tasks_day(config.tasks_key, today))

    def _check_up(self, level: CheckUpLevel) -> Steps[None]:
        self.is_in_check_up = True
        player = CheckUpPlayer(self.timeline, self._respondent, self.recording, level, self.rng)
        self.recording.add_check_up((yield from player.play()))
        self.is_in_check_up = False

    def _play_dots(self, level: DotsLevel, phase: Phase) -> Steps[bool]:
        """Play the dots, and return whether the player did. Whoever skips them before does so after too."""
        if level.title in self._skipped:
            return False
        player = DotsPlayer(
            self.timeline,
            self._respondent,
            self.dose,
            self.recording,
            level,
            phase,
            self._viewing,
            self.rng,
        )
        is_first_time = not any(name == level.title for _phase, name in self._done)
        if not (yield from player.play(self._practises and is_first_time, self.policy.offers_to_skip)):
            self._skipped.add(level.title)
            return False
        if self._remembers:
            self.recording.keep(lambda config: config.preferences.change(has_practised=True))
        return True

    def _ask(self, level: Questionnaire) -> Steps[None]:
        """Ask each question. An answer is stored as it is given, and a question may be skipped."""
        answers: dict[int, int | None] = {}
        number = 0
        while number < len(level.questions):
            answer = yield from self._respondent.answer(Asking(level, number, answers.get(number)))
            if answer == "back":
                number = max(number - 1, 0)
            else:
                answers[number] = answer
                self.recording.log(QuestionAnswered(question=level.questions[number].key, value=answer))
                number += 1
