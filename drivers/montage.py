"""Where electrodes sit on the head."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

_OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
_DECORATION = re.compile(r"^(eeg|raw)[ _.:-]*|\.+$| *[(\[].?v[)\]]$")
_EARS = ("a1", "a2", "m1", "m2")
_REFERENCES = ("ref", "le", "re", "av", "ave", "avg", "ar", "car", "cms", "gnd", "a1a2", "m1m2", "a12")


@cache
def _standard_positions() -> dict[str, tuple[str, NDArray[np.float64]]]:
    import mne

    positions = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    return {name.casefold(): (name, xyz / np.linalg.norm(xyz)) for name, xyz in positions.items()}


def _spelling(word: str) -> str | None:
    """Of a site or an ear, if the word is one."""
    word = _OLD_NAMES.get(word, word)
    return word.upper() if word in _EARS else _standard_positions().get(word, (None,))[0]


def _parts(channel: str) -> tuple[str | None, str | None]:
    """The site that a label names, and the reference that it names after that."""
    first, *rest = re.split(r" *[-:/_] *", _DECORATION.sub("", channel.strip().casefold()), maxsplit=1)
    if not rest or rest[0] == "ref":
        return _spelling(first), None
    reference = rest[0].upper() if rest[0] in _REFERENCES else _spelling(rest[0])
    return _spelling(first) if reference else None, reference


def _site(channel: str) -> tuple[str, NDArray[np.float64] | None]:
    name = _parts(channel)[0] or channel.strip()
    return _standard_positions().get(name.casefold(), (name, None))


def names_site(channel: str) -> bool:
    """Whether a label is a 10-05 site's or an ear's, with any decoration."""
    return _parts(channel)[0] is not None


def shared_reference(channels: Sequence[str]) -> str | None:
    """The reference that every label names, as in `EEG P3-Pz`."""
    references = {_parts(channel)[1] for channel in channels}
    return references.pop() if len(references) == 1 else None


def standard_names(channels: Sequence[str]) -> tuple[str, ...]:
    """Labels such as `PZ`, `T5` or `EEG Cz-A1` in their 10-05 spelling, unless two would then be one."""
    names = [_site(channel)[0] for channel in channels]
    return tuple(new if names.count(new) == 1 else old for old, new in zip(channels, names, strict=True))


def position_of(channel: str) -> NDArray[np.float64] | None:
    """The unit vector (right, front, up) of a 10-05 site, or None for any other name."""
    return _site(channel)[1]


def nearest_channel(site: str, channels: Sequence[str]) -> str | None:
    """The channel closest to a site, or None where the positions are unknown."""
    wanted = position_of(site)
    if wanted is None:
        return None
    closeness = {name: float(at @ wanted) for name in channels if (at := position_of(name)) is not None}
    return max(closeness, key=closeness.__getitem__, default=None)


def place_on_disc(channel: str) -> tuple[float, float] | None:
    """(right, front) as seen from above, where 1 is the head's widest line."""
    if (at := position_of({"m1": "TP9", "m2": "TP10"}.get(channel.casefold(), channel))) is None:
        return None
    outward = np.arccos(np.clip(at[2], -1, 1)) / (np.pi / 2) / max(np.hypot(at[0], at[1]), 1e-9)
    return float(at[0] * outward), float(at[1] * outward)
