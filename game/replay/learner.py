"""A replay's decoder while it learns, by the rule that play has."""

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
from .limits import most_epochs


class Learner:
    """A decoder and the flashes behind it. A recording has no runs, so one lasts until it is learned from."""

    def __init__(self, fit: Fit) -> None:
        self._decoder = fit.decoder
        self._pool = Pool(fit.flashes)
        self._run: list[TurnOutcome] = []

    def learn(self, selections: list[list[Response]]) -> TrainedDecoder:
        """Take in selections that have been scored, and return the decoder for those that follow."""
        decoder = self._decoder
        for responses in selections:
            self._run.append(self._outcome(responses))
            # A run that is never learned from would keep every epoch.
            while self._run[1:] and sum(len(turn.responses) for turn in self._run) > most_epochs(
                decoder.settings
            ):
                del self._run[0]
            if learned := LearningRule().flashes_to_learn(decoder, self._run):
                self._pool = self._pool.including(learned)
                self._run = []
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
