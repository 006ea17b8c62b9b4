"""The `brainflow` driver: any board of BrainFlow's that has no driver of its own."""

import re
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ...assets.language import _, mark
from ..alignment import SampleClock
from ..api import Chunk, DeviceStatus, Driver, DriverError, DriverSettings, Origin, StreamInfo, hookimpl
from ..caps import NAMES_HELP, ChannelNames, name_rows, numbered
from ..montage import standard_names
from .board import PLAYBACK_HELP, Board, load_brainflow

# Other boards number their packets, not their samples, so they are timed without a counter.
_COUNTER_WRAPS = {"synthetic": 256, "cyton": 256, "unicorn": 2**32}
_REFUSED = {
    "no": mark("The board {board} is no board."),
    "streaming": mark(
        "The board {board} would relay EEG over the network by multicast, which Mindspell never does."
    ),
    "playback-file": mark(
        "The board {board} needs a layout: name the board that made the file, and give the file as playback."
    ),
}


def _key(name: str) -> str:
    return re.sub(r"[\s_-]+", "-", name.strip().casefold()).removesuffix("-board")


def find_board(wanted: str) -> tuple[str, int]:
    """A board's name and id, from either."""
    boards = {_key(board.name): board.value for board in load_brainflow().BoardIds}
    name = next((name for name, number in boards.items() if str(number) == wanted.strip()), _key(wanted))
    if name in _REFUSED:
        raise DriverError(_(_REFUSED[name]).format(board=wanted))
    if name.startswith("ant-neuro"):
        raise DriverError(_("ANT amplifiers send volts and need their rate set. Use the driver ant."))
    if name not in boards:
        usable = [board for board in boards if board not in _REFUSED and not board.startswith("ant-neuro")]
        nearest = get_close_matches(name, usable, n=4, cutoff=0.5) or usable
        raise DriverError(
            _("BrainFlow has no board {wanted!r}. Try: {nearest}.").format(
                wanted=wanted, nearest=", ".join(nearest)
            )
        )
    return name, boards[name]


class BrainFlowSettings(DriverSettings):
    board: Annotated[str, BeforeValidator(str)] = Field(
        min_length=1, description=mark("BrainFlow's name or id for it, such as cyton, muse-2 or synthetic")
    )
    serial_port: str = Field("", description=mark("For a board on a serial port or dongle"))
    mac_address: str = Field("", description=mark("For a Bluetooth board, if there are several"))
    serial_number: str = Field("", description=mark("Picks one board, if there are several"))
    ip_address: str = Field("", description=mark("For a board on Wi-Fi"))
    ip_port: int = Field(0, ge=0, le=65535, description=mark("For a board on Wi-Fi"))
    other_info: str = Field("", description=mark("Whatever else BrainFlow's page on the board asks for"))
    names: ChannelNames = Field((), description=NAMES_HELP)
    playback: Path | None = Field(None, description=PLAYBACK_HELP)


class BrainFlowDriver(Driver[BrainFlowSettings]):
    name = "brainflow"
    title = mark("A BrainFlow board")
    summary = mark("OpenBCI, Muse, BrainBit and others")
    settings_type = BrainFlowSettings

    _board: Board | None = None
    _battery: float | None = None

    @classmethod
    def origin_with(cls, settings: BrainFlowSettings) -> Origin:
        if _key(settings.board) == "synthetic" or settings.board.strip() == "-1":
            return "simulation"
        return "recording" if settings.playback else "headset"

    def open(self) -> StreamInfo:
        settings = self.settings
        self._name, board_id = find_board(settings.board)
        params: dict[str, Any] = settings.model_dump(exclude={"board", "names", "playback"})
        board = self._board = Board(board_id, params, settings.playback, f"{self._name} board")
        if not (eeg := board.layout.get("eeg_channels")):
            raise DriverError(_("The {name} board has no EEG channels.").format(name=self._name))
        usual = board.layout.get("eeg_names", "").split(",")
        named = name_rows(settings.names, usual if len(usual) == len(eeg) else numbered(len(eeg)), len(eeg))
        self._rows = [eeg[row] for row in named]
        rate_hz = board.layout["sampling_rate"]
        info = StreamInfo(standard_names(list(named.values())), rate_hz, "REF")
        self._clock = SampleClock(rate_hz, _COUNTER_WRAPS.get(self._name))
        board.prepare(_("Check that it is on, and give the settings that BrainFlow lists for it."))
        board.start(rate_hz, self.context)
        return info

    def read(self) -> list[Chunk]:
        assert self._board
        data = self._board.read()
        arrived_s = self.context.now()
        layout = self._board.layout
        if data.size and "battery_channel" in layout and 0 < data[layout["battery_channel"], -1] <= 100:
            self._battery = float(data[layout["battery_channel"], -1]) / 100
        counter = data[layout["package_num_channel"]] if self._name in _COUNTER_WRAPS else None
        return self._clock.stamp(data[self._rows], arrived_s, counter=counter)

    def status(self) -> DeviceStatus:
        return DeviceStatus(battery=self._battery)

    def close(self) -> None:
        if self._board:
            self._board.close()


@hookimpl
def mindspell_drivers() -> list[type[BrainFlowDriver]]:
    return [BrainFlowDriver]
