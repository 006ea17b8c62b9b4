"""EDF, EDF+ and BDF, also when they were paused or never finished."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...assets.language import _
from ..channels import Channel
from .markers import Marker
from .records import FIXED_BYTES, Records, eeg_samples, fields, plain_header, text_of, whole_records
from .signals import Hints, Signals, check_size

_ANNOTATION = re.compile(rb"([+-][\d.]+)(?:\x15([\d.]+))?\x14([^\0]*)")


def read_edf(path: Path, hints: Hints) -> Signals:
    import mne

    check_size(path, FIXED_BYTES)
    content = path.read_bytes()
    is_bdf = content.startswith(b"\xffBIOSEMI")
    # Emotiv's software once put a date in the version's place.
    if not (content[252:256].strip().isdigit() and (is_bdf or content[:1].isdigit())):
        raise ValueError(_("it does not begin as one"))
    count = int(content[252:256])
    check_size(path, start := FIXED_BYTES * (count + 1))
    header = content[:start]
    labels, units = (
        [text_of(field) for field in fields(header, count, *place)] for place in ((0, 16), (96, 8))
    )
    samples = [int(text_of(field)) for field in fields(header, count, 216, 8)]
    channels = [Channel(label, "", unit) for label, unit in zip(labels, units, strict=True)]
    edges = np.cumsum([0, *samples]) * (2 + is_bdf)
    held = (len(content) - start) // int(edges[-1])
    declared = int(text_of(header[236:244]) or -1)
    # A recorder that dies may leave an earlier count behind, and nothing follows the records in this format.
    length, warnings = whole_records(path, declared if declared >= held else -1, held)
    data = np.frombuffer(content, np.uint8, length * int(edges[-1]), start).reshape(length, -1)
    notes = [row for row, label in enumerate(labels) if label.endswith("DF Annotations")]
    starts_s, markers = _annotations([data[:, edges[row] : edges[row + 1]] for row in notes])
    record_s = float(text_of(header[244:252]).replace(",", ".")) or 1
    plain = plain_header(header, count)
    plain[8:252] = b"".join([b" " * 160, b"01.01.0000.00.00", b"%-52d%-8d%-8d" % (start, length, 1)])
    in_record = eeg_samples(channels, samples, hints)
    open_raw = mne.io.read_raw_bdf if is_bdf else mne.io.read_raw_edf
    records = Records(b"".join([plain, data.data]), open_raw, samples, length, in_record)
    rate_hz = round(in_record / record_s, 6)
    is_paused = header[192:197] in (b"EDF+D", b"BDF+D") and len(starts_s) == length
    return Signals(
        "BDF" if is_bdf else "EDF",
        channels,
        rate_hz,
        records.read,
        stamps_s=np.add.outer(starts_s, np.arange(in_record) / rate_hz).ravel() if is_paused else None,
        are_exact=True,
        markers=markers,
        warnings=warnings,
    )


def _annotations(signals: list[NDArray[np.uint8]]) -> tuple[list[float], list[Marker]]:
    """When each record began, which is its first annotation, and the annotations with a text."""
    found = [[_ANNOTATION.findall(record.tobytes()) for record in signal] for signal in signals]
    starts_s = [float(record[0][0]) for record in (found or [[]])[0] if record]
    first_s = next(iter(starts_s), 0)
    markers = [
        Marker(float(onset) - first_s, text_of(text), duration_s=float(duration or 0))
        for signal in found
        for record in signal
        for onset, duration, texts in record
        for text in filter(None, texts.split(b"\x14"))
    ]
    return starts_s, markers
