import math
from types import SimpleNamespace

import pytest
from mindspell.game.clock import VirtualClock
from mindspell.game.screens.toolkit.system import windows
from mindspell.game.screens.toolkit.system.pacing import Pacer


def pacer_on(rate_hz, draw_s=0.002, stated_hz=None):
    """A display whose swaps wait for its next frame, or without a rate, do not."""
    clock = VirtualClock()

    def sleep(seconds):
        clock.now_s += seconds

    def swap():
        clock.now_s = math.floor(clock.now_s * rate_hz + 1.000001) / rate_hz if rate_hz else clock.now_s

    pacer = Pacer(swap, clock, sleep, lambda: stated_hz)
    pacer.measure(lambda: sleep(draw_s))
    return pacer, sleep


@pytest.mark.parametrize("rate_hz", [60, 85, 120, 144, None])
def test_frames_keep_the_beat_and_a_stall_is_counted(rate_hz):
    pacer, work = pacer_on(rate_hz)
    assert (pacer.synced, 1 / pacer.frame_s) == (bool(rate_hz), pytest.approx(rate_hz or 60))
    first_s, shown = pacer.show()[0], []
    for frames in (0.3, 0.3, 3.2 - 0.4 * bool(rate_hz), 0.3):
        work(frames * pacer.frame_s)
        shown_s, late = pacer.show()
        shown.append((round((shown_s - first_s) / pacer.frame_s), late))
    assert shown == [(1, 0), (2, 0), (5, 2), (6, 0)]


def test_a_slow_renderer_is_not_taken_for_a_display():
    assert not pacer_on(None, draw_s=0.02)[0].synced


@pytest.mark.parametrize(
    ("swaps_hz", "stated_hz", "synced"), [(120, 60, False), (60, 59.9, True), (60, 120, True)]
)
def test_swaps_that_outrun_the_display_are_not_taken_for_its_frames(swaps_hz, stated_hz, synced):
    pacer, _work = pacer_on(swaps_hz, stated_hz=stated_hz)
    shown_s = [pacer.show()[0] for _ in range(61)]
    assert (pacer.synced, shown_s[-1] - shown_s[0]) == (synced, pytest.approx(1, abs=0.02))


@pytest.mark.parametrize(("fullscreen", "waits"), [(False, True), (True, False)])
def test_on_windows_only_a_window_waits_for_the_compositor(offscreen, monkeypatch, fullscreen, waits):
    """The compositor is a stand-in at 75 Hz. A second wait would halve the full screen's rate."""
    window, clock = offscreen.window, VirtualClock()

    def sleep(seconds):
        clock.now_s += seconds

    def flush():
        clock.now_s = math.floor(clock.now_s * 75 + 1.000001) / 75

    monkeypatch.setattr(windows, "_compositor", lambda: SimpleNamespace(DwmFlush=flush))
    monkeypatch.setattr(window, "_on_windows", True)
    monkeypatch.setattr(window, "_fullscreen", fullscreen)
    pacer = Pacer(window._swap, clock, sleep)
    pacer.measure(lambda: sleep(0.001))
    assert (pacer.synced, round(1 / pacer.frame_s)) == (waits, 75 if waits else 60)
