"""GDF 1 and 2. MNE needs the optional events table, and takes neither a third header nor most units."""

import struct
from pathlib import Path

import numpy as np

from ...assets.language import _
from ..channels import Channel
from .markers import Marker
from .records import FIXED_BYTES, Records, eeg_samples, fields, plain_header, text_of, whole_records
from .signals import Hints, Signals, check_size, unfinished

_SAMPLE_BYTES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 8, 8: 8, 16: 4, 17: 8}
_UNIT_CODES = {4256: "V", 4274: "mV", 4275: "uV", 4276: "nV"}
_NO_EVENTS = bytes([1, 0, 0, 0, 0, 0, 0, 0])


def read_gdf(path: Path, hints: Hints) -> Signals:
    import mne

    check_size(path, FIXED_BYTES)
    content = path.read_bytes()
    if not content.startswith(b"GDF"):
        raise ValueError(_("it does not begin as one"))
    is_old = float(content[4:8]) < 1.9
    declared, numerator, denominator, count = struct.unpack_from("<qIIH", content, 236)
    start = struct.unpack_from("<q" if is_old else "<H", content, 184)[0] * (1 if is_old else FIXED_BYTES)
    check_size(path, start)
    header = content[:start]
    labels = map(text_of, fields(header, count, 0, 16))
    units = [_unit(header, count, row, is_old) for row in range(count)]
    channels = [Channel(label, "", unit) for label, unit in zip(labels, units, strict=True)]
    samples, types = (
        [int.from_bytes(field, "little") for field in fields(header, count, at, 4)] for at in (216, 220)
    )
    if unknown := set(types) - _SAMPLE_BYTES.keys():
        raise ValueError(_("its samples are of type {number}, which is not read").format(number=min(unknown)))
    record_bytes = sum(each * _SAMPLE_BYTES[kind] for each, kind in zip(samples, types, strict=True))
    length, warnings = whole_records(path, declared, (len(content) - start) // record_bytes)
    end = start + length * record_bytes
    plain = plain_header(header, count)
    plain[8:184] = bytes(176)
    plain[184:192] = struct.pack("<q", len(plain) if is_old else count + 1)
    plain[236:252] = struct.pack("<qII", length, 1, 1)
    if not is_old:
        # MNE fails at a later version's impedances, unless it reads from a disk.
        plain[:8] = b"GDF 2.10"
        plain[FIXED_BYTES + 102 * count : FIXED_BYTES + 104 * count] = bytes(2 * count)
    in_record = eeg_samples(channels, samples, hints)
    rate_hz = in_record * denominator / (numerator or 1)
    markers = [] if warnings else _events(content[end:], is_old, rate_hz)
    plain_file = b"".join([plain, content[start:end], _NO_EVENTS])
    return Signals(
        "GDF",
        channels,
        rate_hz,
        Records(plain_file, mne.io.read_raw_gdf, samples, length, in_record, read_together=True).read,
        markers=markers or [],
        warnings=[unfinished(path)] if markers is None else warnings,
    )


def _unit(header: bytes, count: int, row: int, is_old: bool) -> str:
    if is_old:
        return text_of(fields(header, count, 96, 8)[row])
    code = int.from_bytes(fields(header, count, 102, 2)[row], "little")
    return _UNIT_CODES.get(code) or text_of(fields(header, count, 96, 6)[row])


def _events(table: bytes, is_old: bool, rate_hz: float) -> list[Marker] | None:
    """None if the table is cut off."""
    if len(table) < len(_NO_EVENTS) or table[0] not in (1, 3):
        return []
    short = int.from_bytes(table[1:4], "little")
    count, own_hz = (
        (struct.unpack("<I", table[4:8])[0], short) if is_old else (short, *struct.unpack("<f", table[4:8]))
    )
    if len(table) < 8 + 6 * count:
        return None
    # Positions count from 1.
    onsets_s = (np.frombuffer(table, "<u4", count, 8).astype(float) - 1).clip(0) / (own_hz or rate_hz)
    codes = np.frombuffer(table, "<u2", count, 8 + 4 * count)
    return [
        Marker(onset_s, str(code)) for onset_s, code in zip(onsets_s.tolist(), codes.tolist(), strict=True)
    ]
