"""Finds flashes among a recording's own markers, or in another tool's table of events."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from ...assets.language import _
from ..api import DriverError
from ..events import Event, TrialType, event_of

# OpenViBE's codes come as numbers or by name.
_TARGETS = ("target", "33285", "0x8205", "0x00008205", "ovtkstimulationidtarget", "oddball", "deviant")
_NONTARGETS = ("nontarget", "33286", "0x8206", "0x00008206", "ovtkstimulationidnontarget", "standard")
_MOST_LISTED = 20
# Words and numbers. A hyphen is a minus sign unless it follows a letter or a digit.
_PARTS = re.compile(r"(?:(?<![^\W_])-)?[0-9]+(?:\.[0-9]+)?|[^\W\d_]+")


@dataclass(frozen=True)
class Marker:
    """A code at some time after the first sample. Its `source` is the channel or stream that held it."""

    onset_s: float
    code: str
    source: str = "annotations"
    duration_s: float | None = None


@lru_cache(maxsize=4096)
def _plain(code: str) -> str:
    """A code's letters and numbers. `S  2` and `2.0` are `2`, and `Non-Target` is `nontarget`."""
    parts = _PARTS.findall(unicodedata.normalize("NFKC", code).casefold())
    plain = "".join(f"<{float(part):.15g}>" if "0" <= part[-1] <= "9" else part for part in parts)
    return re.sub(r"^s(?=<[^>]*>$)", "", plain) or code.strip()


def _meant_by(given: str, codes: Collection[str]) -> set[str]:
    """The file's codes that one stands for.

    That is the code itself, or else its other spellings. `1` and `Stimulus/1` stand for each other. Failing
    that, a code without a type stands for one of any other type, but a number never for a response.
    """
    if given in codes:
        return {given}
    kind, name = _type_and_name(given)
    kinds = {code: _type_and_name(code)[0] for code in codes if _type_and_name(code)[1] == name}
    meant = {code for code in kinds if kinds[code] == kind}
    if meant or "/" in given:
        return meant
    meant = {code for code in kinds if kinds[code] != "response" or not name.startswith("<")}
    if len({kinds[code] for code in meant}) > 1:
        message = _(
            "The code {code!r} fits several kinds of marker. Name those that you mean in full: {codes}."
        )
        raise DriverError(message.format(code=given, codes=", ".join(sorted(meant))))
    return meant


def _type_and_name(code: str) -> tuple[str, str]:
    """The plain parts of a code such as `Response/R  1`. One without a type is a stimulus."""
    kind, _slash, name = code.rpartition("/")
    return _plain(kind) or "stimulus", _plain(name)


def _named(listed: Sequence[str], codes: Collection[str]) -> set[str]:
    """The file's codes that a user listed. Neighbours in the list are one code if the file has that."""
    with_commas = [code for code in codes if "," in code]
    named: set[str] = set()
    start = 0
    while start < len(listed):
        runs = ((stop, ",".join(listed[start:stop])) for stop in range(len(listed), start + 1, -1))
        stop, given = next(
            (run for run in runs if _meant_by(run[1], with_commas)), (start + 1, listed[start])
        )
        named |= _meant_by(given, codes)
        start = stop
    return named


def _kinds(codes: Collection[str], targets: Sequence[str], nontargets: Sequence[str]) -> dict[str, TrialType]:
    """The trial type of each of a source's codes that has one."""
    if targets:
        others, wanted = _named(nontargets, codes), _named(targets, codes)
    else:
        names = {code: _type_and_name(code)[1] for code in codes if _type_and_name(code)[0] != "response"}
        others, wanted = (
            {code for code, name in names.items() if name in usual}
            for usual in (set(map(_plain, _NONTARGETS)), set(map(_plain, _TARGETS)))
        )
    if both := others & wanted:
        message = _("--target-codes and --nontarget-codes must differ, but both name {codes}.")
        raise DriverError(message.format(codes=", ".join(sorted(both))))
    kinds: dict[str, TrialType] = dict.fromkeys(others, "nontarget")
    return kinds | dict.fromkeys(wanted, "target")


def grouped(markers: Iterable[Marker]) -> dict[str, list[Marker]]:
    """The markers of each source."""
    sources: dict[str, list[Marker]] = {}
    for marker in markers:
        sources.setdefault(marker.source, []).append(marker)
    return sources


def flashes_by_source(
    markers: Sequence[Marker], targets: Sequence[str] = (), nontargets: Sequence[str] = ()
) -> dict[str, list[Event]]:
    """The flashes of each source that has both kinds. Without codes, the game's own count, or usual words."""
    sources = grouped(marker for marker in markers if marker.onset_s >= 0)
    found = {}
    for source, held in sources.items():
        if not targets and (own := list(_own_flashes(held))):
            return {source: own}
        kinds = _kinds({marker.code for marker in held}, targets, nontargets)
        # A target may carry the code of every flash too.
        ranked = sorted((each for each in held if each.code in kinds), key=lambda each: kinds[each.code])
        flashes = {
            each.onset_s: Event(each.onset_s, each.duration_s or None, kinds[each.code]) for each in ranked
        }
        if len({flash.trial_type for flash in flashes.values()}) == 2:
            found[source] = [flashes[onset_s] for onset_s in sorted(flashes)]
    return found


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
