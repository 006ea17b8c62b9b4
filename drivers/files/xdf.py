"""XDF, as LabRecorder writes it."""

import logging
from pathlib import Path
from typing import Any

import numpy as np

from ...assets.language import _
from ..api import DriverError
from ..channels import Channel, true_reference
from ..electrodes import choose_electrodes, completed
from ..montage import names_site
from .markers import Marker
from .signals import Hints, Signals, unfinished

Stream = dict[str, Any]


def _first(table: Any, *keys: str) -> Any:
    for key in keys:
        table = ((table or {}).get(key) or [""])[0] or ""
    return table


def _rate_hz(stream: Stream) -> float:
    is_text = _first(stream["info"], "channel_format") == "string"
    return 0 if is_text else float(_first(stream["info"], "nominal_srate"))


def _channels(stream: Stream) -> list[Channel]:
    info = stream["info"]
    count = int(_first(info, "channel_count"))
    described = (_first(info, "desc", "channels") or {}).get("channel", [])
    channels = [
        Channel(*(_first(entry, key).strip() for key in ("label", "type", "unit"))) for entry in described
    ]
    return completed(
        channels if len(channels) == count else [Channel()] * count, _first(info, "type"), _rate_hz(stream)
    )


def read_xdf(path: Path, hints: Hints) -> Signals:
    import pyxdf

    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    streams = pyxdf.load_xdf(str(path), dejitter_timestamps=False)[0]
    eeg = _eeg_stream(path, streams)
    stamps_s = np.asarray(eeg["time_stamps"], float)
    values = np.asarray(eeg["time_series"]).T
    markers = [
        Marker(float(stamp_s - stamps_s[0]), str(code), str(stream["info"]["stream_id"]))
        for stream in streams
        if not _rate_hz(stream)
        for stamp_s, codes in zip(stream["time_stamps"], stream["time_series"], strict=False)
        for code in codes
    ]
    described = _first(eeg["info"], "desc")
    return Signals(
        "XDF",
        _channels(eeg),
        _rate_hz(eeg),
        lambda rows: values[rows].astype(float),
        stamps_s=stamps_s,
        markers=markers,
        reference=true_reference(
            _first(described, "reference", "label"),
            _first(described, "reference", "subtracted"),
            _first(described, "acquisition", "manufacturer"),
        ),
        warnings=[] if "footer" in eeg else [unfinished(path)],
    )


def _eeg_stream(path: Path, streams: list[Stream]) -> Stream:
    """The one with samples that has the best evidence: its type, its sites, or signals that may be EEG."""
    regular = [stream for stream in streams if _rate_hz(stream) and len(stream["time_stamps"])]
    typed = [stream for stream in regular if _first(stream["info"], "type").casefold() == "eeg"]
    possible = [stream for stream in typed or regular if choose_electrodes(_channels(stream)).names]
    sited = [stream for stream in possible if any(names_site(each.label) for each in _channels(stream))]
    fitting = (possible if typed else sited or possible) or typed
    if len(fitting) == 1:
        return fitting[0]
    if not regular:
        raise DriverError(_("{path} holds no samples of EEG. It may be cut off.").format(path=path))
    held = ", ".join(f"{_first(each['info'], 'name')} ({_first(each['info'], 'type')})" for each in streams)
    raise DriverError(
        _("{path} needs exactly one stream of EEG, and has: {held}.").format(path=path, held=held)
    )
