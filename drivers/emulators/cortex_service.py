"""The requests that Emotiv's Cortex service answers, in the order that it demands."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..caps import CAPS

CLIENT_ID = "emulated-app"
CLIENT_SECRET = "emulated-secret"
TOKEN = "emulated-token"
HEADSET = "EPOCPLUS-E0000001"
SESSION = "emulated-session"
COLUMNS: dict[str, list[Any]] = {
    "eeg": ["COUNTER", "INTERPOLATED", *CAPS["epoc"], "RAW_CQ", "MARKER_HARDWARE", "MARKERS"],
    "dev": ["Battery", "Signal", [*CAPS["epoc"], "OVERALL"], "BatteryPercent"],
}


class RefusedError(Exception):
    """Holds Cortex's code and message."""


@dataclass
class Launcher:
    """The state that outlasts a connection. `refusals` maps a method to the error code that it gets.

    The headset turns up only after `empty_scans`, and the client is sent the `warnings`. Only the present
    `token` is taken, and any other is refused with the code `stale_token_error`.
    """

    approved: bool = True
    licensed: bool = True
    online: bool = True
    token: str = TOKEN
    stale_token_error: int = -32014
    empty_scans: int = 0
    warnings: list[dict[str, object]] = field(default_factory=list)
    quota: int = 0
    headset_status: str = "out of range"
    refusals: dict[str, int] = field(default_factory=dict)
    contact: list[int] = field(default_factory=lambda: [4] * 14)
    battery_percent: int = 80
    requests: list[str] = field(default_factory=list)


class CortexService:
    """One client's conversation. `warnings` holds what should be pushed to it."""

    def __init__(self, launcher: Launcher, rate_hz: float, cortex_now: Callable[[], float]) -> None:
        self.streams: set[str] = set()
        self.warnings = launcher.warnings
        self._launcher = launcher
        self._rate_hz = rate_hz
        self._cortex_now = cortex_now
        self._session = False

    def answer(self, request: dict[str, Any]) -> dict[str, object]:
        method = str(request.get("method"))
        reply = {"id": request.get("id"), "jsonrpc": "2.0"}
        self._launcher.requests.append(method)
        try:
            if method in self._launcher.refusals:
                raise RefusedError(self._launcher.refusals[method], f"Refused: {request.get('params')}")
            return reply | {"result": self._result(method, request.get("params", {}))}
        except RefusedError as refusal:
            return reply | {"error": dict(zip(("code", "message"), refusal.args, strict=True))}
        except (KeyError, TypeError):
            return reply | {"error": {"code": -32602, "message": "Invalid parameters."}}

    def _result(self, method: str, params: dict[str, Any]) -> object:
        launcher = self._launcher
        app = CLIENT_ID, CLIENT_SECRET
        if "clientId" in params and (params["clientId"], params["clientSecret"]) != app:
            raise RefusedError(-32021, "Invalid client credentials.")
        if params.get("cortexToken", launcher.token) != launcher.token:
            raise RefusedError(launcher.stale_token_error, "Invalid token.")
        match method:
            case "getCortexInfo":
                return {"version": "emulated", "buildNumber": "0", "buildDate": ""}
            case "requestAccess" | "hasAccessRight":
                return {"accessGranted": launcher.approved, "message": ""}
            case "authorize":
                if not launcher.online:
                    raise RefusedError(-32003, "The cloud is unreachable.")
                if not launcher.approved:
                    raise RefusedError(-32102, "The application is not approved.")
                launcher.quota += params.get("debit", 0)
                return {"cortexToken": launcher.token}
            case "queryHeadsets":
                return [] if launcher.headset_status == "out of range" else [self._headset()]
            case "controlDevice":
                return self._control(params["command"])
            case "createSession":
                return self._create_session(params["headset"])
            case "syncWithHeadsetClock":
                return {"adjustment": self._cortex_now() - params["monotonicTime"]}
            case "subscribe" | "unsubscribe" | "updateSession":
                if not (self._session and params["session"] == SESSION):
                    raise RefusedError(-32007, "The session does not exist.")
                return self._change_streams(method, params)
        raise RefusedError(-32601, "Method not found.")

    def _headset(self) -> dict[str, object]:
        return {
            "id": HEADSET,
            "status": self._launcher.headset_status,
            "connectedBy": "dongle",
            "sensors": CAPS["epoc"],
            "settings": {"mode": "EPOCPLUS", "eegRate": round(self._rate_hz), "eegRes": 16},
        }

    def _control(self, command: str) -> dict[str, str]:
        launcher = self._launcher
        if command == "refresh" and launcher.empty_scans:
            launcher.empty_scans -= 1
            self.warnings.append({"code": 142, "message": {"behavior": "The scan has finished."}})
        elif (command, launcher.headset_status) == ("refresh", "out of range"):
            launcher.headset_status = "discovered"
        elif (command, launcher.headset_status) == ("connect", "discovered"):
            launcher.headset_status = "connected"
            self.warnings.append({"code": 104, "message": {"headsetId": HEADSET}})
        return {"command": command}

    def _create_session(self, headset: str) -> dict[str, object]:
        launcher = self._launcher
        if (headset, launcher.headset_status) != (HEADSET, "connected"):
            raise RefusedError(-32004, "The headset is unavailable.")
        if not launcher.quota:
            raise RefusedError(-32019, "The session limit has been reached.")
        launcher.quota = launcher.quota - 1
        self._session = True
        return {"id": SESSION, "status": "activated", "headset": self._headset()}

    def _change_streams(self, method: str, params: dict[str, Any]) -> dict[str, object]:
        if method == "updateSession":
            self.streams = set()
            self._session = False
            self.warnings.append({"code": 0, "message": {"behavior": "closed", "sessionId": SESSION}})
            return {"id": SESSION, "status": "closed"}
        offered = COLUMNS.keys() - (set() if self._launcher.licensed else {"eeg"})
        granted = [name for name in params["streams"] if name in offered]
        self.streams = self.streams | set(granted) if method == "subscribe" else self.streams - set(granted)
        return {
            "success": [{"streamName": name, "cols": COLUMNS[name], "sid": SESSION} for name in granted],
            "failure": [
                {"streamName": name, "code": -32016, "message": "The stream is unavailable."}
                for name in params["streams"]
                if name not in offered
            ],
        }
