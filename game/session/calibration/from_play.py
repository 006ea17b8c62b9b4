"""What the decoder and the spot's amplitude filter learn from a run of training."""

from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass

from ....decoding.arrays import Flashes
from ....decoding.errors import DecodingError
from ....decoding.measures.amplitude import AmplitudeFilter
from ....decoding.measures.amplitude_fit import fit_amplitude_filters
from ...acquisition.responses import labelled_late
from ...rules.flashing.run import RunRecord
from ...rules.progress.attention import leans_to_attention
from ..timeline.scenes import Fitting
from ..timeline.timeline import Steps, Timeline
from ..turns.plan import TurnOutcome, valid_responses
from .baselines import SessionBaselines
from .decoders import SessionDecoders


@dataclass(eq=False)
class PlayLearner:
    """Learns beside the frames, while a run's result is shown.

    Once a P300 is measurable, only runs that show it teach anything, so staring spoils no filter.
    """

    timeline: Timeline
    decoders: SessionDecoders
    baselines: SessionBaselines

    def __post_init__(self) -> None:
        self._spot_fit: Future[AmplitudeFilter | None] | None = None

    def begin(self, run: RunRecord, turns: list[TurnOutcome]) -> None:
        """Take in a run, and begin any fit that is due."""
        decoders = self.decoders
        if not turns or (self.baselines.knows_p300 and not (run.right and leans_to_attention(run))):
            return
        # The decoder is for the board. A weak one takes the spot's flashes too, until it has a P300 there.
        lacks_flashes = decoders.is_weak and "p300" not in self.baselines.components
        if not run.in_spot or decoders.cannot_read or lacks_flashes:
            decoders.learn(turns)
        if run.in_spot and self.baselines.wants_filter("spot"):
            with suppress(DecodingError):
                flashes = self.baselines.add_spot_flashes(labelled_late(valid_responses(turns)))
                self._spot_fit = self.timeline.worker.compute(lambda: self._fit_spot(flashes))

    def finish(self) -> Steps[None]:
        """Take up the fits. No cell flashes until that is done."""
        yield from self.decoders.finish_learning()
        if fit := self._spot_fit:
            yield from self.timeline.wait_for(fit.done, lambda: Fitting(1.0))
            self._spot_fit = None
            with suppress(DecodingError):
                if spot_filter := fit.result():
                    self.baselines.offer_spot(spot_filter)

    def _fit_spot(self, flashes: Flashes) -> AmplitudeFilter | None:
        """All in the spot is looked at, so the whole response counts, unless its late part does better."""
        filters = fit_amplitude_filters(flashes, self.decoders.settings.late).values()
        return max(filters, key=lambda each: each.held_out.d_prime, default=None)
