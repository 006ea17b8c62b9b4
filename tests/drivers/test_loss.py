"""Radio links that lose packets."""

import numpy as np
import pytest
from driver_kit import lossy_link
from mindspell.drivers.counters import ArrivalCounter, PacketCounter


@pytest.mark.parametrize(
    ("rate_hz", "packet", "counter", "counts"),
    [
        (125, 1, (2, 1, 256), lambda sample: 2 * sample % 256),
        (256, 12, (1, 12, 2**16), lambda sample: sample // 12),
        (128, 1, (), lambda sample: sample % 128),
        (256, 1, (), lambda sample: (sample + 995_000) % 1_000_000),
        (250, 1, (), lambda sample: sample % 250),
        (250, 1, (), lambda sample: sample % 1000 + 1),
    ],
    ids=["Daisy", "Muse", "learned", "g.USBamp", "each second", "from 1"],
)
def test_a_counted_radio_keeps_its_time_and_its_connection(rate_hz, packet, counter, counts):
    link, outages, warnings, errors_ms = lossy_link(
        40, rate_hz, packet, 0.03, 1, PacketCounter(*counter), counts
    )
    assert (link.breaks, outages, warnings) == (0, set(), set())
    assert np.percentile(errors_ms, 99) < 4


@pytest.mark.parametrize(("rate_hz", "packet", "loss"), [(250, 10, 0.03), (256, 12, 0.005), (250, 1, 0.03)])
def test_without_a_counter_the_loss_is_told_and_play_goes_on(rate_hz, packet, loss):
    link, outages, warnings, errors_ms = lossy_link(60, rate_hz, packet, loss, 1)
    assert link.breaks <= 1 and not outages
    assert warnings and all("being lost" in warning for warning in warnings)
    assert np.median(errors_ms) < 20 and errors_ms.max() < 150


def test_a_counter_that_stands_still_gives_way_to_the_clock():
    _link, outages, warnings, _errors = lossy_link(40, 250, 10, 0.03, 1, PacketCounter(), np.zeros_like)
    assert warnings and not outages


@pytest.mark.parametrize(
    "delay_s",
    [lambda at_s: 0.024 * at_s, lambda at_s: max(5.6 - at_s, 0) * (at_s > 5), lambda at_s: -at_s % 0.2],
    ids=["a slow rate", "a hold-up", "bursts"],
)
def test_no_sample_is_made_up_for_a_stream_that_loses_none(delay_s):
    counter, rng = ArrivalCounter(250), np.random.default_rng(0)
    for at_s in np.arange(1, 751) * 0.04:
        indices = counter.count(10, at_s + delay_s(at_s) + rng.uniform(0, 0.005))
    assert indices[-1] == 7500
