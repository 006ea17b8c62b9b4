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
_MASTOIDS = {"m1": "TP9", "m2": "TP10"}
_IN_A_BUNDLE = re.compile(r"[A-H]([1-9]|[12]\d|3[0-2])")
_CAP_BY_LAST_BUNDLE = {"D": 128, "E": 160, "H": 256}
# Pz lies 46° from the vertex in MNE's BioSemi montages, and 36° in its spherical 10-05 montage.
_BIOSEMI_TO_1005 = 36 / 46

Position = NDArray[np.float64]


@cache
def _standard_positions() -> dict[str, tuple[str, Position]]:
    import mne

    positions = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    return {name.casefold(): (name, xyz / np.linalg.norm(xyz)) for name, xyz in positions.items()}


@cache
def _cap_positions(size: int) -> dict[str, Position]:
    """The electrodes of one of BioSemi's large caps, on the sphere of the 10-05 sites."""
    import mne

    positions = mne.channels.make_standard_montage(f"biosemi{size}").get_positions()["ch_pos"]
    right, front, up = np.array(list(positions.values())).T
    down = _BIOSEMI_TO_1005 * np.arctan2(np.hypot(right, front), up)
    around = np.arctan2(front, right)
    vectors = np.column_stack([np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down)])
    return dict(zip(positions, vectors, strict=True))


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


def _site(channel: str) -> tuple[str, Position | None]:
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


def position_of(channel: str) -> Position | None:
    """The unit vector (right, front, up) of a 10-05 site, or None for any other name."""
    return _site(channel)[1]


def is_bundled(channels: Sequence[str]) -> bool:
    """Whether these are BioSemi's labels A1 to H32, among which C3 or F4 is a lead's number and no site."""
    only_leads = [name for name in channels if _IN_A_BUNDLE.fullmatch(name) and not names_site(name)]
    only_sites = [name for name in channels if names_site(name) and not _IN_A_BUNDLE.fullmatch(name)]
    return len(only_leads) > len(only_sites) and any(name[0] in "ABCD" for name in only_leads)


def positions_of(channels: Sequence[str]) -> list[Position | None]:
    """Each channel's unit vector, or None. Leads in bundles have one where most of a known cap is there."""
    if not is_bundled(channels):
        return list(map(position_of, channels))
    leads = {name for name in channels if _IN_A_BUNDLE.fullmatch(name)}
    size = _CAP_BY_LAST_BUNDLE.get(max(leads)[0])
    on_cap = _cap_positions(size) if size and len(leads) > size / 2 else {}
    return [on_cap.get(name) if name in leads else position_of(name) for name in channels]


def nearest_channel(site: str, channels: Sequence[str]) -> str | None:
    """The channel closest to a site, or None where the positions are unknown."""
    wanted = position_of(site)
    if wanted is None:
        return None
    placed = zip(channels, positions_of(channels), strict=True)
    closeness = {name: float(at @ wanted) for name, at in placed if at is not None}
    return max(closeness, key=closeness.__getitem__, default=None)


def places_on_disc(channels: Sequence[str]) -> list[tuple[float, float] | None]:
    """Each channel's (right, front) as seen from above, where 1 is the head's widest line."""
    positions = positions_of([_MASTOIDS.get(name.casefold(), name) for name in channels])
    return [None if at is None else _from_above(at) for at in positions]


def _from_above(at: Position) -> tuple[float, float]:
    outward = np.arccos(np.clip(at[2], -1, 1)) / (np.pi / 2) / max(np.hypot(at[0], at[1]), 1e-9)
    return float(at[0] * outward), float(at[1] * outward)
