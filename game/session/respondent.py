"""Who answers a session's screens: a person at the keys, a person who presses nothing, or a stand-in."""

from collections.abc import Callable
from math import inf
from typing import Literal

from ..rules.dots import Trial
from ..rules.schema.tasks import Phase
from .timeline.pauses import recover
from .timeline.scenes import Asking, Counting, Playing, Prompt, Rest, Scene
from .timeline.timeline import Steps, T, Timeline


class Respondent:
    """A person who answers each screen in their own time. One who `is_present` can also put a fault right."""

    is_present = True
    _reading_s = inf
    _picking_s = inf
    _patience_s = inf

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline

    def read(self, scene: Scene) -> Steps[None]:
        """Show a page until they have read it."""
        yield from self._timeline.show(scene, self._reading_s)

    def choose(self, prompt: Prompt[T]) -> Steps[T | None]:
        """Their choice on a page, or None for the one that it suggests."""
        return (yield from self._timeline.ask(prompt, self._reading_s))

    @property
    def takes_suggestions(self) -> bool:
        """Whether a board soon makes its suggested move by itself."""
        return self._picking_s < inf

    def pick(self, board: Playing) -> Steps[str | None]:
        """Their move in a game by hand, or None for the suggested one."""
        return (yield from self._timeline.ask_on_board(board, self._picking_s))

    def rest(self, scene: Callable[[], Rest], seconds: float) -> Steps[None]:
        """Show a rest. Play goes on by itself afterwards only for somebody who presses nothing."""
        yield from self._timeline.show(scene, seconds if self.takes_suggestions else inf)

    def recover(self) -> Steps[None]:
        """Wait until a lost signal or a full disk has been put right."""
        yield from recover(self._timeline, self._patience_s)

    def count(self, question: Counting, target_flashes: int) -> Steps[int | None]:
        """Their answer to the counting question, or None if they lost count."""
        return (yield from self._timeline.ask(question))

    def answer(self, question: Asking) -> Steps[int | Literal["back"] | None]:
        """Their answer in a questionnaire, or None if they skip the question."""
        return (yield from self._timeline.ask(question))

    def look_at(self, cell: str | None) -> None:
        """Attend a cell, or none. A person does that without the game's help."""

    def watch_dots(self, trial: Trial, phase: Phase, onset_s: float) -> None:
        """Respond to coherent motion. A person's presses come through the screen."""

    def watch_picture(self, is_target: bool, onset_s: float) -> None:
        """Respond to a picture of the check-up, in the same way."""


class HandsFree(Respondent):
    """A person who presses nothing, and for whom pages go on by themselves.

    So do the moves of a calibration, in which no decoder can read a pick yet.
    """

    _reading_s = 8
    _picking_s = 2.5
