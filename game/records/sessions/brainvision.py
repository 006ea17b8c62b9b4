"""Appends EEG to BrainVision files, which need no footer and so are readable at any moment."""

from collections.abc import Callable
from contextlib import ExitStack
from io import FileIO
from itertools import groupby
from pathlib import Path

from ....drivers import Chunk, StreamInfo
from .backlog import write_all


def parts_of(header: Path) -> tuple[Path, Path, Path]:
    """The paths of a BrainVision recording: its header, its data and its markers."""
    return header, header.with_suffix(".eeg"), header.with_suffix(".vmrk")


def _write_now(file: FileIO, data: bytes) -> None:
    write_all(file, bytearray(data))


class BrainVisionWriter:
    """Creates a BrainVision recording, and appends to it as 32-bit floats in µV."""

    def __init__(
        self,
        header: Path,
        info: StreamInfo,
        comment: str,
        write: Callable[[FileIO, bytes], None] = _write_now,
    ) -> None:
        _, data, markers = parts_of(header)
        self._write = write
        common = ["", "[Common Infos]", "Codepage=UTF-8", f"DataFile={data.name}"]
        names = [name.replace(",", r"\1") for name in info.channels]
        described = _lines(
            "Brain Vision Data Exchange Header File Version 1.0",
            *common,
            f"MarkerFile={markers.name}",
            "DataFormat=BINARY",
            "DataOrientation=MULTIPLEXED",
            f"NumberOfChannels={len(names)}",
            f"SamplingInterval={1e6 / float(info.rate_hz)!r}",
            *["", "[Binary Infos]", "BinaryFormat=IEEE_FLOAT_32", "", "[Channel Infos]"],
            *(f"Ch{number}={name},,1,µV" for number, name in enumerate(names, 1)),
            *["", "[Comment]", f"Reference: {info.reference}", comment],
        )
        marked = _lines("Brain Vision Data Exchange Marker File, Version 1.0", *common, "", "[Marker Infos]")
        with ExitStack() as files:
            self._data, self._markers = (files.enter_context(FileIO(path, "x")) for path in (data, markers))
            _write_now(self._markers, marked)
            header.write_bytes(described)
            self._files = files.pop_all()
        self._marked = 0
        self._written = 0

    def append(self, chunk: Chunk) -> None:
        """Append a chunk. Its boundary, triggers and interpolated stretches become markers."""
        marks = [(0, 1, "New Segment,")] if chunk.boundary or not self._written else []
        marks += [(trigger.sample, 1, f"Stimulus,S{trigger.code:3d}") for trigger in chunk.triggers]
        for _, stretch in groupby(enumerate(chunk.filled), lambda placed: placed[1] - placed[0]):
            samples = [sample for _, sample in stretch]
            marks.append((samples[0], len(samples), "Comment,Interpolated"))
        self._write(self._data, chunk.samples_uv.T.astype("<f4").tobytes())
        if marks:
            lines = (
                f"Mk{number}={what},{self._written + sample + 1},{length},0"
                for number, (sample, length, what) in enumerate(sorted(marks), self._marked + 1)
            )
            self._write(self._markers, _lines(*lines))
        self._marked += len(marks)
        self._written += chunk.samples_uv.shape[1]

    def close(self) -> None:
        """Close the files."""
        self._files.close()


def _lines(*lines: str) -> bytes:
    return "".join(line + "\n" for line in lines).encode()
