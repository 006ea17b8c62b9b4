"""What a selection's responses add up to."""

import numpy as np

from ....decoding.decoders import TrainedDecoder
from ....decoding.thresholds import STRICT_TURN_Z, TURN_Z
from ...acquisition.pipeline import Response
from ...rules.flashing.attending import TargetTest
from ...rules.flashing.evidence import Tally
from ...rules.games.game import Turn
from ..calibration.fitting import shows_blinks
from ..runs.plans import RunPlan


def flashes_a_repetition(turn: Turn) -> int:
    """How many groups flash in one repetition of this turn."""
    return len(turn.pattern(np.random.default_rng(0)))


class SelectionEvidence:
    """One selection's responses, which are tallied in order as they become ready.

    A trained decoder's turn with a target has a `test`, which makes the choice if the run has tries.
    """

    def __init__(self, turn: Turn, plan: RunPlan, wary: bool) -> None:
        self.tally = Tally(turn.moves, plan.reading)
        self.test: TargetTest | None = None
        if turn.target and isinstance(plan.decoder, TrainedDecoder):
            self.test = TargetTest(
                turn.target, plan.decoder.calibration.expected_d_prime, STRICT_TURN_Z if wary else TURN_Z
            )
        self._test_decides = bool(plan.tries)
        self.is_blinking = False
        self.responses: list[Response] = []
        self.choices: list[str | None] = []
        self._a_repetition = flashes_a_repetition(turn)
        self._tallied = 0

    def catch_up(self) -> bool:
        """Tally the responses that are ready, and return whether that is all of them."""
        while self._tallied < len(self.responses) and (response := self.responses[self._tallied]).done:
            self.tally.add(response.event.cells, response.evidence)
            if self.test:
                self.test.add(response.event.cells, response.value, response.precision)
            self._tallied += 1
            if self._tallied % self._a_repetition == 0:
                self.choices.append(self.choice())
        return self._tallied == len(self.responses)

    def choice(self) -> str | None:
        best = self.tally.choice()
        if not (self.test and self._test_decides):
            return best
        return None if self.is_blinking else self.test.choice(best)

    def look_for_blinks(self) -> None:
        """Void the turn if blinks followed its target. This takes too long for a frame that flashes."""
        self.is_blinking = self._test_decides and shows_blinks(self.responses)

    def is_sure(self) -> bool:
        return self.tally.is_sure() and self.choice() is not None

    def deserves_another_try(self) -> bool:
        """Whether more flashes could decide the turn. They also outweigh blinks that came by chance."""
        test = self.test
        return bool(test and not test.is_settled_by(self.choice()) and test.deserves_another_try)
