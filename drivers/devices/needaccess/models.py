"""What differs between g.tec's three amplifiers: their inputs, their configuration and their impedances."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from ctypes import Structure, byref, c_char, c_double, c_int32, c_size_t, c_uint8, c_uint32, c_void_p
from typing import Any, ClassVar

from .client import Client
from .structures import HiampConfiguration, NautilusConfiguration, UsbampConfiguration

_NO_FILTER = -1
_WIRED_RATES_HZ = (256, 512, 600, 1200, 2400, 4800, 9600, 19200, 38400)


class Model(ABC):
    """A connected amplifier of one model. A scan holds the acquired inputs, and then the `extras`."""

    title: ClassVar[str]
    configuration_type: ClassVar[type[Structure]]
    usual_rate_hz: ClassVar[int] = 256
    extras: ClassVar[tuple[str, ...]] = ("trigger",)
    has_reference_input: ClassVar[bool] = True

    def __init__(self, client: Client) -> None:
        self._client = client

    @abstractmethod
    def rates_hz(self) -> Sequence[int]:
        """The rates that it offers."""

    @abstractmethod
    def inputs(self) -> dict[int, str]:
        """Its inputs by their index, each with its electrode's name where the amplifier knows that."""

    @abstractmethod
    def set_up(self, configuration: Any) -> None:
        """Ask for plain EEG and the `extras`, whatever another program has left switched on."""

    @abstractmethod
    def impedances_ohm(self, inputs: Sequence[int], active: bool) -> list[float]:
        """Those of these inputs, or NaN. `active` says whether the electrodes are."""

    def _available(self, function: str, count: int) -> list[int]:
        flags = (c_int32 * count)()
        self._client.ask(function, flags)
        return [index for index, flag in enumerate(flags) if flag]


class Usbamp(Model):
    title = "g.USBamp"
    configuration_type = UsbampConfiguration

    def rates_hz(self) -> Sequence[int]:
        return (32, 64, 128, *_WIRED_RATES_HZ)

    def inputs(self) -> dict[int, str]:
        return dict.fromkeys(range(16), "")

    def set_up(self, configuration: Any) -> None:
        # The counter would take an electrode's place.
        _switch(configuration, trigger=1, counter=0, short_cut=0, generator=0)
        configuration.common_ground[:] = [1] * 4
        configuration.common_reference[:] = [1] * 4
        for channel in configuration.channels:
            _switch(channel, partner=0, band_pass=_NO_FILTER, notch=_NO_FILTER)

    def impedances_ohm(self, inputs: Sequence[int], active: bool) -> list[float]:
        measured = [c_double() for _input in inputs]
        for index, ohms in zip(inputs, measured, strict=True):
            self._client.ask("GUSBAMP_GetImpedance", c_uint8(index + 1), byref(ohms))
        return [ohms.value for ohms in measured]


class Hiamp(Model):
    title = "g.HIamp"
    configuration_type = HiampConfiguration
    has_reference_input = False

    def rates_hz(self) -> Sequence[int]:
        return _WIRED_RATES_HZ

    def inputs(self) -> dict[int, str]:
        return dict.fromkeys(self._available("GHIAMP_GetAvailableChannels", 256), "")

    def set_up(self, configuration: Any) -> None:
        # The counter would take an electrode's place.
        _switch(configuration, trigger=1, counter=0, hold=0, generator=0)
        for channel in configuration.channels:
            _switch(channel, partner=0, band_pass=_NO_FILTER, notch=_NO_FILTER)

    def impedances_ohm(self, inputs: Sequence[int], active: bool) -> list[float]:
        ohms = (c_double * 256)()
        self._client.ask("GHIAMP_GetImpedance", (c_int32 * 256)(*[active] * 256), ohms)
        return [ohms[index] for index in inputs]


class Nautilus(Model):
    title = "g.Nautilus"
    configuration_type = NautilusConfiguration
    usual_rate_hz = 250
    extras = ("counter", "link_quality", "battery", "trigger", "validity")

    def rates_hz(self) -> Sequence[int]:
        return self._list("GNAUTILUS_GetSupportedSamplingRates", c_uint32)

    def inputs(self) -> dict[int, str]:
        available = self._available("GNAUTILUS_GetAvailableChannels", 64)
        names = []
        if self._client.library.has("GDS_GNAUTILUS_GetChannelNames"):
            listed = self._list("GNAUTILUS_GetChannelNames", c_char * 4, byref(c_uint32()))
            names = [name.value.decode("latin-1") for name in listed]
        if len(names) == len(available):
            return dict(zip(available, names, strict=True))
        return {index: names[index] if index < len(names) else "" for index in available}

    def set_up(self, configuration: Any) -> None:
        _switch(configuration, slave=0, input=0, noise_reduction=0, common_average=0, acceleration=0)
        _switch(configuration, **dict.fromkeys(self.extras, 1))
        offered_uv = self._list("GNAUTILUS_GetSupportedSensitivities", c_double)
        for channel in configuration.channels:
            _switch(channel, in_noise_reduction=0, in_average=0)
            _switch(channel, partner=-1, band_pass=_NO_FILTER, notch=_NO_FILTER)
            if offered_uv and channel.sensitivity_uv not in offered_uv:
                channel.sensitivity_uv = max(offered_uv)

    def impedances_ohm(self, inputs: Sequence[int], active: bool) -> list[float]:
        ohms = (c_double * 64)()
        self._client.ask("GNAUTILUS_GetImpedance", ohms)
        return [ohms[index] for index in inputs]

    def _list(self, function: str, kind: Any, *first: object) -> list[Any]:
        """Ask once for a list's length, and again for the list."""
        count = c_size_t()
        self._client.ask(function, *first, c_void_p(), byref(count))
        items = (kind * count.value)()
        self._client.ask(function, *first, items, byref(count))
        return list(items)[: count.value]


def _switch(structure: Structure, **fields: int) -> None:
    for name, value in fields.items():
        setattr(structure, name, value)


# By the library's number for each.
MODELS: dict[int, type[Model]] = {1: Usbamp, 2: Hiamp, 3: Nautilus}
