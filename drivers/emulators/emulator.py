"""What all emulators share: a port on the loopback address, served by a thread."""

import socket
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import ExitStack, suppress
from select import select
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from ..api import DriverError, StreamInfo
from ..emulation import emulating
from ..recording import Recording
from .feed import Faults, Feed, Floats, make_source

LOOPBACK = "127.0.0.1"
TICK_S = 0.002


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise DriverError(f"The emulator cannot listen on port {port}: {error.strerror}.") from error


def encode_int24(counts: Floats, order: Literal["big", "little"]) -> bytes:
    """In the array's own order. Values beyond the range are clipped, as an amplifier's are."""
    words = np.ascontiguousarray(np.clip(np.rint(np.nan_to_num(counts)), -(2**23), 2**23 - 1), "<i4")
    triples = words.reshape(-1).view(np.uint8).reshape(-1, 4)[:, :3]
    return (triples if order == "little" else triples[:, ::-1]).tobytes()


class Emulator(ABC):
    """Serves while it is entered. `faults` may be replaced, and then holds from the next stream on."""

    def __init__(
        self,
        *,
        port: int = 0,
        rate_hz: float | None = None,
        channels: int | None = None,
        recording: Recording | None = None,
        faults: Faults | None = None,
        now: Callable[[], float] = time.perf_counter,
        seed: int = 0,
    ) -> None:
        self.info = self._describe(rate_hz, channels, recording)
        self.faults = faults or Faults()
        self.now = now
        self.port = port
        self.feed: Feed | None = None
        # The index of the last sample that has been written.
        self.sent = -1
        self._seed = seed
        self._rng = np.random.default_rng(seed)
        self._source = make_source(self.info, recording, seed)
        self._stopping = threading.Event()
        self._held = ExitStack()

    @property
    @abstractmethod
    def settings(self) -> dict[str, str]:
        """What its driver needs in order to connect."""

    @abstractmethod
    def _describe(
        self, rate_hz: float | None, channels: int | None, recording: Recording | None
    ) -> StreamInfo:
        """The signal that the device measures. Refuses a rate or a count that it does not have."""

    @abstractmethod
    def _serve(self, listener: socket.socket) -> None:
        """Start serving, and return."""

    def __enter__(self) -> Self:
        listener = self._held.enter_context(listen(self.port))
        self.port = listener.getsockname()[1]
        self._held.enter_context(emulating(self.port))
        self._serve(listener)
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._held.close()

    def _in_background(self, job: Callable[[], object]) -> None:
        thread = threading.Thread(target=job, name=type(self).__name__, daemon=True)
        thread.start()
        self._held.callback(thread.join)

    def _new_feed(self) -> Feed:
        self.sent = -1
        self.feed = Feed(self._source, self.info.rate_hz, self.faults, self.now(), self._seed)
        return self.feed

    def _pieces(self, length: int) -> list[slice]:
        """Where to split a write."""
        cuts = sorted(self._rng.integers(length + 1, size=3 * self.faults.split_writes).tolist())
        return [slice(start, stop) for start, stop in zip([0, *cuts], [*cuts, length], strict=True)]


def only(device: str, what: str, given: float | None, *allowed: float) -> float:
    if given is not None and given not in allowed:
        raise DriverError(f"The {device}'s {what} is {' or '.join(map(str, allowed))}, not {given:g}.")
    return given or allowed[0]


class ByteEmulator(Emulator):
    """A device that takes one client at a time, and exchanges bare bytes with it."""

    _packet_s = 0.0
    _streaming = False

    def _greet(self) -> None:
        """A client has connected."""

    def _obey(self, commands: bytearray) -> bytes:
        """Remove the whole commands from what the client has sent, and return the answer."""
        commands.clear()
        return b""

    @abstractmethod
    def _encode(self, indices: NDArray[np.int64], samples_uv: Floats) -> bytes: ...

    def _start_stream(self) -> None:
        self._new_feed()
        self._streaming = True

    def _serve(self, listener: socket.socket) -> None:
        self._take_clients(listener, self._talk)

    def _take_clients(self, listener: socket.socket, talk: Callable[[socket.socket], None]) -> None:
        """Talk to one client after another, in the background."""

        def accept() -> None:
            while not self._stopping.is_set():
                # A time-out, or a client that has gone.
                with suppress(OSError), listener.accept()[0] as client:
                    talk(client)

        listener.settimeout(0.02)
        self._in_background(accept)

    def _talk(self, client: socket.socket) -> None:
        client.settimeout(2)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        commands = bytearray()
        self._streaming = False
        self._greet()
        while not self._stopping.is_set():
            if select([client], [], [], TICK_S)[0]:
                if not (received := client.recv(4096)):
                    return
                commands += received
                client.sendall(self._obey(commands))
            if self._streaming and self.feed:
                if self.feed.is_cut(self.now()):
                    return
                indices, samples_uv = self.feed.take(self.now(), self._packet_s)
                if indices.size:
                    self._write(client, self._encode(indices, samples_uv))
                    self.sent = int(indices[-1])

    def _write(self, client: socket.socket, data: bytes) -> None:
        for number, piece in enumerate(self._pieces(len(data))):
            if number:
                time.sleep(TICK_S / 4)
            client.sendall(data[piece])
