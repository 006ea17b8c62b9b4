"""Decides, for every driver and reader, which signals are electrodes on the scalp.

A signal needs evidence: a site's name, a place in a numbered series, or where no signal has either, a
waveform like that of EEG. A label, a type or a unit that is known for something else counts against it.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..assets.language import _
from .caps import CAPS, name_rows, no_eeg, numbered
from .channels import Channel
from .montage import names_site, shared_reference, standard_names

# Gives some of the samples of these rows, shaped (rows, samples).
Look = Callable[[list[int]], NDArray[np.floating]]

_EEG_TYPES = ("", "eeg", "exg", "signal", "data", "unknown", "none", "n/a")
_NUMBERED = re.compile(r"((eeg|exg)[ _.:#-]*)?(ch(an(nel)?)?|electrode|[a-z])?[ _.:#-]*\d*", re.IGNORECASE)
_UNICORN_COMBINED = ("data", 17, 250)
_UNICORN_REST = (*["Accelerometer"] * 3, *["Gyroscope"] * 3, "Battery", "Counter", "Validation")
_FEWEST_SAMPLES = 32
_MOST_LEVELS = 4
_MOSTLY = 0.8


@dataclass(frozen=True)
class Electrodes:
    """The `names` of the rows that are EEG, the labels of the `others`, and any `reference` in labels."""

    names: dict[int, str]
    others: tuple[str, ...]
    reference: str | None


def is_digital(values: NDArray[np.floating]) -> bool:
    """Whether a signal moves as a trigger, a flag, a counter or a clock does. A flat one tells nothing."""
    values = values[np.isfinite(values)]
    if len(values) < _FEWEST_SAMPLES or not (steps := np.diff(values)).any():
        return False
    # An electrode that has drifted to its amplifier's limit stands still too, but was EEG until then.
    moves = np.count_nonzero(steps[1:] * steps[:-1] < 0)
    is_stepwise = np.mean(steps == 0) > _MOSTLY and moves <= np.count_nonzero(steps) / 4
    return bool(is_stepwise or np.mean(steps >= 0) > 0.9 or len(np.unique(values)) <= _MOST_LEVELS)


def _is_idle(values: NDArray[np.floating]) -> bool:
    """Whether an input has nothing on it."""
    return len(values) >= _FEWEST_SAMPLES and not np.nan_to_num(values).any()


def completed(channels: Sequence[Channel], stream_type: str, rate_hz: float) -> list[Channel]:
    """A stream's channels, with the labels that the Unicorn's bridge leaves out."""
    is_bare = not any(channel.label for channel in channels)
    if is_bare and (stream_type.casefold(), len(channels), rate_hz) == _UNICORN_COMBINED:
        return [Channel(label) for label in (*CAPS["unicorn"], *_UNICORN_REST)]
    return list(channels)


def choose_electrodes(
    channels: Sequence[Channel], given: Sequence[str] = (), look: Look | None = None, vouched: bool = False
) -> Electrodes:
    """The user's own names stand, if they are `given`. `look` is called only where the labels leave doubt.

    Where a user or a driver has `vouched` for the labels, an unknown one is an electrode's too.
    """
    labels = [channel.label.strip() for channel in channels]
    numbers = numbered(len(labels))
    if given:
        names = name_rows(given, (), len(labels))
    else:
        rows = _with_evidence(channels, look, vouched)
        names = {
            row: labels[row] if labels[row] and labels.count(labels[row]) == 1 else numbers[row]
            for row in rows
        }
    others = tuple(labels[row] or numbers[row] for row in range(len(labels)) if row not in names)
    spelled = dict(zip(names, standard_names(list(names.values())), strict=True))
    return Electrodes(spelled, others, shared_reference(list(names.values())))


def _with_evidence(channels: Sequence[Channel], look: Look | None, vouched: bool) -> list[int]:
    possible = [row for row, channel in enumerate(channels) if not channel.is_known_as_other]
    possible = [row for row in possible if channels[row].may_be_voltage] or possible
    sites = [row for row in possible if names_site(channels[row].label)]
    unnamed = [row for row in possible if row not in sites and channels[row].kind.casefold() in _EEG_TYPES]
    series = [row for row in unnamed if _NUMBERED.fullmatch(channels[row].label.strip())]
    # Beside a named cap, a few numbered inputs are spare ones. BioSemi's own series runs A1, B1 and on.
    is_series = len(series) >= max(len(sites), 2) or any(channels[row].label == "A3" for row in series)
    doubtful = unnamed if vouched else series if is_series else [] if sites else unnamed
    if look and doubtful:
        seen = dict(zip(doubtful, look(doubtful), strict=True))
        doubtful = [row for row in doubtful if not is_digital(seen[row])]
        live = [row for row in doubtful if vouched or not _is_idle(seen[row])]
        doubtful = live if live or sites else doubtful
    return sorted(sites + doubtful)


def of_stream(
    channels: Sequence[Channel], given: Sequence[str], look: Look | None = None, vouched: bool = False
) -> Electrodes:
    """The electrodes of a stream, which must have one."""
    electrodes = choose_electrodes(channels, given, look, vouched)
    if not electrodes.names:
        raise no_eeg()
    return electrodes


def left_out_notice(others: Sequence[str]) -> str:
    return _("These signals are not EEG, and are left out: {others}.").format(others=", ".join(others))
