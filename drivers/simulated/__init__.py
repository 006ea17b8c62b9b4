"""The `simulated` driver: a head that responds to the flashes it looks at."""

import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from ..api import Chunk, Driver, DriverSettings, Flash, StreamInfo, hookimpl
from .head import Head

MONTAGES = {
    "standard": "Fz C3 Cz C4 P3 Pz P4 PO7 O1 Oz O2 PO8",
    "unicorn": "Fz C3 Cz C4 Pz PO7 Oz PO8",
    "epoc": "AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4",
    "biosemi32": "Fp1 AF3 F7 F3 FC1 FC5 T7 C3 CP1 CP5 P7 P3 Pz PO3 O1 Oz "
    "O2 PO4 P4 P8 CP6 CP2 C4 T8 FC6 FC2 F4 F8 AF4 Fp2 Fz Cz",
}


def _channel_names(value: object) -> object:
    if not isinstance(value, str):
        return value
    if value.strip().isdecimal() and int(value) <= 256:
        return [f"E{number}" for number in range(1, int(value) + 1)]
    if value.strip().isdecimal():
        raise ValueError(f"{value} channels are more than the 256 allowed")
    return MONTAGES.get(value.casefold(), value).replace(",", " ").split()


class SimulatedSettings(DriverSettings):
    attention: float = Field(1.0, ge=0, le=1, description="Scales the response to a flash that is looked at")
    channels: Annotated[tuple[str, ...], BeforeValidator(_channel_names)] = Field(
        tuple(MONTAGES["standard"].split()),
        min_length=1,
        max_length=256,
        description=f"Names with commas between them, a count, or one of: {', '.join(MONTAGES)}",
    )
    rate: float = Field(256.0, ge=64, le=16384, description="Samples a second")
    mains_hz: float = Field(50.0, ge=0, le=400, description="Frequency of the mains hum; 0 for none")
    noise: float = Field(1.0, ge=0, le=10, description="Scales all but the responses")


class SimulatedDriver(Driver[SimulatedSettings]):
    name = "simulated"
    summary = "No headset needed: the mouse pointer is your gaze"
    origin = "simulation"
    settings_type = SimulatedSettings

    def open(self) -> StreamInfo:
        settings = self.settings
        info = StreamInfo(settings.channels, settings.rate)
        self._head = Head(info, settings.attention, settings.noise, settings.mains_hz, self.context.seed)
        self._started_s = self.context.now()
        return info

    def read(self) -> Iterator[Chunk]:
        sent = self._head.produced
        due = math.floor((self.context.now() - self._started_s) * self.settings.rate) + 1
        if due > sent:
            times_s = self._started_s + np.arange(sent, due) / self.settings.rate
            yield Chunk(self._head.produce(due - sent), times_s)

    def on_flash(self, flash: Flash) -> None:
        self._head.see(flash.onset_s - self._started_s, flash.looked_at)


@hookimpl
def mindspell_drivers() -> list[type[SimulatedDriver]]:
    return [SimulatedDriver]
