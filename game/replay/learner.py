"""Lets a replay's decoder learn, by the same rule as in play."""

from contextlib import suppress

from ...decoding.decoders import TrainedDecoder, no_progress
from ...decoding.errors import DecodingError
from ...decoding.thresholds import TURN_Z
from ..acquisition.pipeline import Response
from ..acquisition.responses import flash_contrast, shows_blinks
from ..rules.flashing.attending import is_lapse
from ..session.calibration.fitting import Fit
from ..session.calibration.learning import LearningRule
from ..session.calibration.pool import Pool
from ..session.turns.plan import TurnOutcome


class Learner:
    """A decoder and its training flashes. A recording has no runs, so each selection counts as one."""

    def __init__(self, fit: Fit) -> None:
        self._decoder = fit.decoder
        self._pool = Pool(fit.flashes)

    def learn(self, selections: list[list[Response]]) -> TrainedDecoder:
        """Take in selections that have been scored, and return the decoder for those that follow."""
        decoder = self._decoder
        for responses in selections:
            learned = LearningRule().flashes_to_learn(decoder, [self._outcome(responses)])
            self._pool = self._pool.including(learned)
        if self._pool.is_worth_a_fit:
            with suppress(DecodingError):
                fit = self._pool.fit(decoder.lag_s, decoder.settings, no_progress, None)
                self._decoder = fit.decoder
                self._pool = self._pool.after(fit)
        return self._decoder

    def _outcome(self, responses: list[Response]) -> TurnOutcome:
        """How the selection would have come out as a turn that tests its target."""
        contrast = flash_contrast(responses)
        succeeded = bool(contrast and contrast.z >= TURN_Z)
        return TurnOutcome(
            responses=responses,
            succeeded=succeeded,
            is_lapse=not succeeded and is_lapse(contrast, self._decoder.calibration.expected_d_prime),
            is_void=shows_blinks(responses),
        )
