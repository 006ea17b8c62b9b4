"""What a driver is given and what it hands over."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar, Generic, Literal, TypeVar

import numpy as np
import pluggy
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

from ..assets import language

API_VERSION = 2
PLUGIN_PROJECT = "mindspell"
hookimpl = pluggy.HookimplMarker(PLUGIN_PROJECT)

Origin = Literal["headset", "simulation", "recording"]


class DriverError(Exception):
    """A device or a file failed. The player reads the message, so it names the cause."""


class StreamEndedError(DriverError):
    """A finite source has handed over its last sample."""


class DriverSettings(BaseModel):
    """Base of a driver's settings. Declare a secret as `SecretStr` to keep it out of the records."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, hide_input_in_errors=True)


@dataclass(frozen=True)
class DriverContext:
    """The game's clock, in seconds, and the seed for anything random.

    A slow `open` can `tell` the user what it waits for, and should give up once it is `cancelled`. What a
    driver puts in `kept` is there for the instance that reconnects, and is never stored.
    """

    now: Callable[[], float]
    seed: int = 0
    _: KW_ONLY
    tell: Callable[[str], None] = lambda message: None
    cancelled: Callable[[], bool] = lambda: False
    kept: dict[str, object] = field(default_factory=dict, repr=False, compare=False)


@dataclass(frozen=True)
class StreamInfo:
    """The channels, by their 10-05 names where known, the nominal sampling rate, and the reference."""

    channels: tuple[str, ...]
    rate_hz: float
    reference: str = "unknown"

    def __post_init__(self) -> None:
        object.__setattr__(self, "channels", tuple(self.channels))
        if not self.channels or len({name.casefold() for name in self.channels}) < len(self.channels):
            raise DriverError(
                language._("A stream needs channels with distinct names, not {channels}.").format(
                    channels=list(self.channels)
                )
            )
        if not all(name.strip() and name.isprintable() for name in (*self.channels, self.reference)):
            raise DriverError(
                language._("Names must be printable text, unlike {names}.").format(
                    names=[*self.channels, self.reference]
                )
            )
        if not 0 < self.rate_hz < float("inf"):
            raise DriverError(
                language._("A stream needs a positive sampling rate, not {rate_hz}.").format(
                    rate_hz=self.rate_hz
                )
            )


@dataclass(frozen=True)
class Flash:
    """A flash that has just appeared. Only a simulation's is ever `looked_at`, or `in_view`.

    One that is only in view came where the player looks, but showed another picture than their own.
    """

    onset_s: float
    looked_at: bool = False
    in_view: bool = False


@dataclass(frozen=True)
class Trigger:
    """The amplifier's trigger input took this code at this sample of a chunk.

    If the driver sent it for a `flash`, `delay_s` after that appeared, it gives the flash its onset.
    """

    sample: int
    code: int
    flash: Flash | None = None
    delay_s: float = 0.0


@dataclass(frozen=True)
class Chunk:
    """Samples shaped (channels, samples), and each one's time on the game's clock.

    `boundary` says that the signal broke just before the first sample. `filled` lists the samples that
    were lost on the way, and interpolated. `lost` counts those that are known to be missing at the boundary.
    """

    samples_uv: NDArray[np.floating]
    times_s: NDArray[np.float64]
    boundary: bool = False
    _: KW_ONLY
    triggers: tuple[Trigger, ...] = ()
    filled: tuple[int, ...] = ()
    lost: int = 0


@dataclass(frozen=True, kw_only=True)
class DeviceStatus:
    """What a device says about itself. `battery`, and each channel's `contact`, run from 0 to 1 (best).

    Warnings are sentences for the user. A `fault` is one that makes the signal useless, and pauses play.
    `left_out` names the device's signals that are not EEG.
    """

    battery: float | None = None
    contact: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    fault: str | None = None
    left_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class FoundDevice:
    """A device within reach, and the settings that select it."""

    label: str
    settings: Mapping[str, str]


SettingsT = TypeVar("SettingsT", bound=DriverSettings)


class Driver(ABC, Generic[SettingsT]):
    """One connection to a source of EEG, made and called on a thread of its own.

    To reconnect, the game closes it and makes another. It first waits `patience_s` for a silent one.
    """

    name: ClassVar[str]
    title: ClassVar[str] = ""
    summary: ClassVar[str] = ""
    origin: ClassVar[Origin] = "headset"
    settings_type: ClassVar[type[DriverSettings]] = DriverSettings
    api_version: ClassVar[int] = 1
    patience_s: ClassVar[float] = 0

    def __init__(self, settings: SettingsT, context: DriverContext) -> None:
        self.settings = settings
        self.context = context

    @classmethod
    def origin_with(cls, settings: SettingsT) -> Origin:
        """Override this if a setting can put a file or a test signal in the headset's place."""
        return cls.origin

    @classmethod
    def discover(cls) -> Iterable[FoundDevice]:
        """Look for devices for a second or two, without connecting to any."""
        return ()

    @abstractmethod
    def open(self) -> StreamInfo:
        """Connect and start streaming. This may take its time."""

    @abstractmethod
    def read(self) -> Iterable[Chunk]:
        """Hand over what has arrived since the last call, without waiting for more."""

    def status(self) -> DeviceStatus:
        """What is known by now, without waiting for the device."""
        return DeviceStatus()

    def measure_impedances(self) -> Mapping[str, float]:
        """Each channel's impedance in kΩ. This may take seconds and break the stream."""
        return {}

    def realign(self) -> None:
        """Override this to restart a stream that can slip unnoticed. It is called while nothing flashes."""

    def on_flash(self, flash: Flash) -> None:
        """Hear of a flash. Override this to send a trigger."""

    def close(self) -> None:
        """Release the device. Also called after `open` has failed."""
