import numpy as np
import pytest
from driver_kit import alignment_errors_ms
from hypothesis import given
from hypothesis import strategies as st
from mindspell.drivers import SampleClock, Trigger


def stream(clock, indices, lag_s=0.0, wrap=2**32, counted=True):
    """Five samples at a time, at 100 Hz. Each value is its sample's index."""
    return [
        chunk
        for part in np.array_split(np.array(indices), max(len(indices) // 5, 1))
        for chunk in clock.stamp([part], part[-1] / 100 + lag_s, counter=part % wrap if counted else None)
    ]


@pytest.mark.parametrize("drift_ppm", [200, -200, 3000])
def test_times_follow_drift_through_bursts_and_loss(drift_ppm):
    errors_ms = alignment_errors_ms(400, 250, 1, burst_ms=40, drift_ppm=drift_ppm, loss=0.01)
    assert np.percentile(errors_ms, 99) < 2


def test_a_short_gap_is_filled_and_marked_across_the_counters_wrap():
    chunks = stream(SampleClock(100, 16), [*range(15), *range(18, 33)], wrap=16)
    np.testing.assert_allclose(np.hstack([chunk.samples_uv[0] for chunk in chunks]), np.arange(33))
    np.testing.assert_allclose(np.hstack([chunk.times_s for chunk in chunks]), np.arange(33) / 100, atol=1e-9)
    assert [chunk.samples_uv[0, at] for chunk in chunks for at in chunk.filled] == [15, 16, 17]
    assert not any(chunk.boundary for chunk in chunks)


def test_a_long_gap_is_a_boundary_and_invents_nothing():
    chunks = stream(SampleClock(100), [*range(23), *range(80, 102)])
    assert [chunk.samples_uv[0, 0] for chunk in chunks if chunk.boundary] == [80]
    for chunk in chunks:
        np.testing.assert_allclose(chunk.times_s, chunk.samples_uv[0] / 100, atol=1e-9)


@pytest.mark.parametrize("wrap", [None, 2**32])
def test_a_counter_that_is_reset_starts_a_new_line(wrap):
    clock = SampleClock(100, wrap)
    stream(clock, range(500, 600))
    first, *_ = stream(clock, range(100), lag_s=9)
    assert (first.boundary, first.times_s[0]) == (True, pytest.approx(9, abs=1e-6))


def test_a_loss_that_no_counter_shows_is_found_by_the_clock():
    chunks = stream(SampleClock(100), [*range(200), *range(250, 400)], counted=False)
    assert sum(chunk.boundary for chunk in chunks) == 1
    assert chunks[-1].times_s[-1] == pytest.approx(3.99)


def test_a_backlog_is_no_loss():
    clock = SampleClock(100)
    stream(clock, range(200), counted=False)
    (late,) = clock.stamp([np.arange(200, 320)], 3.19)
    assert (late.boundary, late.times_s[0]) == (False, pytest.approx(2))


def test_a_trigger_is_a_change_of_code_even_between_reads():
    clock = SampleClock(100)
    (first,) = clock.stamp(np.zeros((1, 4)), 1, counter=[0, 1, 2, 3], trigger_codes=[9, 0, 5, 5])
    (second,) = clock.stamp(np.zeros((1, 3)), 1.05, counter=[4, 7, 8], trigger_codes=[5, 6, 0])
    assert (first.triggers, second.triggers) == ((Trigger(2, 5),), (Trigger(3, 6),))


@given(st.lists(st.tuples(st.lists(st.integers(-300, 300), min_size=1), st.floats(0, 3)), min_size=1))
def test_times_always_rise_and_no_sample_is_dropped(reads):
    clock, count, now_s, chunks = SampleClock(100, 256), 0, 0, []
    for steps, pause_s in reads:
        counts, now_s = count + np.cumsum(steps), now_s + pause_s
        chunks += clock.stamp(np.ones((2, len(steps))), now_s, counter=counts % 256)
        count = counts[-1]
    assert (np.diff(np.hstack([chunk.times_s for chunk in chunks])) > 0).all()
    assert sum(len(c.times_s) - len(c.filled) for c in chunks) == sum(len(steps) for steps, _ in reads)
