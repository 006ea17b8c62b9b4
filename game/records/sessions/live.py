"""How a running session and the live view talk: through small files in the data folder, and no network."""

import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

Request = Literal["pause", "resume", "rest", "easier", "harder", "end"]
Doing = Literal["playing", "choosing", "paused", "resting", "waiting", "reading"]

# A file that is older than this is of a program that has gone.
_FRESH_S = 1.5
_MOST_UV = 127


class LiveBoard(BaseModel):
    """The player's board without its flashes: its `rows` of cells, the `faces` that some show, and the ring.

    In the spot, `counted` are the pictures to count. `charge` is the share of the ring that is filled.
    """

    rows: list[list[str]]
    faces: dict[str, str | tuple[str, ...]]
    target: str | None
    counted: list[str]
    charge: float | None


class LiveState(BaseModel):
    """A running session at one moment, for the live view. It has the player's id, but no name.

    `evidence` is the turn's, in standard errors. `traces` holds a row of whole µV for each electrode.
    `next_ring` is the factor on the size of the next turn's ring, or None where turns have no ring.
    """

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    session: str
    player: str
    origin: str
    doing: Doing
    level: str
    fault: str
    electrodes: list[tuple[str, str]]
    traces: bytes
    battery: float | None
    evidence: float | None
    turns: int
    successes: int
    lapses: int
    left_s: float | None
    rest_is_wanted: bool
    is_held: bool
    board: LiveBoard | None
    next_ring: float | None

    @staticmethod
    def packed(traces_uv: NDArray[np.floating]) -> bytes:
        """Traces (channels, samples) as the bytes for `traces`, clipped to ±127 µV."""
        return bytes(np.clip(traces_uv, -_MOST_UV, _MOST_UV).astype(np.int8).tobytes())

    @property
    def traces_uv(self) -> NDArray[np.int8]:
        """The traces, shaped (channels, samples)."""
        samples = np.frombuffer(self.traces, np.int8)
        return samples.reshape(len(self.electrodes), len(samples) // max(len(self.electrodes), 1))


class LiveFolder:
    """The folder that a session and the live view share. Neither waits: a failed access is tried later."""

    def __init__(self, data_folder: Path) -> None:
        self._folder = data_folder / ".live"
        self._had_focus = False

    def watch(self, has_focus: bool) -> None:
        """Say that a live view is open, and whether it has the keyboard focus."""
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            (self._folder / "watching").touch()
            if has_focus:
                (self._folder / "focus").touch()
            elif self._had_focus:
                (self._folder / "focus").unlink(missing_ok=True)
            self._had_focus = has_focus

    def leave(self) -> None:
        """Say that the live view has closed."""
        for name in ("watching", "focus"):
            with suppress(OSError):
                (self._folder / name).unlink()

    def watcher(self) -> tuple[bool, bool]:
        """Whether a live view is open, and whether it has the keyboard focus."""
        return _is_fresh(self._folder / "watching"), _is_fresh(self._folder / "focus")

    def publish(self, state: LiveState) -> None:
        """Write a session's state for the live view."""
        self._write(f"{state.session}.json", state.model_dump_json().encode())

    def withdraw(self, session: str) -> None:
        """Delete a session's state, and any requests to it."""
        for path in self._folder.glob(f"{session}.*"):
            with suppress(OSError):
                path.unlink()

    def state(self) -> LiveState | None:
        """The state of the running session that began last, or None."""
        for path in sorted(self._folder.glob("*.json"), reverse=True):
            with suppress(OSError, ValueError):
                if _is_fresh(path):
                    return LiveState.model_validate_json(path.read_bytes())
        return None

    def ask(self, session: str, request: Request) -> None:
        """Leave a request for a session."""
        self._write(f"{session}.{request}", b"")

    def take_requests(self, session: str) -> list[Request]:
        """The requests that wait for a session. Reading them removes them."""
        taken = []
        for request in get_args(Request):
            with suppress(OSError):
                (self._folder / f"{session}.{request}").unlink()
                taken.append(request)
        return taken

    def _write(self, name: str, data: bytes) -> None:
        draft = self._folder / f"draft-{secrets.token_hex(4)}"
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            try:
                draft.write_bytes(data)
                draft.replace(self._folder / name)
            finally:
                draft.unlink(missing_ok=True)


def _is_fresh(path: Path) -> bool:
    try:
        return abs(time.time() - path.stat().st_mtime) < _FRESH_S
    except OSError:
        return False
