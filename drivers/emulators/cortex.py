"""Cortex with one EPOC+, on a TLS WebSocket."""

import json
import logging
import socket
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..api import StreamInfo
from ..caps import CAPS
from ..devices.emotiv.streams import HELD_BACK_S
from ..recording import Recording
from .certificates import make_server_tls
from .cortex_service import CLIENT_ID, CLIENT_SECRET, SESSION, CortexService, Launcher
from .emulator import LOOPBACK, TICK_S, Emulator, only
from .feed import Feed

if TYPE_CHECKING:
    from websockets.sync.server import ServerConnection

_OFFSET_UV = 4200
_STATUS_EVERY_S = 0.5


class CortexEmulator(Emulator):
    @property
    def settings(self) -> dict[str, str]:
        return {
            "url": f"wss://{LOOPBACK}:{self.port}",
            "client_id": CLIENT_ID,
            "client_secret": CLIENT_SECRET,
            "ca_file": str(self._root),
        }

    def _describe(
        self, rate_hz: float | None, channels: int | None, recording: Recording | None
    ) -> StreamInfo:
        only("EPOC+", "channel count", channels, 14)
        return StreamInfo(CAPS["epoc"], only("EPOC+", "rate", rate_hz, 256, 128))

    def _serve(self, listener: socket.socket) -> None:
        from websockets.sync.server import serve

        self.launcher = Launcher()
        self._epoch_s = time.time() - self.now()
        tls, self._root = make_server_tls(Path(self._held.enter_context(tempfile.TemporaryDirectory())))
        silent = logging.Logger("cortex emulator", logging.CRITICAL + 1)
        server = serve(self._talk, sock=listener, ssl=tls, logger=silent, compression=None, close_timeout=0.5)
        self._in_background(server.serve_forever)
        self._held.callback(server.shutdown)

    def _talk(self, client: "ServerConnection") -> None:
        from websockets.exceptions import ConnectionClosed

        service = CortexService(self.launcher, self.info.rate_hz, lambda: self._epoch_s + self.now())
        feed = None
        status_due_s = -np.inf
        with suppress(ConnectionClosed, ValueError):
            while not (self._stopping.is_set() or (feed and feed.is_cut(self.now()))):
                with suppress(TimeoutError):
                    self._send(client, service.answer(json.loads(client.recv(timeout=TICK_S))))
                while service.warnings:
                    self._send(client, {"jsonrpc": "2.0", "warning": service.warnings.pop(0)})
                feed = (feed or self._new_feed()) if "eeg" in service.streams else None
                if feed:
                    self._send_samples(client, feed)
                if "dev" in service.streams and self.now() >= status_due_s:
                    status_due_s = self.now() + _STATUS_EVERY_S
                    contact = self.launcher.contact
                    percent = self.launcher.battery_percent
                    status = [percent // 25, 1, [*contact, round(25 * np.mean(contact))], percent]
                    self._send(client, {"dev": status, "sid": SESSION, "time": self._epoch_s + self.now()})

    def _send_samples(self, client: "ServerConnection", feed: Feed) -> None:
        indices, samples_uv = feed.take(self.now(), held_s=HELD_BACK_S)
        rows = np.round(np.nan_to_num(samples_uv.T) + _OFFSET_UV, 3).tolist()
        for index, time_s, row in zip(indices.tolist(), feed.time_of(indices).tolist(), rows, strict=True):
            eeg: list[object] = [index % round(self.info.rate_hz), 0, *row, 0, 0, []]
            self._send(client, {"eeg": eeg, "sid": SESSION, "time": round(self._epoch_s + time_s, 4)})
            self.sent = index

    def _send(self, client: "ServerConnection", message: dict[str, object]) -> None:
        text = json.dumps(message)
        client.send([text[piece] for piece in self._pieces(len(text))] if self.faults.split_writes else text)
