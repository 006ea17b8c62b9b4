"""A run as it was played."""

from dataclasses import dataclass
from typing import Any

from ...acquisition.pipeline import Response
from ...rules.flashing.run import RunRecord
from ...rules.games.hand import HandGame
from ...rules.prize import Prize
from ..timeline.scenes import Mark
from ..turns.plan import TurnOutcome


@dataclass(frozen=True, kw_only=True)
class PlayedRun:
    """A run whose last turn has been read. It is judged and stored before anything more is shown.

    The last turn's result stays up for `result_s`, unless an `interruption` ended the run. Calibration that
    had `enough` needs no further run. A game by hand has its rounds' `prizes`, and may be left `unfinished`.
    It `was_left` if the player asked for another game.
    """

    run: RunRecord
    turns: list[TurnOutcome]
    marks: tuple[Mark, ...]
    result_s: float = 0
    interruption: Exception | None = None
    enough: bool = False
    prizes: tuple[Prize, ...] = ()
    unfinished: HandGame[Any, Any] | None = None
    was_left: bool = False

    @property
    def responses(self) -> list[Response]:
        """The response to each flash of each turn."""
        return [response for turn in self.turns for response in turn.responses]
