"""Importing this puts an EE-225 in BrainFlow's place. It gives impedances only after a stop and a switch.

It lists its calls in the file EEGO_CALLS, and like ANT's SDK ends the process at the command EEGO_ABORTS_AT.
"""

import json
import os
from pathlib import Path

import numpy as np
from mindspell.drivers.devices.board import load_brainflow

library = load_brainflow()


def note(call):
    with Path(os.environ["EEGO_CALLS"]).open("a") as calls:
        print(call, file=calls)


class StandIn(library.BoardShim):
    impedances = streaming = False
    count = 0

    def __init__(self, board_id, params):
        self.board = board_id
        note(f"board {board_id} {params.serial_number}")

    def prepare_session(self):
        note("prepare")
        if self.board != library.BoardIds.ANT_NEURO_EE_225_BOARD:
            self.log_message(1, "Found non-matching amplifier (board name AntNeuroEE225, serial 123)")
            self.log_message(4, "no amplifier matched the given board name and serial number.")
            raise library.BrainFlowError("unable to prepare streaming session", 7)

    def config_board(self, command):
        assert not self.streaming
        note(command)
        if command == os.environ.get("EEGO_ABORTS_AT"):
            os._exit(134)
        self.impedances = {"impedance_mode:1": True, "impedance_mode:0": False}.get(command, self.impedances)
        power = {"is_powered": True, "is_charging": False, "charging_level": 60}
        return json.dumps({"sampling_rates": [500, 512], "power_state": power}) * (command == "get_info")

    def start_stream(self, size):
        self.streaming = True

    def stop_stream(self):
        self.streaming = False

    def release_session(self):
        note("release")

    def get_board_data_count(self):
        return 1

    def get_board_data(self):
        self.count += 1
        data = np.zeros((94, 1))
        data[0] = self.count
        data[1:65, 0] = np.arange(1, 65) * (1000 if self.impedances else 1e-6)
        return data


library.BoardShim = StandIn
