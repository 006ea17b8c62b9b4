"""The `biosemi` driver: an ActiveTwo, through ActiView's TCP server."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from ...assets.language import _, mark
from ..alignment import SampleClock
from ..api import Chunk, DeviceStatus, DriverError, DriverSettings, Origin, StreamInfo, hookimpl
from ..caps import NAMES_HELP, UNUSED, ChannelNames, name_rows
from ..emulation import origin_at
from ..montage import standard_names
from .actiview import BATTERY_LOW, CMS_IN_RANGE, MOST_CHANNELS, UV_PER_COUNT, ActiViewStream, layout
from .average import LOOSE_OFFSET_UV, AverageReference
from .trigger_box import TRIGGER_PORT_HELP, DriverWithBox
from .waiting import patiently

_DATA_WITHIN_S = 3
# Both A1 to A16, and A1 to A8 with the EX channels, make this count.
_AMBIGUOUS_COUNT = 17
_DEAD_AFTER_SAMPLES = 4
_CMS_FAULT = mark(
    "The CMS electrode is out of range (the blue light blinks). Check that CMS and DRL are gelled, "
    "and that no electrode is broken."
)


class BiosemiSettings(DriverSettings):
    host: str = Field("localhost", min_length=1, description=mark("The computer that runs ActiView"))
    port: int = Field(8888, ge=1, le=65535, description=mark("The port on ActiView's TCP server tab"))
    rate: float = Field(
        2048, ge=64, le=16384, description=mark("Samples a second, after ActiView's decimation")
    )
    channels: int = Field(
        ge=2, le=MOST_CHANNELS, description=mark("The channel count that ActiView shows, status included")
    )
    cap: int | None = Field(
        None, ge=1, le=256, description=mark("How many of them are the cap's, such as 8 for A1 to A8 with EX")
    )
    reference: str = Field(
        "average",
        description=mark("average, mastoids (on EX1 and EX2), electrodes such as Cz or EX3,EX4, or none"),
    )
    names: ChannelNames = Field((), description=NAMES_HELP)
    trigger_port: str = Field("", description=TRIGGER_PORT_HELP)


def reference_rows(reference: str, named: dict[int, str], labels: Sequence[str]) -> tuple[list[int], str]:
    """The rows whose mean is the reference, and its description."""
    wanted = reference.replace(",", " ").split()
    known = {label.casefold(): row for row, label in enumerate(labels) if label != UNUSED}
    known |= {name.casefold(): row for row, name in named.items()}
    match [word.casefold() for word in wanted]:
        case ["none"]:
            return [], "CMS"
        case ["average"]:
            on_cap = [row for row in named if labels[row] != UNUSED and not labels[row].startswith("EX")]
            if len(on_cap) < 2:
                raise DriverError(
                    _("An average reference needs two channels of the cap. Set another reference.")
                )
            return on_cap, "average"
        case ["mastoids"]:
            wanted = ["M1", "M2"] if {"m1", "m2"} <= known.keys() else ["EX1", "EX2"]
    if not wanted or any(name.casefold() not in known for name in wanted):
        raise DriverError(
            _(
                "The reference {reference!r} needs channels that the stream lacks. Use average, none, or "
                "some of: {names}."
            ).format(
                reference=reference,
                names=", ".join([*named.values(), *(label for label in labels if label.startswith("EX"))]),
            )
        )
    return sorted({known[name.casefold()] for name in wanted}), "+".join(wanted)


class BiosemiDriver(DriverWithBox[BiosemiSettings]):
    name = "biosemi"
    title = "BioSemi ActiveTwo"
    summary = mark("Through ActiView's TCP server")
    settings_type = BiosemiSettings

    _stream: ActiViewStream | None = None

    @classmethod
    def origin_with(cls, settings: BiosemiSettings) -> Origin:
        return origin_at(settings.host, settings.port)

    def open(self) -> StreamInfo:
        settings = self.settings
        wants_external = re.search(r"\b(ex\d|mastoids)\b", settings.reference, re.IGNORECASE)
        has_subset = settings.channels == _AMBIGUOUS_COUNT and wants_external
        usual, labels = layout(settings.channels, settings.cap or (8 if has_subset else None))
        named = name_rows(settings.names, usual, len(labels))
        if settings.names:
            named = dict(zip(named, standard_names(list(named.values())), strict=True))
        self._reference, reference = reference_rows(settings.reference, named, labels)
        # An electrode that is its own reference holds nothing.
        self._named = {row: name for row, name in named.items() if [row] != self._reference}
        info = StreamInfo(tuple(self._named.values()), settings.rate, reference)
        self._labels = dict(enumerate(labels)) | named
        self._average = (
            AverageReference(len(self._reference), settings.rate) if reference == "average" else None
        )
        self._clock = SampleClock(settings.rate)
        self._open_box(settings.trigger_port)
        self._stream = ActiViewStream(settings.host, settings.port, settings.channels)
        self._early: list[Chunk] = []
        for _poll in patiently(self.context, _DATA_WITHIN_S):
            self._early += self._take()
            if self._stream.checked:
                return info
        raise DriverError(_("ActiView is connected but sends no EEG. Press Start in ActiView."))

    def read(self) -> Iterator[Chunk]:
        early = self._early
        self._early = []
        yield from early
        yield from self._take()

    def _take(self) -> list[Chunk]:
        assert self._stream
        counts = self._stream.read()
        arrived_s = self.context.now()
        if not counts.size:
            return []
        self._latest: NDArray[np.int32] = counts
        samples_uv = counts[list(self._named)] * UV_PER_COUNT
        if self._average:
            samples_uv -= self._average.of(counts[self._reference] * UV_PER_COUNT)
        elif self._reference:
            samples_uv -= counts[self._reference].mean(axis=0) * UV_PER_COUNT
        chunks = self._clock.stamp(samples_uv, arrived_s, trigger_codes=counts[-1] & 0xFF)
        return self._with_flashes(chunks)

    def status(self) -> DeviceStatus:
        words = self._latest[-1]
        offsets_uv = np.abs(self._latest[:, -1]) * UV_PER_COUNT
        # Re-referencing hides an electrode that is loose or dead, so those are judged here.
        dead = (self._latest == self._latest[:, :1]).all(axis=1) & (len(words) >= _DEAD_AFTER_SAMPLES)
        useless = dead | (offsets_uv > LOOSE_OFFSET_UV)
        warnings: tuple[str, ...] = ()
        if (words & BATTERY_LOW).any():
            warnings += (_("The ActiveTwo's battery is low."),)
        if self._average:
            useless[self._reference] = self._average.loose
            sentence = _("Loose or dead, and so left out of the average reference: {names}.")
        else:
            sentence = _("The reference is loose or dead, which spoils every channel: {names}.")
        if loose := [self._labels[row] for row in self._reference if useless[row]]:
            warnings += (sentence.format(names=", ".join(loose)),)
        return DeviceStatus(
            contact={name: 0.0 for row, name in self._named.items() if useless[row]},
            warnings=warnings + self._box_warnings,
            fault=None if (words & CMS_IN_RANGE).all() else _(_CMS_FAULT),
        )

    def close(self) -> None:
        if self._stream:
            self._stream.close()
        super().close()


@hookimpl
def mindspell_drivers() -> list[type[BiosemiDriver]]:
    return [BiosemiDriver]
