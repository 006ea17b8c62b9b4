"""The returning player's check: whether their saved decoder still reads them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ....decoding.blinks import blinks_follow
from ....decoding.channels import ChannelTracker
from ....decoding.contrast import contrast_of
from ....decoding.decoders import TrainedDecoder
from ....decoding.errors import DecodingError
from ....decoding.lag import lags_s
from ....decoding.thresholds import CHECK_Z, REPEATED_CHECK_Z
from ....decoding.validation import area_under_curve
from ...acquisition.pipeline import Response
from ...acquisition.responses import flash_auc, flash_contrast, labelled, shows_blinks
from ...rules.flashing.attending import is_promising
from ...rules.flashing.forecast import still_fits

Verdict = Literal["passed", "unsure", "failed"]


@dataclass(frozen=True)
class Check:
    """A check's result, with the AUC of its flashes and the lag at which the decoder goes on."""

    verdict: Verdict
    auc: float | None
    lag_s: float


def check(saved: TrainedDecoder, responses: Sequence[Response]) -> Check:
    """Judge a check. A short one often cannot tell a weak signal from none, and is then unsure."""
    auc = flash_auc(responses)
    if (lag_s := lag_that_fits(saved, responses)) is not None:
        return Check("passed", auc, lag_s)
    holds_up = still_fits(auc or 0, saved.held_out_auc) and not shows_blinks(responses)
    is_unsure = holds_up and is_promising(flash_contrast(responses), saved.calibration.expected_d_prime)
    return Check("unsure" if is_unsure else "failed", auc, saved.lag_s)


def lag_that_fits(saved: TrainedDecoder, responses: Sequence[Response], again: bool = False) -> float | None:
    """The lag at which a saved decoder still reads these flashes: its own, or else the best other.

    Trying many lags, or its own `again` and again, gives luck more chances, and so asks for more.
    """
    z, fits = _trial(saved, responses, saved.lag_s)
    if fits and z >= (REPEATED_CHECK_Z if again else CHECK_Z):
        return saved.lag_s
    if again:
        return None
    trials = {float(lag_s): _trial(saved, responses, lag_s) for lag_s in lags_s(saved.settings)}
    best_s = max(trials, key=lambda lag_s: trials[lag_s])
    z, fits = trials[best_s]
    return best_s if fits and z >= REPEATED_CHECK_Z else None


def _trial(saved: TrainedDecoder, responses: Sequence[Response], lag_s: float) -> tuple[float, bool]:
    """By how many standard errors the targets stand out at a lag, and whether about as far as before."""
    try:
        flashes = labelled(responses, lag_s)
    except DecodingError:
        return 0, False
    scores = saved.score(flashes.epochs, ChannelTracker())
    contrast = contrast_of(scores.values, scores.precisions, flashes.is_target)
    if not contrast or blinks_follow(scores.traces, flashes.is_target):
        return 0, False
    auc = area_under_curve(flashes.is_target, np.nan_to_num(scores.evidence[:, 0]))
    return contrast.z, still_fits(auc, saved.held_out_auc)
