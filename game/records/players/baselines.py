"""Each player's gauges with their usual sizes: one file for each set-up and session."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ....assets.language import _
from ....decoding.measures.amplitude import COMPONENTS, AmplitudeFilter, Component
from ...files import new_file, newer_error
from .decoders import DAMAGE, arrays_under, read_arrays, set_aside
from .learning import BASELINES, Learning

BASELINE_FORMAT = 1


@dataclass(frozen=True)
class Baseline:
    """A gauge on which a player's response is measurable, and its usual size.

    It is `proven` once luck cannot be behind it, and never changes once it is `final`.
    """

    gauge: AmplitudeFilter
    usual: float = 1
    proven: bool = False
    final: bool = False


class BaselineFile:
    """Where a player's baselines for one set-up are kept. They outlast any new calibration."""

    def __init__(self, learning: Learning, setup_id: str) -> None:
        self._learning = learning
        self._setup_id = setup_id

    def load(self) -> tuple[dict[Component, Baseline], str | None]:
        """The baselines, and a notice if they have been lost."""
        if not (path := self._learning.in_use(BASELINES, self._setup_id)):
            return {}, None
        try:
            arrays = read_arrays(path)
            if int(arrays["format"]) > BASELINE_FORMAT:
                raise newer_error(path)
            parts = {part: arrays_under(part, arrays) for part in COMPONENTS}
            return {
                part: Baseline(
                    AmplitudeFilter.from_arrays(own),
                    float(own["usual"]),
                    bool(own["proven"]),
                    bool(own["final"]),
                )
                for part, own in parts.items()
                if own
            }, None
        except DAMAGE:
            set_aside(path)
            return {}, _("The record of your usual response was damaged, so the game learns it afresh.")

    def save(self, baselines: Mapping[Component, Baseline]) -> None:
        arrays: dict[str, np.ndarray] = {}
        for part, baseline in baselines.items():
            state = {key: np.array(getattr(baseline, key)) for key in ("usual", "proven", "final")}
            own = baseline.gauge.to_arrays() | state
            arrays |= {f"{part}.{key}": value for key, value in own.items()}
        path = self._learning.own_file(BASELINES, self._setup_id)
        with new_file(path, replace=True) as draft, draft.open("wb") as file:
            np.savez(file, allow_pickle=False, format=BASELINE_FORMAT, **arrays)
