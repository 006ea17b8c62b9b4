"""What a driver is given and what it hands over."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import ClassVar, Generic, Literal, TypeVar

import numpy as np
import pluggy
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

PLUGIN_PROJECT = "mindspell"
hookimpl = pluggy.HookimplMarker(PLUGIN_PROJECT)

Origin = Literal["headset", "simulation", "recording"]


class DriverError(Exception):
    """A device or a file failed. The player reads the message, so it names the cause."""


class StreamEndedError(DriverError):
    """A finite source has handed over its last sample."""


class DriverSettings(BaseModel):
    """Base of a driver's settings. Declare a secret as `SecretStr` to keep it out of the records."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


@dataclass(frozen=True)
class DriverContext:
    """The game's clock, in seconds, and the seed for anything random."""

    now: Callable[[], float]
    seed: int = 0


@dataclass(frozen=True)
class StreamInfo:
    """The channels, by their 10-05 names where known, and the nominal sampling rate."""

    channels: tuple[str, ...]
    rate_hz: float

    def __post_init__(self) -> None:
        if not self.channels or len({name.casefold() for name in self.channels}) < len(self.channels):
            raise DriverError(f"A stream needs channels with distinct names, not {list(self.channels)}.")
        if not 0 < self.rate_hz < float("inf"):
            raise DriverError(f"A stream needs a positive sampling rate, not {self.rate_hz}.")


@dataclass(frozen=True)
class Chunk:
    """Samples shaped (channels, samples), and each one's time on the game's clock.

    `boundary` says that the signal broke just before the first sample.
    """

    samples_uv: NDArray[np.floating]
    times_s: NDArray[np.float64]
    boundary: bool = False


@dataclass(frozen=True)
class Flash:
    """A flash that has just appeared. `looked_at` is only ever true for a simulation."""

    onset_s: float
    looked_at: bool = False


SettingsT = TypeVar("SettingsT", bound=DriverSettings)


class Driver(ABC, Generic[SettingsT]):
    """A source of EEG. The game calls every method but the constructor from one background thread."""

    name: ClassVar[str]
    summary: ClassVar[str] = ""
    origin: ClassVar[Origin] = "headset"
    settings_type: ClassVar[type[DriverSettings]] = DriverSettings

    def __init__(self, settings: SettingsT, context: DriverContext) -> None:
        self.settings = settings
        self.context = context

    @abstractmethod
    def open(self) -> StreamInfo:
        """Connect and start streaming. This may take its time."""

    @abstractmethod
    def read(self) -> Iterable[Chunk]:
        """Hand over what has arrived since the last call, without waiting for more."""

    def on_flash(self, flash: Flash) -> None:
        """Hear of a flash. Override this to send a trigger."""

    def close(self) -> None:
        """Release the device. Also called after `open` has failed."""
