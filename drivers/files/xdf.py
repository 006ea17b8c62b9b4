"""XDF, as LabRecorder writes it."""

import logging
from pathlib import Path
from typing import Any

import numpy as np

from ...assets.language import _
from ..api import DriverError
from ..caps import UNUSED
from ..channels import Channel, microvolts_in, usual_names
from .signals import Signals, check_has_eeg, cut_off

_GAP_S = 0.5


def _first(table: Any, key: str) -> Any:
    return ((table or {}).get(key) or [""])[0] or ""


def read_xdf(path: Path) -> Signals:
    import pyxdf

    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    streams = pyxdf.load_xdf(str(path), synchronize_clocks=False, dejitter_timestamps=False)[0]
    regular = [
        s
        for s in streams
        if float(_first(s["info"], "nominal_srate")) and _first(s["info"], "channel_format") != "string"
    ]
    fitting = [s for s in regular if _first(s["info"], "type").casefold() == "eeg"] or regular
    if len(fitting) != 1:
        held = ", ".join(f"{_first(s['info'], 'name')} ({_first(s['info'], 'type')})" for s in streams)
        raise DriverError(
            _("{path} needs exactly one stream of EEG, and has: {held}.").format(
                path=path, held=held or "none, so it may be cut off"
            )
        )
    info = fitting[0]["info"]
    stamps_s = fitting[0]["time_stamps"]
    if "footer" not in fitting[0] or not len(stamps_s):
        raise cut_off(path, _("its stream of EEG has no end"))
    rate_hz = float(_first(info, "nominal_srate"))
    values = np.asarray(fitting[0]["time_series"]).T
    described = (_first(_first(info, "desc"), "channels") or {}).get("channel", [])
    channels = [
        Channel(*(_first(entry, key).strip() for key in ("label", "type", "unit"))) for entry in described
    ]
    channels = channels if len(channels) == len(values) else [Channel()] * len(values)
    names = usual_names(channels, _first(info, "type"), rate_hz)
    rows = [row for row, name in enumerate(names) if name != UNUSED]
    check_has_eeg(path, [names[row] for row in rows], [channel.label for channel in channels])
    gaps = int((np.diff(stamps_s) > _GAP_S).sum())
    return Signals(
        [names[row] for row in rows],
        rate_hz,
        values[rows] * np.array([[microvolts_in(channels[row].unit)] for row in rows]),
        [channel.label for row, channel in enumerate(channels) if row not in rows and channel.label],
        warnings=[
            _("{path} has gaps in its time stamps ({gaps}), which onsets must leave out.").format(
                path=path, gaps=gaps
            )
        ]
        * bool(gaps),
    )
