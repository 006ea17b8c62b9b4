"""The channels by which a device's own software tells which samples it has made up."""

import numpy as np
from numpy.typing import NDArray


class Validation:
    """Reads g.tec's validation indicator, which is 1 for a sample that was measured, and otherwise 0.

    One that has never been 1 is taken to be unused.
    """

    def __init__(self) -> None:
        self._last_measured: NDArray[np.float64] | None = None

    def mend(
        self, samples_uv: NDArray[np.float64], indicator: NDArray[np.float64]
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """The samples, shaped (channels, samples), and which of them are made up.

        g.tec does not say what those hold, so they are interpolated here. A 0 amid an offset of millivolts
        would ring on in the filters.
        """
        is_measured = indicator > 0
        places = np.flatnonzero(is_measured)
        measured_uv = samples_uv[:, places]
        if self._last_measured is not None:
            places = np.append(-1, places)
            measured_uv = np.hstack([self._last_measured, measured_uv])
        if not places.size:
            return samples_uv, np.zeros_like(is_measured)
        self._last_measured = measured_uv[:, -1:]
        if not is_measured.all():
            every = np.arange(len(indicator))
            samples_uv = np.stack([np.interp(every, places, channel) for channel in measured_uv])
        return samples_uv, ~is_measured
