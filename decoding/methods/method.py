"""The interface of a decoder's method."""

from abc import ABC, abstractmethod

from ..arrays import Arrays, Flashes, Floats


class Method(ABC):
    """A way to tell a target's epoch from a non-target's. It keeps no state: what it learns is arrays.

    Epochs come scaled to an RMS of about 1, with bad channels interpolated. `times_s`, shaped (bins,), is the
    middle of each bin after the flash. `components` is how many spatial filters the method may use.
    """

    def __init__(self, times_s: Floats, components: int) -> None:
        self.times_s = times_s
        self.components = components

    @abstractmethod
    def fit(self, flashes: Flashes) -> Arrays:
        """Learn from labelled flashes, and return what `measure` needs."""

    @abstractmethod
    def measure(self, arrays: Arrays, epochs: Floats) -> tuple[Floats, Floats]:
        """Score epochs shaped (flashes, channels, bins), and return values and precisions shaped (flashes,).

        A value is higher for a target, on any scale. A precision is 1, or less for a noisy epoch.
        """
