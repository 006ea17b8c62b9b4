"""Tells EEG from a stream's or a file's other channels. Vendors disagree on types, labels and units."""

import re
from dataclasses import dataclass

from ..assets.language import _
from .api import DriverError
from .caps import CAPS, UNUSED, numbered

UV_PER_UNIT = {"uV": 1.0, "mV": 1e3, "V": 1e6, "nV": 1e-3}
_PREFIXES = {"u": "uV", "μ": "uV", "micro": "uV", "m": "mV", "milli": "mV", "": "V", "n": "nV", "nano": "nV"}
_NOT_EEG = re.compile(
    r"time[ _]?stamp.*|(sample ?)?counter|interpolated?|(hardware)?markers?|trig(ger)?s? ?\d*|status"
    r"|battery.*|validation.*|acc.*|gyr.*|aux ?\d*|right aux|(raw_)?cq(_.*)?|sync|sti ?\d+|.* annotations"
    r"|[hv]?e[ockm]g.*|exg? ?\d+|bip ?\d+|erg(o.*|\d)|gsr ?\d*|resp.*|plet.*|temp.*|photodiode"
)
_OTHER_TYPES = re.compile(r"e[ocm]g|[hv]eog|aux|misc|stim|trig.*|markers?|acc.*|gyr.*")
_UNICORN_COMBINED = ("data", 17, 250)


@dataclass(frozen=True)
class Channel:
    label: str = ""
    kind: str = ""
    unit: str = ""


def is_eeg(label: str, kind: str = "") -> bool:
    """Whatever is not known as a counter, a marker or a sensor."""
    return not (_NOT_EEG.fullmatch(label.strip().casefold()) or _OTHER_TYPES.fullmatch(kind.casefold()))


def is_photodiode(label: str) -> bool:
    """The one channel that is recorded beside the EEG, and that no measure of the brain may use."""
    return label.casefold() == "photodiode"


def usual_names(channels: list[Channel], stream_type: str, rate_hz: float) -> list[str]:
    """The label of each EEG channel, and UNUSED for counters, markers and sensors."""
    labels = [channel.label for channel in channels]
    if not any(labels) and (stream_type.casefold(), len(labels), rate_hz) == _UNICORN_COMBINED:
        return list(CAPS["unicorn"])
    return [
        UNUSED if not is_eeg(label, channel.kind) else label if label and labels.count(label) == 1 else number
        for channel, label, number in zip(channels, labels, numbered(len(labels)), strict=True)
    ]


def microvolts_in(unit: str) -> float:
    """For a unit as a stream declares it. EEG without one is in µV, by LSL's convention."""
    if not unit or unit.casefold() in ("none", "unknown", "n/a"):
        return 1.0
    if re.fullmatch(r"0|-[369]", unit):  # MNE-LSL gives the power of ten.
        return 10.0 ** (int(unit) + 6)
    spelled = re.fullmatch(r"(.*?)[ -]?v(olts?)?", unit.casefold())
    if not spelled or spelled[1] not in _PREFIXES:
        raise DriverError(
            _("The stream's unit is {unit!r}. Set unit to one of: {uv_per_unit}.").format(
                unit=unit, uv_per_unit=", ".join(UV_PER_UNIT)
            )
        )
    return UV_PER_UNIT[_PREFIXES[spelled[1]]]
