"""A run as it was played."""

from dataclasses import dataclass
from typing import Any

from ...acquisition.pipeline import Response
from ...rules.flashing.run import RunRecord
from ...rules.games.hand import HandGame
from ...rules.games.things import Prize
from ..timeline.scenes import Mark, Playing
from ..turns.plan import TurnOutcome


@dataclass(frozen=True)
class TurnResult:
    """The board that shows a turn's result, and for how long."""

    scene: Playing
    seconds: float


@dataclass(frozen=True, kw_only=True)
class PlayedRun:
    """A run whose last turn has been read. It is judged and stored before anything more is shown.

    What is still to come is its `last_result`, or the `interruption` that ended it. Calibration that had
    `enough` needs no further run. A game by hand has its rounds' `prizes`, and may be left `unfinished`.
    """

    run: RunRecord
    turns: list[TurnOutcome]
    marks: tuple[Mark, ...]
    last_result: TurnResult | None = None
    interruption: Exception | None = None
    enough: bool = False
    prizes: tuple[Prize, ...] = ()
    unfinished: HandGame[Any, Any] | None = None

    @property
    def responses(self) -> list[Response]:
        """The response to each flash of each turn."""
        return [response for turn in self.turns for response in turn.responses]
