"""The part of the scalp in which each lead of BioSemi's large caps lies, which its label does not tell."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

_LEAD = re.compile(r"[A-H]\d\d?")
_CAP_BY_LAST_BUNDLE = {"D": 128, "E": 160, "H": 256}


def sites_of(names: Sequence[str]) -> Sequence[str]:
    """The names, with the nearest 10-10 site in place of each lead if they hold most of such a cap."""
    leads = [name for name in names if _LEAD.fullmatch(name)]
    size = _CAP_BY_LAST_BUNDLE.get(max(leads)[0]) if _has_first_bundle(leads) else None
    if not size or len(leads) <= size / 2:
        return names
    return [_nearest_sites(size).get(name, name) for name in names]


def _has_first_bundle(leads: Sequence[str]) -> bool:
    """A1 and A2 alone are the ears, as beside another maker's series E1, E2 and so on."""
    return sum(name.startswith("A") for name in leads) > 2


@cache
def _nearest_sites(size: int) -> dict[str, str]:
    import mne

    leads, sites = (
        mne.channels.make_standard_montage(f"biosemi{each}").get_positions()["ch_pos"] for each in (size, 64)
    )
    nearest = (np.array(list(leads.values())) @ np.array(list(sites.values())).T).argmax(axis=1)
    return dict(zip(leads, np.array(list(sites))[nearest].tolist(), strict=True))
