"""Tells a P300 from chance, and from what looking alone leaks into its filter."""

from collections.abc import Mapping
from math import sqrt

from ..contrast import Contrast
from ..thresholds import LIKELY_Z, MEASURABLE_Z
from .amplitude import AmplitudeFilter, Component

# Up to about this share of the early response's d-prime leaks into the P300's filter.
_LEAK = 0.2
# As shares of the whole response's d-prime: a P300 that is more than that leak, and one that is so much more
# that a run on a board can show it.
_LEAST_SHARE = 0.25
_SHARE_FOR_A_BOARD = 0.33


def beyond_looking_z(p300: Contrast, whole: Contrast | None) -> float:
    """By how many standard errors a P300 exceeds what the early response could leak into its filter.

    `whole` is the decoder's contrast in the same flashes, or None where all of them were looked at.
    """
    early_d_prime = sqrt(max(max(whole.d_prime, 0) ** 2 - p300.d_prime**2, 0)) if whole else 0
    return (p300.difference - _LEAK * early_d_prime * p300.spread) / p300.error


def is_measurable(filters: Mapping[Component, AmplitudeFilter], component: Component) -> bool:
    """Whether a component stood out beyond chance in the flashes that the filters were fitted on."""
    return _stands_out(filters, component, MEASURABLE_Z)


def suits_a_board(filters: Mapping[Component, AmplitudeFilter]) -> bool:
    """Whether the P300 is measurable, and can be told from looking within a run."""
    if not is_measurable(filters, "p300"):
        return False
    return filters["p300"].cautious_d_prime >= _SHARE_FOR_A_BOARD * filters["whole"].held_out.d_prime


def likely_d_prime(
    filters: Mapping[Component, AmplitudeFilter], component: Component = "p300"
) -> float | None:
    """The d′ to expect of a component, or None unless it is at least likely that the player has it."""
    is_likely = _stands_out(filters, component, LIKELY_Z)
    return filters[component].cautious_d_prime if is_likely else None


def _stands_out(filters: Mapping[Component, AmplitudeFilter], component: Component, least_z: float) -> bool:
    if component not in filters:
        return False
    held_out = filters[component].held_out
    whole = filters.get("whole", filters[component]).held_out
    return held_out.z >= least_z and held_out.d_prime >= _LEAST_SHARE * whole.d_prime
