"""Where electrodes sit on the head."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

_OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
_DECORATION = re.compile(r"^eeg[ _-]*|-ref$|\.+$")


@cache
def _standard_positions() -> dict[str, tuple[str, NDArray[np.float64]]]:
    import mne

    positions = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    return {name.casefold(): (name, xyz / np.linalg.norm(xyz)) for name, xyz in positions.items()}


def _site(channel: str) -> tuple[str, NDArray[np.float64] | None]:
    key = _DECORATION.sub("", channel.strip().casefold())
    return _standard_positions().get(_OLD_NAMES.get(key, key), (channel.strip(), None))


def standard_names(channels: Sequence[str]) -> tuple[str, ...]:
    """Labels such as `PZ`, `T5` or `EEG Cz-Ref` in their 10-05 spelling, unless two would then be one."""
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
