"""Decides where a recording's flashes come from: its events table, its board, or one source of markers."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..api import DriverError
from ..channels import Channel
from ..events import LARGEST_MB, Event, events_path, parse_events
from ..montage import names_site
from ..textfile import read_text
from .bci2000 import STIMULUS_STATES, stimuli
from .markers import Marker, code_counts, flashes_by_source
from .other_events import foreign_markers
from .signals import Hints, Signals
from .triggers import are_codes, changes_in, words_in

# Above these bits of its status, a BioSemi file keeps the amplifier's state.
_TRIGGER_BITS = 0xFFFF
# Emotiv's index and type of a marker are not its code.
_OTHER_MARKER = re.compile(r"marker(?!.?(index|type))", re.IGNORECASE)


@dataclass(frozen=True)
class Found:
    """A recording's `events`, the `source` of their flashes, and all the `markers` that were seen."""

    events: list[Event]
    source: str | None
    markers: list[Marker]
    warnings: list[str] = field(default_factory=list)


def source_names(signals: Signals) -> list[str]:
    """Each signal's name as a source of markers: its label, or its number if that is blank or not unique."""
    labels = [channel.label.strip() for channel in signals.channels]
    return [label if label and labels.count(label) == 1 else str(at) for at, label in enumerate(labels, 1)]


def with_named_source(hints: Hints, signals: Signals) -> Hints:
    """The hints, with a signal's name in place of its number."""
    names = source_names(signals)
    numbered = {str(number): name for number, name in enumerate(names, 1) if str(number) not in names}
    return replace(hints, marker_source=numbered.get(hints.marker_source, hints.marker_source))


def find_events(
    path: Path, signals: Signals, others: list[int], times_s: NDArray[np.float64], hints: Hints
) -> Found:
    """The flashes and breaks. `others` are the rows that are not EEG, and `times_s` each sample's time."""
    triggers = [row for row in others if signals.channels[row].is_trigger]
    own = signals.markers + _in_signals(signals, triggers, times_s)
    breaks = [Event(onset_s, None, "boundary") for onset_s in signals.breaks_s]
    listed: list[Marker] | None = None
    if (table := events_path(path)).exists():
        text = read_text(table, LARGEST_MB)
        listed = foreign_markers(text)
        if listed is None and not hints.targets and _allows(hints, table.name):
            return Found(parse_events(text, table), table.name, own)
    markers = (listed or []) + own
    warnings = []
    if listed is not None and not hints.marker_source and not _fitting(listed, hints):
        warnings.append(_("{table} is another tool's, and lists no flashes.").format(table=table))
    may_use_states = not hints.targets and _allows(hints, STIMULUS_STATES[0])
    if may_use_states and (flashes := signals.flashes or _by_states(signals, times_s)):
        return Found(flashes + breaks, STIMULUS_STATES[0], markers, warnings)
    fitting = _fitting(listed or [], hints) or _fitting(own, hints)
    if not fitting:
        spare = _in_signals(signals, _spare_rows(signals, others, hints), times_s)
        markers += spare
        fitting = _fitting(spare, hints)
    if not fitting:
        _check_hints(path, markers, hints)
        return Found(breaks, None, markers, warnings)
    if len({tuple(flash.trial_type for flash in flashes) for flashes in fitting.values()}) == 1:
        source = next(iter(fitting))
        return Found(fitting[source] + breaks, source, markers, warnings)
    message = _(
        "{path} has flashes in several places, which disagree: {sources}. Choose one with --marker-source."
    ).format(path=path, sources=", ".join(fitting))
    if hints.targets:
        raise DriverError(message)
    # Its signal can still be inspected and streamed.
    return Found(breaks, None, markers, [*warnings, message])


def _allows(hints: Hints, source: str) -> bool:
    """Whether the user named this source, or none."""
    return hints.marker_source.casefold() in ("", source.casefold())


def _fitting(markers: list[Marker], hints: Hints) -> dict[str, list[Event]]:
    """The flashes of each source that the user allows, and that has targets and non-targets."""
    allowed = [marker for marker in markers if _allows(hints, marker.source)]
    return flashes_by_source(allowed, hints.targets, hints.nontargets)


def _spare_rows(signals: Signals, others: list[int], hints: Hints) -> list[int]:
    """The rows that are no triggers by their labels, but hold codes or words, or that the user named."""
    rows = []
    for row, name in enumerate(source_names(signals)):
        channel = signals.channels[row]
        if row in others and channel.is_trigger:
            continue
        # This type only says that a signal is not EEG.
        is_known = Channel(channel.label, channel.kind.removesuffix("misc")).is_known_as_other
        may_mark = _OTHER_MARKER.match(channel.label) or not (is_known or names_site(channel.label))
        if name.casefold() == hints.marker_source.casefold() or (
            row in others and may_mark and _holds_codes(signals, row)
        ):
            rows.append(row)
    return rows


def _holds_codes(signals: Signals, row: int) -> bool:
    """Whether a signal holds words, or whole numbers that change now and then."""
    if words := signals.words(row):
        return 1 < len(set(words.values())) < signals.length / 2
    values = np.nan_to_num(signals.read([row])[0])
    return bool(np.ptp(values) and are_codes(values))


def _in_signals(signals: Signals, rows: list[int], times_s: NDArray[np.float64]) -> list[Marker]:
    """The markers in these rows."""
    names = source_names(signals)
    markers = []
    for row in rows:
        if words := signals.words(row):
            markers += words_in(words, times_s, names[row])
            continue
        values = np.nan_to_num(signals.read([row])[0])
        if signals.channels[row].label == "Status":
            values = (np.rint(values).astype(np.int64) & _TRIGGER_BITS).astype(float)
        markers += changes_in(values, times_s, names[row])
    return markers


def _by_states(signals: Signals, times_s: NDArray[np.float64]) -> list[Event]:
    """The flashes of BCI2000's states, where another format holds those as signals."""
    labels = [channel.label for channel in signals.channels]
    if not set(STIMULUS_STATES) <= set(labels):
        return []
    values = np.rint(np.nan_to_num(signals.read([labels.index(name) for name in STIMULUS_STATES])))
    states = dict(zip(STIMULUS_STATES, values.astype(np.int64), strict=True))
    return [
        replace(flash, onset_s=float(times_s[round(flash.onset_s * signals.rate_hz)]))
        for flash in stimuli(states, signals.rate_hz)
    ]


def _check_hints(path: Path, markers: list[Marker], hints: Hints) -> None:
    """Refuse a source or codes that the user named, and that the file lacks."""
    sources = dict.fromkeys(marker.source for marker in markers)
    if hints.marker_source:
        markers = [each for each in markers if _allows(hints, each.source)]
        if not markers:
            message = _("{path} has no markers in {source!r}. It has some in: {sources}.")
            raise DriverError(
                message.format(path=path, source=hints.marker_source, sources=", ".join(sources) or _("none"))
            )
    # Markers before the signal are no flashes, which is a fault of their times and not of the codes.
    shifted = [replace(marker, onset_s=abs(marker.onset_s)) for marker in markers]
    if hints.targets and not flashes_by_source(shifted, hints.targets, hints.nontargets):
        message = _("{path} does not have both a target's code and a non-target's. Its codes are: {codes}.")
        raise DriverError(message.format(path=path, codes=", ".join(code_counts(markers)) or _("none")))
