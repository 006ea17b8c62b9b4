"""The kit passes every built-in driver, and fails each kind of faulty one for its own fault."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest
from mindspell.drivers import DeviceStatus, DriverError, StreamInfo, assert_conforms
from mindspell.drivers.conformance import check_driver
from mindspell.drivers.emulators import EMULATORS
from mindspell.drivers.emulators.feed import Faults
from mindspell.drivers.plugins.installed import find_drivers
from mindspell.drivers.simulated import SimulatedDriver, SimulatedSettings

RELEASE = threading.Event()


def altered(change):
    class Altered(SimulatedDriver):
        def read(self):
            return map(change, super().read())

    return Altered


def overriding(**members):
    return type("Faulty", (SimulatedDriver,), members)


def with_last(signal):
    return altered(lambda c: replace(c, samples_uv=np.vstack([c.samples_uv[:-1], signal(c.times_s)])))


def refuse(self):
    raise DriverError("The dongle is missing.")


FAULTY = {
    "volts": (altered(lambda c: replace(c, samples_uv=c.samples_uv * 1e-6)), {"units"}),
    "millivolts": (altered(lambda c: replace(c, samples_uv=c.samples_uv * 1e-3)), {"units"}),
    "nanovolts": (altered(lambda c: replace(c, samples_uv=c.samples_uv * 1e3)), {"units"}),
    "a counter": (with_last(lambda times_s: np.rint(256 * times_s) % 256), {"electrodes"}),
    "a trigger": (with_last(lambda times_s: 5.0 * (times_s % 0.5 < 0.05)), {"electrodes"}),
    "an idle trigger by its name": (
        overriding(open=lambda self: StreamInfo([*SimulatedDriver.open(self).channels[:-1], "TRG"], 256)),
        {"electrodes"},
    ),
    "half the rate": (
        overriding(open=lambda self: StreamInfo(SimulatedDriver.open(self).channels, 512)),
        {"rate", "time order"},
    ),
    "times reversed": (altered(lambda c: replace(c, times_s=c.times_s[::-1])), {"time order"}),
    "one time a chunk": (
        altered(lambda c: replace(c, times_s=0 * c.times_s + c.times_s[-1])),
        {"time order"},
    ),
    "calendar times": (altered(lambda c: replace(c, times_s=c.times_s + 1.7e9)), {"clock"}),
    "transposed": (altered(lambda c: replace(c, samples_uv=c.samples_uv.T)), {"read", "reopen"}),
    "silent": (overriding(read=lambda self: []), {"read", "reopen"}),
    "blocks": (overriding(read=lambda self: time.sleep(0.6) or SimulatedDriver.read(self)), {"read"}),
    "hangs on close": (overriding(close=lambda self: RELEASE.wait()), {"close"}),
    "raises on close": (overriding(close=refuse), {"close"}),
    "does not open": (overriding(open=refuse), {"open"}),
    "battery in percent": (overriding(status=lambda self: DeviceStatus(battery=80)), {"status"}),
    "from the future": (overriding(api_version=99), {"declaration"}),
}


@pytest.fixture(scope="module")
def verdicts():
    """All at once, as each takes seconds of waiting."""
    check_driver(overriding(read=refuse), SimulatedSettings(), 0)
    with ThreadPoolExecutor(len(FAULTY)) as pool:
        settings = SimulatedSettings(channels="Cz,Pz,Oz,Fz,C3,C4,P3,P4,O1,O2,F3,F4,T7")
        yield {name: pool.submit(check_driver, case[0], settings, 3) for name, case in FAULTY.items()}
    RELEASE.set()


@pytest.mark.parametrize("fault", FAULTY)
def test_a_faulty_driver_fails(verdicts, fault):
    failed = {check.name for check in verdicts[fault].result() if not check.passed}
    assert failed - ({"rate"} if fault == "blocks" else set()) == FAULTY[fault][1]


def test_a_vendors_own_test_gets_the_reasons():
    with pytest.raises(AssertionError, match=r"units: .*too small"):
        assert_conforms(FAULTY["volts"][0], {"rate": 128}, seconds=1)


def test_the_built_in_drivers_conform_on_a_rough_link():
    faults = Faults(split_writes=True, burst_ms=40, drift_ppm=200)
    with ExitStack() as held, ThreadPoolExecutor(6) as pool:
        cases = {name: held.enter_context(kind(faults=faults)).settings for name, kind in EMULATORS.items()}
        cases |= {"simulated": {}, "brainflow": {"board": "synthetic"}}
        drivers = find_drivers()
        runs = [pool.submit(assert_conforms, drivers.named(name), cases[name], seconds=3) for name in cases]
        assert [run.exception() for run in runs] == [None] * 6
