"""Appends EEG to BrainVision files, which need no footer and so are readable at any moment."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...drivers import StreamInfo


class BrainVisionWriter:
    def __init__(self, header: Path, info: StreamInfo, comment: str) -> None:
        data, self._markers = header.with_suffix(".eeg"), header.with_suffix(".vmrk")
        common = ["", "[Common Infos]", "Codepage=UTF-8", f"DataFile={data.name}"]
        names = [name.replace(",", r"\1") for name in info.channels]
        _append_lines(
            header,
            "Brain Vision Data Exchange Header File Version 1.0",
            *common,
            f"MarkerFile={self._markers.name}",
            "DataFormat=BINARY",
            "DataOrientation=MULTIPLEXED",
            f"NumberOfChannels={len(names)}",
            f"SamplingInterval={1e6 / float(info.rate_hz)!r}",
            *["", "[Binary Infos]", "BinaryFormat=IEEE_FLOAT_32", "", "[Channel Infos]"],
            *(f"Ch{number}={name},,1,µV" for number, name in enumerate(names, 1)),
            *["", "[Comment]", comment],
        )
        _append_lines(
            self._markers,
            "Brain Vision Data Exchange Marker File, Version 1.0",
            *common,
            "",
            "[Marker Infos]",
        )
        self._data = data.open("xb")
        self._segments = 0
        self._written = 0

    def append(self, samples_uv: NDArray[np.floating], boundary: bool) -> None:
        if boundary or not self._segments:
            self._segments += 1
            _append_lines(self._markers, f"Mk{self._segments}=New Segment,,{self._written + 1},1,0")
        self._data.write(samples_uv.T.astype("<f4").tobytes())
        self._data.flush()
        self._written += samples_uv.shape[1]

    def close(self) -> None:
        self._data.close()


def _append_lines(path: Path, *lines: str) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.writelines(line + "\n" for line in lines)
