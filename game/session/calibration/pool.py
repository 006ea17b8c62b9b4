"""The flashes that a session's decoder is fitted on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....decoding.arrays import Flashes
from ....decoding.decoders import OnProgress
from ....decoding.settings import DecoderSettings
from ...acquisition.pipeline import Response
from ...acquisition.responses import labelled
from .fitting import Fit, fit_afresh, fit_at

_MOST_RESPONSES = 1500
# A fit takes time, and fewer new targets than this share of the earlier ones would change it little.
_WORTH_A_FIT = 0.2


@dataclass(frozen=True)
class Pool:
    """A decoder's flashes: `settled` ones, whose lag is known, and the `fresh` ones that follow them.

    It never changes, so a fit can use it on another thread.
    """

    settled: Flashes | None = None
    fresh: tuple[Response, ...] = ()

    def including(self, responses: Sequence[Response]) -> "Pool":
        """The pool with more fresh flashes."""
        return replace(self, fresh=(*self.fresh, *responses))

    def after(self, fit: Fit) -> "Pool":
        """The pool after a fit, cut down to the latest flashes.

        Until a decoder reads the player, the flashes stay fresh, so that their lag can be sought again.
        """
        if self.settled or fit.decoder.reads_player:
            return Pool(fit.flashes.latest())
        return Pool(None, self.fresh[-_MOST_RESPONSES:])

    @property
    def is_worth_a_fit(self) -> bool:
        """Whether enough targets are fresh for a new fit to differ."""
        targets = sum(bool(response.event.is_target) for response in self.fresh)
        return bool(targets > _WORTH_A_FIT * (self.settled.is_target.sum() if self.settled else 0))

    def flashes(self, lag_s: float) -> Flashes:
        """All the flashes, with the fresh ones cut at this lag."""
        if self.settled and not self.fresh:
            return self.settled
        fresh = labelled(self.fresh, lag_s)
        return self.settled.then(fresh) if self.settled else fresh

    def fit(self, lag_s: float, settings: DecoderSettings, progress: OnProgress, folds: int | None) -> Fit:
        """Fit a decoder. Without settled flashes, the fresh ones may show a better lag."""
        if self.settled:
            return fit_at(lag_s, settings, self.flashes(lag_s), progress, folds)
        return fit_afresh(lag_s, settings, self.fresh, progress, folds)
