"""Real outlets, which conftest.py confines to this computer with lsl_api.cfg."""

import configparser
import os
import secrets
import time
from types import SimpleNamespace

import numpy as np
import pylsl
import pytest
from driver_kit import opened, until
from mindspell.drivers import DriverError
from mindspell.drivers.caps import CAPS
from mindspell.drivers.channels import microvolts_in
from mindspell.drivers.devices import lsl, lsl_library


@pytest.fixture
def name():
    return f"test-{secrets.token_hex(4)}"


def outlet(name, count, rate_hz=250, kind="EEG", labels=None, unit=None, source="a", form="double64"):
    info = pylsl.StreamInfo(name, kind, count, rate_hz, form, name + source)
    if labels:
        info.set_channel_labels(labels)
    if unit:
        info.set_channel_units(unit)
    return pylsl.StreamOutlet(info)


def test_emotivpros_eeg_is_picked_by_label_and_timed_on_the_games_clock(name):
    labels = ["Timestamp", "Counter", "Interpolate", *CAPS["epoc"], "HardwareMarker", "Markers"]
    sender, values = outlet(name, 19, 128, labels=labels), np.arange(19 * 20.0).reshape(20, 19)
    with opened("lsl", lambda: pylsl.local_clock() + 500, name=name) as tap:
        stamps_s = pylsl.local_clock() - 1 + np.arange(20) / 128
        for place in (*range(10), *range(12, 20)):
            sender.push_sample(values[place], stamps_s[place])
        np.testing.assert_allclose(tap.take(20), values.T[3:17])
        np.testing.assert_allclose(tap.times_s, stamps_s + 500, atol=0.02)
        assert (tap.info.channels, sum(len(chunk.filled) for chunk in tap.chunks)) == (CAPS["epoc"], 2)
        assert {"name": name, "source_id": ""} in [found.settings for found in lsl.LslDriver.discover()]
        del sender
        with pytest.raises(DriverError, match="has stopped"):
            until(lambda: tap.poll() < 0)


@pytest.mark.parametrize(
    ("stream", "settings", "channels", "gain"),
    [
        ({"count": 17, "kind": "Data", "form": "float32"}, {}, CAPS["unicorn"], 1),
        ({"count": 2, "labels": ["PZ", "EEG T5-Ref"], "unit": "volts"}, {}, ("Pz", "P7"), 1e6),
        (
            {"count": 3, "unit": "microvolts", "rate_hz": 0},
            {"unit": "v", "names": "Fz,Cz", "rate": 500},
            ("Fz", "Cz"),
            1e6,
        ),
    ],
    ids=["the Unicorn's bridge", "declared volts", "overrides"],
)
def test_units_and_labels(name, stream, settings, channels, gain):
    sender = outlet(name, **stream)
    with opened("lsl", name=name, **settings) as tap:
        sender.push_sample(range(1, stream["count"] + 1), time.time())
        assert tap.take(1)[:, 0].tolist() == [gain * (row + 1) for row in range(len(channels))]
    assert tap.info.channels == channels
    assert abs(tap.times_s[0] - time.perf_counter()) < 60


def test_spellings_of_units():
    units = ["µV", "μV", "microvolts", "uv", "", "mV", "Volts", "V", "-6", "0", "nV"]
    assert [microvolts_in(unit) for unit in units] == [1, 1, 1, 1, 1, 1e3, 1e6, 1e6, 1, 1e6, 1e-3]
    with pytest.raises(DriverError, match="Set unit"):
        microvolts_in("counts")


def test_jittery_stamps_are_not_taken_for_gaps():
    counter, rng = lsl.StampCounter(250), np.random.default_rng(0)
    counts = [counter.count((np.arange(8) + 8 * part) / 250 + rng.uniform(0, 0.02)) for part in range(50)]
    assert all(each is None for each in counts[2:])


def test_a_stream_that_is_missing_ambiguous_or_text(name, monkeypatch):
    senders = [outlet(name, 1, source=source) for source in "ab"] + [outlet(name + "t", 1, form="string")]
    for wanted, cause in [(name, "Several LSL streams fit"), (name + "t", "holds text")]:
        with pytest.raises(DriverError, match=cause), opened("lsl", name=wanted):
            pass
    with opened("lsl", name=name, source_id=name + "b"):
        assert [sender.have_consumers() for sender in senders] == [False, True, False]
    monkeypatch.setattr(lsl, "_FOUND_WITHIN_S", 1.5)
    with pytest.raises(DriverError, match=f"There are: .*{name}"), opened("lsl", name="absent"):
        pass


def test_without_a_file_of_the_labs_own_the_driver_stays_on_this_computer(monkeypatch):
    """On a fake, so that the real library never leaves its configuration."""
    tested, own = configparser.ConfigParser(), configparser.ConfigParser()
    tested.read(os.environ["LSLAPICFG"])
    monkeypatch.setattr(
        lsl_library, "import_pylsl", lambda: SimpleNamespace(set_config_content=own.read_string)
    )
    monkeypatch.setattr(lsl_library, "_confined", None)
    monkeypatch.setenv("LSLAPICFG", "absent.cfg")
    lsl_library.load_pylsl(network=False)
    assert own == tested
    with pytest.raises(DriverError, match="Restart Mindspell"):
        lsl_library.load_pylsl(network=True)
