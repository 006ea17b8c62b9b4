"""The `ant` and `brainflow` drivers: on BrainFlow's real playback board, and on a fake for configuration."""

import gc
import json
from types import SimpleNamespace

import numpy as np
import pytest
from driver_kit import headset, opened, write_playback
from mindspell.drivers import DriverError
from mindspell.drivers.devices.board import load_brainflow
from mindspell.game.errors import GameError


@pytest.fixture
def amplifier(monkeypatch):
    """An EE-225, which like the real one gives impedances only after a stop and a switch."""
    library = load_brainflow()
    state = SimpleNamespace(calls=[], impedances=False, streaming=False, count=0)

    class FakeShim(library.BoardShim):
        def __init__(self, board_id, params):
            state.calls.append(f"board {board_id} {params.serial_number}")

        def prepare_session(self):
            state.calls.append("prepare")

        def config_board(self, command):
            assert not state.streaming
            state.calls.append(command)
            state.impedances = {"impedance_mode:1": True, "impedance_mode:0": False}.get(
                command, state.impedances
            )
            power = {"is_powered": False, "is_charging": False, "charging_level": 60}
            return json.dumps({"sampling_rates": [500, 512], "power_state": power}) * (command == "get_info")

        def start_stream(self, size):
            state.streaming = True

        def stop_stream(self):
            state.streaming = False

        def release_session(self):
            state.calls.append("release")

        def get_board_data_count(self):
            return 1

        def get_board_data(self):
            data, state.count = np.zeros((94, 1)), state.count + 1
            data[0], data[1:65, 0] = state.count, np.arange(1, 65) * (1000 if state.impedances else 1e-6)
            return data

    monkeypatch.setattr(library, "BoardShim", FakeShim)
    return state


def test_an_eego_is_configured_and_measures_impedances(amplifier):
    with opened("ant", model="ee225", rate=512, serial_number="123") as tap:
        np.testing.assert_allclose(tap.take(1)[:, 0], np.arange(1, 65))
        assert amplifier.calls == ["board 36 123", "prepare", "get_info", "sampling_rate:512"]
        impedances = tap.driver.measure_impedances()
        np.testing.assert_allclose(tap.take(2)[:, 1], np.arange(1, 65))
    assert (impedances["Fp1"], impedances["O2"], impedances["Oz"], len(impedances)) == (1, 31, 64, 64)
    assert (tap.chunks[1].boundary, tap.driver.status().battery, tap.info.reference) == (True, 0.6, "CPz")
    assert amplifier.calls[-1] == "release"


def test_a_rate_that_the_eego_lacks_is_refused_and_the_amplifier_released(amplifier):
    with pytest.raises(DriverError, match="It has: 500, 512"), opened("ant", model="EE-225", rate=2000):
        pass
    assert amplifier.calls[-1] == "release"


def test_an_unknown_model_gets_the_list():
    with pytest.raises(GameError, match="EE-223"):
        headset("ant", model="eego rt")


def test_an_eego_file_through_the_playback_board_and_through_a_reconnection(tmp_path):
    samples_uv, codes = np.random.default_rng(0).normal(0, 20, (32, 200)), np.zeros(200)
    codes[50:54] = 7
    file = write_playback(tmp_path, 34, samples_uv * 1e-6, 500, codes, lost=[100])
    with opened("ant", model="EE-223", playback=file) as old:
        old.take(1)
    with opened("ant", model="EE-223", playback=file) as tap:
        del old
        gc.collect()
        np.testing.assert_allclose(np.delete(tap.take(200), 100, 1), np.delete(samples_uv, 100, 1))
    assert (tap.info.rate_hz, tap.info.channels[-3:]) == (500, ("O1", "Oz", "O2"))
    assert [trigger.code for chunk in tap.chunks for trigger in chunk.triggers] == [7]
    assert sum(len(chunk.filled) for chunk in tap.chunks) == 1
    with (
        pytest.raises(DriverError, match="line 1: 62 values"),
        opened("ant", model="212", playback=file),
    ):
        pass


def test_another_board_keeps_its_microvolts_and_its_names(tmp_path):
    samples_uv = np.random.default_rng(0).normal(0, 20, (8, 50))
    with opened(
        "brainflow", board="CYTON_BOARD", playback=write_playback(tmp_path, 0, samples_uv, 250)
    ) as tap:
        np.testing.assert_allclose(tap.take(50), samples_uv)
    assert (" ".join(tap.info.channels), tap.info.rate_hz) == ("Fp1 Fp2 C3 C4 P7 P8 O1 O2", 250)


def test_a_playback_file_that_brainflow_would_read_as_zeros_is_refused(tmp_path):
    file = write_playback(tmp_path, 0, -np.ones((8, 5)), 250)
    file.write_text(file.read_text().replace("-", "\N{MINUS SIGN}"), encoding="utf-8")
    with pytest.raises(DriverError, match="only plain numbers"), opened("brainflow", board=0, playback=file):
        pass


def test_what_is_not_a_person_says_so():
    assert [headset("brainflow", board=board).origin for board in ("Synthetic", -1, "cyton")] == [
        "simulation",
        "simulation",
        "headset",
    ]
    assert headset("ant", model="223", playback="a.tsv").origin == "recording"


@pytest.mark.parametrize(
    ("board", "cause"),
    [("cython", "Try: cyton"), ("-2", "never"), ("streaming", "never"), ("34", "Use the driver ant")],
)
def test_boards_that_are_refused_before_brainflow_is_asked(amplifier, board, cause):
    with pytest.raises(DriverError, match=cause), opened("brainflow", board=board):
        pass
    assert amplifier.calls == []


def test_brainflows_own_reason_is_passed_on():
    with (
        pytest.raises(DriverError, match=r"setting is missing.*serial port"),
        opened("brainflow", board="cyton"),
    ):
        pass
