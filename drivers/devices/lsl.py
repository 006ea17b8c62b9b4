"""The `lsl` driver: any EEG stream of the Lab Streaming Layer."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field

from ...assets.language import _, mark
from ..alignment import SampleClock
from ..api import Chunk, Driver, DriverError, DriverSettings, FoundDevice, StreamInfo, hookimpl
from ..caps import NAMES_HELP, ChannelNames, name_rows
from ..channels import UV_PER_UNIT, Channel, microvolts_in, usual_names
from ..montage import standard_names
from .lsl_library import load_pylsl
from .lsl_search import may_be_eeg, search
from .waiting import patiently

_FOUND_WITHIN_S = 4
_PULL_SAMPLES = 1024
_UNITS = {"µv": "uV", "μv": "uV"} | {unit.casefold(): unit for unit in ("declared", *UV_PER_UNIT)}


class StampCounter:
    """Counts samples by their stamps, which shows gaps, for as long as the stamps lie on an exact grid."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._last_s: float | None = None
        self._index = 0
        self._exact = True

    def count(self, stamps_s: NDArray[np.float64]) -> NDArray[np.int64] | None:
        before_s = stamps_s[0] - 1 / self._rate_hz if self._last_s is None else self._last_s
        periods = np.diff(stamps_s, prepend=before_s) * self._rate_hz
        steps = np.rint(periods).astype(np.int64)
        self._exact &= bool((steps > 0).all() and (np.abs(periods - steps) < 0.02 + 1e-3 * steps).all())
        counts = self._index + np.cumsum(steps)
        self._last_s = stamps_s[-1]
        self._index = int(counts[-1])
        return counts if self._exact else None


class LslSettings(DriverSettings):
    name: str = Field("", description=mark("The stream's name; not needed if there is only one EEG stream"))
    source_id: str = Field("", description=mark("Tells apart streams of one name"))
    unit: Annotated[
        Literal["declared", "uV", "mV", "V", "nV"], BeforeValidator(lambda v: _UNITS.get(str(v).lower(), v))
    ] = Field("declared", description=mark("What the values really are in, if the stream is wrong about it"))
    names: ChannelNames = Field((), description=NAMES_HELP)
    rate: float | None = Field(
        None, gt=0, description=mark("Samples a second, if the stream is wrong about it")
    )
    network: bool = Field(False, description=mark("Also search other computers, by broadcast and multicast"))


class LslDriver(Driver[LslSettings]):
    name = "lsl"
    title = mark("An LSL stream")
    summary = mark("g.USBamp, g.Nautilus, EmotivPRO, eego…")
    settings_type = LslSettings

    _inlet: Any = None

    @classmethod
    def discover(cls) -> list[FoundDevice]:
        return search()

    def open(self) -> StreamInfo:
        settings = self.settings
        pylsl = self._pylsl = load_pylsl(settings.network)
        found = self._find()
        self._name = found.name()
        if found.channel_format() == pylsl.cf_string:
            raise DriverError(_("The LSL stream {name!r} holds text, not EEG.").format(name=self._name))
        if not (rate_hz := settings.rate or found.nominal_srate()):
            raise DriverError(
                _("The LSL stream {name!r} declares no rate. Give the setting rate.").format(name=self._name)
            )
        self._inlet = pylsl.StreamInlet(found, max_buflen=30, recover=False)
        try:
            described = self._inlet.info(timeout=3)
            self._inlet.time_correction(timeout=3)
            self._inlet.open_stream(timeout=3)
        except (TimeoutError, RuntimeError) as error:
            raise DriverError(
                _("The LSL stream {name!r} does not answer. Check the firewall.").format(name=self._name)
            ) from error
        channels = _declared_channels(described)
        named = name_rows(settings.names, usual_names(channels, found.type(), rate_hz), len(channels))
        self._rows = list(named)
        self._gains = np.array(
            [[UV_PER_UNIT.get(settings.unit) or microvolts_in(channels[row].unit)] for row in named]
        )
        self._clock = SampleClock(rate_hz)
        self._counter = StampCounter(rate_hz)
        self._stamps_hold: bool | None = None
        reference = " ".join(described.desc().child("reference").child_value("label").split())
        return StreamInfo(standard_names(list(named.values())), rate_hz, reference or "unknown")

    def _find(self) -> Any:
        settings = self.settings
        resolver = self._pylsl.ContinuousResolver()
        seen: list[Any] = []

        def matches() -> list[Any]:
            seen[:] = resolver.results()
            return [
                stream
                for stream in seen
                if (stream.name() == settings.name if settings.name else may_be_eeg(stream))
                and settings.source_id in ("", stream.source_id())
            ]

        if any(matches() for _ in patiently(self.context, _FOUND_WITHIN_S, 0.05)):
            # A second stream that fits may answer a moment later, and may be somebody else's head.
            for _poll in patiently(self.context, 0.3, 0.05):
                pass
        found = matches()
        if len(found) == 1:
            return found[0]
        if found:
            listed = "; ".join(
                sorted(f"name={stream.name()} source_id={stream.source_id()}" for stream in found)
            )
            raise DriverError(_("Several LSL streams fit. Choose one: {listed}.").format(listed=listed))
        sentences = [_("There is no LSL stream of EEG.")]
        if settings.name:
            sentences = [_("There is no LSL stream named {name!r}.").format(name=settings.name)]
        if seen:
            names = ", ".join(sorted(stream.name() for stream in seen))
            sentences.append(_("There are: {names}.").format(names=names))
        sentences.append(_("Start the stream in the amplifier's software."))
        if not settings.network:
            sentences.append(_("If it runs on another computer, set network to true."))
        raise DriverError(" ".join(sentences))

    def read(self) -> Iterator[Chunk]:
        try:
            while True:
                values, stamps_s = self._inlet.pull_chunk(max_samples=_PULL_SAMPLES, as_numpy=True)
                if len(stamps_s):
                    samples_uv = values[:, self._rows].T * self._gains
                    counter = self._counter.count(stamps_s)
                    yield from self._clock.stamp(samples_uv, self._taken_at(stamps_s[-1]), counter=counter)
                if len(stamps_s) < _PULL_SAMPLES:
                    return
        except self._pylsl.util.LostError as error:
            raise DriverError(
                _("The LSL stream {name!r} has stopped. Check the amplifier and its software.").format(
                    name=self._name
                )
            ) from error

    def _taken_at(self, stamp_s: float) -> float:
        """On the game's clock. Some senders stamp by the calendar, and then only the arrival can serve."""
        correction_s = self._inlet.time_correction(timeout=1)
        age_s = self._pylsl.local_clock() - (stamp_s + correction_s)
        now_s = self.context.now()
        if self._stamps_hold is None:
            self._stamps_hold = -0.5 < age_s < 5
        return float(now_s - age_s if self._stamps_hold else now_s)

    def close(self) -> None:
        if self._inlet:
            self._inlet.close_stream()
            self._inlet = None


def _declared_channels(info: Any) -> list[Channel]:
    """One for each channel, and all blank unless the description covers them all."""
    channels = []
    node = info.desc().child("channels").child("channel")
    while not node.empty():
        channels.append(Channel(*(node.child_value(key).strip() for key in ("label", "type", "unit"))))
        node = node.next_sibling("channel")
    return channels if len(channels) == info.channel_count() else [Channel()] * int(info.channel_count())


@hookimpl
def mindspell_drivers() -> list[type[LslDriver]]:
    return [LslDriver]
