"""Amplifiers to microvolts on the game's clock. The names below are the driver API."""

from .alignment import SampleClock
from .api import (
    API_VERSION,
    Chunk,
    DeviceStatus,
    Driver,
    DriverContext,
    DriverError,
    DriverSettings,
    Flash,
    FoundDevice,
    Origin,
    StreamEndedError,
    StreamInfo,
    Trigger,
    hookimpl,
)
from .conformance import assert_conforms

__all__ = [
    "API_VERSION",
    "Chunk",
    "DeviceStatus",
    "Driver",
    "DriverContext",
    "DriverError",
    "DriverSettings",
    "Flash",
    "FoundDevice",
    "Origin",
    "SampleClock",
    "StreamEndedError",
    "StreamInfo",
    "Trigger",
    "assert_conforms",
    "hookimpl",
]
