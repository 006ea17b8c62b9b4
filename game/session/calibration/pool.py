"""The flashes that a session's decoder is fitted on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....decoding.arrays import Flashes
from ....decoding.decoders import OnProgress
from ....decoding.settings import DecoderSettings
from ...acquisition.pipeline import Response
from .fitting import Fit, fit_afresh, fit_at, labelled

_MOST_RESPONSES = 1500
# A fit takes time, and fewer new targets than this share of the earlier ones would change it little.
_WORTH_A_FIT = 0.2


@dataclass(frozen=True)
class Pool:
    """`settled` flashes, which a decoder has read the player by, and `fresh` ones that follow them.

    It never changes, so a fit can use it on another thread.
    """

    settled: Flashes | None = None
    fresh: tuple[Response, ...] = ()

    def including(self, responses: Sequence[Response]) -> "Pool":
        return replace(self, fresh=(*self.fresh, *responses))

    def after(self, fit: Fit) -> "Pool":
        """What is left to keep once it has been fitted on, which is bounded.

        Until a decoder reads the player, the flashes stay fresh, so that their lag can be sought again.
        """
        if self.settled or fit.decoder.reads_player:
            return Pool(fit.flashes.latest())
        return Pool(None, self.fresh[-_MOST_RESPONSES:])

    @property
    def is_worth_a_fit(self) -> bool:
        targets = sum(bool(response.event.is_target) for response in self.fresh)
        return bool(targets > _WORTH_A_FIT * (self.settled.is_target.sum() if self.settled else 0))

    def flashes(self, lag_s: float) -> Flashes:
        if self.settled and not self.fresh:
            return self.settled
        fresh = labelled(self.fresh, lag_s)
        return self.settled.then(fresh) if self.settled else fresh

    def fit(self, lag_s: float, settings: DecoderSettings, progress: OnProgress, folds: int | None) -> Fit:
        """Fit a decoder. Without settled flashes, the fresh ones' strips may show a better lag."""
        if self.settled:
            return fit_at(lag_s, settings, self.flashes(lag_s), progress, folds)
        return fit_afresh(lag_s, settings, self.fresh, progress, folds)
