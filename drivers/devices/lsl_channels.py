"""Tells an LSL stream's EEG from its other channels. Connectors disagree on types, labels and units."""

import re
from dataclasses import dataclass
from typing import Any

from ..api import DriverError
from ..caps import CAPS, UNUSED, numbered

UV_PER_UNIT = {"uV": 1.0, "mV": 1e3, "V": 1e6, "nV": 1e-3}
_PREFIXES = {"u": "uV", "μ": "uV", "micro": "uV", "m": "mV", "milli": "mV", "": "V", "n": "nV", "nano": "nV"}
_NOT_EEG = re.compile(
    r"time ?stamp|(sample ?)?counter|interpolated?|(hardware)?markers?|trig(ger)?s? ?\d*|status|battery.*"
    r"|validation.*|acc.*|gyr.*|aux ?\d*|right aux"
)
_OTHER_TYPES = re.compile(r"e[ocm]g|[hv]eog|aux|misc|stim|trig.*|markers?|acc.*|gyr.*")
_UNICORN_COMBINED = ("data", 17, 250)


@dataclass(frozen=True)
class Channel:
    label: str = ""
    kind: str = ""
    unit: str = ""


def declared_channels(info: Any) -> list[Channel]:
    """One for each channel, and all blank unless the description covers them all."""
    channels, node = [], info.desc().child("channels").child("channel")
    while not node.empty():
        channels.append(Channel(*(node.child_value(key).strip() for key in ("label", "type", "unit"))))
        node = node.next_sibling("channel")
    return channels if len(channels) == info.channel_count() else [Channel()] * int(info.channel_count())


def usual_names(channels: list[Channel], stream_type: str, rate_hz: float) -> list[str]:
    """The label of each EEG channel, and UNUSED for counters, markers and sensors."""
    labels = [channel.label for channel in channels]
    if not any(labels) and (stream_type.casefold(), len(labels), rate_hz) == _UNICORN_COMBINED:
        return list(CAPS["unicorn"])
    is_eeg = [
        not (_NOT_EEG.fullmatch(each.label.casefold()) or _OTHER_TYPES.fullmatch(each.kind.casefold()))
        for each in channels
    ]
    return [
        UNUSED if not eeg else label if label and labels.count(label) == 1 else number
        for eeg, label, number in zip(is_eeg, labels, numbered(len(labels)), strict=True)
    ]


def microvolts_in(unit: str) -> float:
    """For a unit as a stream declares it. EEG without one is in µV, by LSL's convention."""
    if not unit or unit.casefold() in ("none", "unknown", "n/a"):
        return 1.0
    if re.fullmatch(r"0|-[369]", unit):  # MNE-LSL gives the power of ten.
        return 10.0 ** (int(unit) + 6)
    spelled = re.fullmatch(r"(.*?)[ -]?v(olts?)?", unit.casefold())
    if not spelled or spelled[1] not in _PREFIXES:
        raise DriverError(f"The stream's unit is {unit!r}. Set unit to one of: {', '.join(UV_PER_UNIT)}.")
    return UV_PER_UNIT[_PREFIXES[spelled[1]]]
