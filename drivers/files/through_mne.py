"""EDF, BDF, GDF, BrainVision, FIF and ANT's .cnt. MNE reads a short file silently, so sizes are checked."""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...assets.language import _
from ..api import DriverError
from ..channels import is_eeg
from .signals import Signals, check_has_eeg, check_size, cut_off

# MNE converts these to volts, and takes any other unit to be volts already.
_CONVERTED = ("uV", "µV", "μV", "mV", "V")
_UV_PER_OTHER_UNIT = {"": 1, "uv": 1, "µv": 1, "mv": 1e3, "nv": 1e-3, "microv": 1}


def _signals(path: Path, raw: Any, uv_per_value: dict[str, float] | None = None) -> Signals:
    kinds = dict(zip(raw.ch_names, raw.get_channel_types(), strict=True))
    scales = dict.fromkeys(kinds, 1e6) | (uv_per_value or {})
    eeg = [name for name, kind in kinds.items() if kind == "eeg" and is_eeg(name) and scales[name]]
    check_has_eeg(path, eeg, raw.ch_names)
    if not raw.n_times:
        raise cut_off(path, _("it holds no sample"))
    samples_uv = raw.get_data([raw.ch_names.index(name) for name in eeg])
    samples_uv *= np.array([[scales[name]] for name in eeg])
    return Signals(eeg, float(raw.info["sfreq"]), samples_uv, [name for name in kinds if name not in eeg])


def read_edf(path: Path) -> Signals:
    """Also BDF. A channel without a unit is taken to be in µV, and one in % or the like is no EEG."""
    import mne

    check_size(path, 256)
    with path.open("rb") as file:
        fixed = file.read(256)
        if not fixed.startswith((b"0 ", b"\xffBIOSEMI")):
            raise ValueError(_("it does not begin as one"))
        count = int(fixed[252:])
        is_bdf = fixed.startswith(b"\xff")
        check_size(path, 256 * (count + 1))
        described = file.read(256 * count).decode("latin-1")
    labels, units, samples = (
        [described[start * count + width * row :][:width].strip() for row in range(count)]
        for start, width in ((0, 16), (96, 8), (216, 8))
    )
    check_size(path, 256 * (count + 1) + int(fixed[236:244]) * sum(map(int, samples)) * (2 + is_bdf))
    scales = {
        label: 1e6 if unit in _CONVERTED else _UV_PER_OTHER_UNIT.get(unit.casefold(), 0)
        for label, unit in zip(labels, units, strict=True)
    }
    # MNE raises every channel to the fastest one's rate, so sensors are left out from the start.
    others = [label for label in labels if not (is_eeg(label) and scales[label])]
    check_has_eeg(path, [label for label in labels if label not in others], labels)
    read = mne.io.read_raw_bdf if is_bdf else mne.io.read_raw_edf
    with path.open("rb") as file:
        raw = read(file, exclude=others, encoding="latin1", preload=True, verbose="error")
    found = _signals(path, raw, scales)
    return replace(found, others=found.others + [label for label in others if "Annotations" not in label])


def read_gdf(path: Path) -> Signals:
    import mne

    return _signals(path, mne.io.read_raw_gdf(path, verbose="error"))


def read_fif(path: Path) -> Signals:
    import mne

    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        raw = mne.io.read_raw_fif(path, verbose="warning")
    if any("Invalid tag" in str(warning.message) for warning in told):
        raise cut_off(path, _("it ends in the middle of its data"))
    return _signals(path, raw)


def read_cnt(path: Path) -> Signals:
    import mne

    with path.open("rb") as file:
        start = file.read(12)
    if not start.startswith((b"RIFF", b"RF64")):
        raise DriverError(
            _("{path} is not one of ANT's .cnt files. Export a Neuroscan file as EDF.").format(path=path)
        )
    check_size(path, int.from_bytes(start[4 : 8 if start.startswith(b"RIFF") else 12], "little"))
    return _signals(path, mne.io.read_raw_ant(path, verbose="error"))


def read_brainvision(path: Path) -> Signals:
    """These files need no ending, and so open after a crash. A broken last sample is only a warning."""
    import mne

    if b"\0" in (header := path.read_bytes()):
        raise ValueError(_("the header is not UTF-8 text. Save the file as UTF-8"))
    text = header.decode(errors="replace")
    raw = mne.io.read_raw_brainvision(path, verbose="error")
    data = Path(raw.filenames[0])
    width = {"short": 2}.get(raw.orig_format, 4)
    declared = re.search(r"^DataPoints=(\d+)", text, re.MULTILINE)
    is_binary = "DataFormat=BINARY" in text
    frame = width * len(raw.ch_names)
    if is_binary and declared:
        check_size(data, int(declared[1]) * frame)
    reference = re.search(r"^Reference: (\S[ -~]*?)\s*$", text, re.MULTILINE)
    broken = [_("{data} ends in the middle of a sample, so it was cut off.").format(data=data)] * bool(
        is_binary and data.stat().st_size % frame
    )
    return replace(_signals(path, raw), reference=reference[1] if reference else "unknown", warnings=broken)
