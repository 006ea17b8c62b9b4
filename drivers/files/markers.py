"""Finds flashes among a recording's own markers, or in another tool's table of events."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..events import Event, TrialType, event_of

# OpenViBE's codes come as numbers or by name.
_TARGETS = ("target", "33285", "0x8205", "0x00008205", "ovtkstimulationidtarget", "oddball", "deviant")
_NONTARGETS = ("nontarget", "33286", "0x8206", "0x00008206", "ovtkstimulationidnontarget", "standard")
_MOST_LISTED = 20


@dataclass(frozen=True)
class Marker:
    """A code at some time after the first sample. Its `source` is the channel or stream that held it."""

    onset_s: float
    code: str
    source: str = ""
    duration_s: float | None = None


def changes_in(values: NDArray[np.floating], times_s: NDArray[np.float64], source: str) -> list[Marker]:
    """A marker wherever a trigger channel takes a value other than 0."""
    values = np.nan_to_num(values).round(3)
    changes = np.flatnonzero((np.diff(values, prepend=0) != 0) & (values != 0))
    return [Marker(float(times_s[at]), f"{values[at]:.10g}", source) for at in changes]


def _plain(code: str) -> str:
    """So that `Stimulus/S  2`, `S2` and `2.0` are one code, and so are `Non-Target` and `nontarget`."""
    last = re.sub(r"\.0*$", "", code.rpartition("/")[2].strip().casefold())
    return re.sub(r"^s(?=\d+$)", "", re.sub(r"[\W_]", "", last))


def flashes_among(
    markers: Sequence[Marker], targets: Sequence[str] = (), nontargets: Sequence[str] = ()
) -> list[Event]:
    """From the first source that has both kinds. Without codes, the usual words count, and the game's own."""
    if not targets and (own := list(_own_flashes(markers))):
        return own
    kinds: dict[str, TrialType] = dict.fromkeys(map(_plain, nontargets or _NONTARGETS), "nontarget")
    kinds |= dict.fromkeys(map(_plain, targets or _TARGETS), "target")
    by_source: dict[str, dict[float, Event]] = {}
    for marker in markers:
        if (kind := kinds.get(_plain(marker.code))) and marker.onset_s >= 0:
            flash = Event(marker.onset_s, marker.duration_s or None, kind)
            by_source.setdefault(marker.source, {})[marker.onset_s] = flash
    for flashes in by_source.values():
        if len({flash.trial_type for flash in flashes.values()}) == 2:
            return [flashes[onset_s] for onset_s in sorted(flashes)]
    return []


def _own_flashes(markers: Sequence[Marker]) -> Iterable[Event]:
    """Those that the game sent as LSL markers."""
    for marker in markers:
        with suppress(ValueError, KeyError, TypeError, AttributeError):
            if marker.code.startswith("{") and (said := json.loads(marker.code))["type"] == "flash":
                row = {key: str(said[key] or "") for key in ("trial_type", "selection", "cue")}
                yield event_of(row | {"onset": str(marker.onset_s), "cells": " ".join(said["cells"])})


def code_counts(markers: Iterable[Marker]) -> dict[str, int]:
    """The commonest codes."""
    return dict(Counter(marker.code[:40] for marker in markers).most_common(_MOST_LISTED))
