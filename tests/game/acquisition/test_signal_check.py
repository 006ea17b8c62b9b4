from dataclasses import replace

import numpy as np
import pytest
from mindspell.drivers import DeviceStatus
from mindspell.drivers.replay import ReplayDriver
from mindspell.drivers.simulated import SimulatedDriver
from mindspell.game.acquisition.headsets import configure
from mindspell.game.acquisition.link import Link
from mindspell.game.acquisition.pipeline import Pipeline
from mindspell.game.clock import VirtualClock
from mindspell.game.session.timeline.headless import FRAME_S
from mindspell.game.session.timeline.timeline import HeadsetTest


def start(driver, **settings):
    clock = VirtualClock()
    return HeadsetTest(Pipeline(Link.to(configure(driver, settings), clock)), clock, FRAME_S)


def flagged_after(test, seconds):
    for _ in range(10 * seconds):
        test.clock.now_s += 0.1
        test.advance(test.clock())
    return {each.name: each.state for each in test.scene.electrodes if each.state != "good"}


def test_the_two_channels_with_an_absurd_gain(recordings):
    test = start(ReplayDriver, file=recordings / "guger-s4" / "calibration_eeg.vhdr")
    assert (flagged_after(test, 6), test.scene.problem) == ({"Oz": "noisy", "PO8": "noisy"}, "")


@pytest.mark.parametrize("rate", [128, 2048])
def test_signal_contact_and_impedance_each_flag_an_electrode(rate):
    class Uneven(SimulatedDriver):
        def read(self):
            for chunk in super().read():
                hum_uv = np.outer([1, 0, 0, 0], 200 * np.sin(2 * np.pi * 60 * chunk.times_s))
                yield replace(chunk, samples_uv=chunk.samples_uv + hum_uv)

        def status(self):
            return DeviceStatus(contact={"T7": 0.25, "Oz": 1})

        def measure_impedances(self):
            return {"Oz": 5, "Extra": 900}

    test = start(Uneven, channels="Fpz,T7,Oz,Extra", rate=rate)
    assert flagged_after(test, 3) == {"Fpz": "mains", "T7": "loose"}
    assert test.link.measures_impedances
    test.link.measure_impedances()
    assert flagged_after(test, 1)["Extra"] == "loose"
    front, left, back, nowhere = (each.place for each in test.scene.electrodes)
    assert (nowhere, np.sign(np.round([front, left, back], 3)).tolist()) == (None, [[0, 1], [-1, 0], [0, -1]])
