"""Amplifiers to microvolts on the game's clock. The names below are the driver API."""

from .api import (
    Chunk,
    Driver,
    DriverContext,
    DriverError,
    DriverSettings,
    Flash,
    StreamEndedError,
    StreamInfo,
    hookimpl,
)

__all__ = [
    "Chunk",
    "Driver",
    "DriverContext",
    "DriverError",
    "DriverSettings",
    "Flash",
    "StreamEndedError",
    "StreamInfo",
    "hookimpl",
]
