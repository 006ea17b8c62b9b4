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
from .feed import Feed, Floats

if TYPE_CHECKING:
    from websockets.sync.server import ServerConnection

_OFFSET_UV = 4200
_STATUS_EVERY_S = 0.5
_LONGEST_INTERPOLATED_S = 0.25


class CortexEmulator(Emulator):
    _last_uv: Floats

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
        for index, sample_uv in zip(indices.tolist(), np.nan_to_num(samples_uv.T), strict=True):
            # Cortex makes up what its radio has lost, and flags it.
            steps = index - self.sent
            if self.sent >= 0 and 1 < steps <= _LONGEST_INTERPOLATED_S * self.info.rate_hz:
                for made_up_uv in np.linspace(self._last_uv, sample_uv, steps + 1)[1:-1]:
                    self._send_sample(client, feed, self.sent + 1, made_up_uv, is_made_up=True)
            self._send_sample(client, feed, index, sample_uv, is_made_up=False)

    def _send_sample(
        self, client: "ServerConnection", feed: Feed, index: int, sample_uv: Floats, is_made_up: bool
    ) -> None:
        values = np.round(sample_uv + _OFFSET_UV, 3).tolist()
        eeg: list[object] = [index % round(self.info.rate_hz), int(is_made_up), *values, 0, 0, []]
        time_s = self._epoch_s + float(feed.time_of(np.array(index)))
        self._send(client, {"eeg": eeg, "sid": SESSION, "time": round(time_s, 4)})
        self.sent = index
        self._last_uv = sample_uv

    def _send(self, client: "ServerConnection", message: dict[str, object]) -> None:
        text = json.dumps(message)
        client.send([text[piece] for piece in self._pieces(len(text))] if self.faults.split_writes else text)
