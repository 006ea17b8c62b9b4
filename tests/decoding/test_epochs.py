from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mindspell.decoding.epochs import Epocher
from mindspell.decoding.settings import DecoderSettings
from mindspell.game.errors import GameError, decoding_errors

LDA = DecoderSettings(name="lda")
NOISE = np.random.default_rng(0).normal(size=(2, 1000))


def fed(samples, cuts=(), settings=LDA, rate_hz=256):
    epocher = Epocher(settings, ["Cz", "Pz"], rate_hz)
    for start, stop in pairwise([0, *sorted(cuts), samples.shape[1]]):
        epocher.push(samples[:, start:stop])
    return epocher


@given(
    st.sets(st.integers(1, 999), max_size=60), st.integers(0, 850), st.sets(st.integers(0, 999), max_size=3)
)
def test_chunking_changes_no_epoch(cuts, onset, holes):
    samples = NOISE.copy()
    samples[0, list(holes)] = np.nan
    np.testing.assert_array_equal(fed(samples, cuts).cut(onset), fed(samples).cut(onset))


def test_later_samples_change_no_epoch():
    altered = NOISE.copy()
    altered[:, 241:] = 1e4
    np.testing.assert_array_equal(fed(altered).cut(100), fed(NOISE).cut(100))


def test_an_offset_leaves_no_transient():
    np.testing.assert_allclose(fed(NOISE + 4000).cut(0), fed(NOISE).cut(0), atol=1e-9)


def test_an_epoch_is_alike_at_any_rate():
    def epoch(rate_hz):
        wave = np.sin(2 * np.pi * 4 * np.arange(4 * rate_hz) / rate_hz)
        return fed(np.array([wave, -wave]), rate_hz=rate_hz).cut(2 * rate_hz)

    assert epoch(250).shape == (2, 8)
    assert np.abs(epoch(250)).max() > 0.8
    np.testing.assert_allclose(epoch(250), epoch(2048), atol=0.06)


def test_the_band_keeps_hum_out():
    hum = np.tile(np.sin(2 * np.pi * 50 * np.arange(1000) / 256), (2, 1))
    assert np.abs(fed(hum, settings=DecoderSettings(name="riemann")).cut(700)).max() < 0.15


def test_no_epoch_spans_a_break_or_the_end():
    epocher = fed(NOISE)
    epocher.push(NOISE, boundary=True)
    assert epocher.cut(900) is None
    assert epocher.cut(1900) is None
    np.testing.assert_array_equal(epocher.cut(1000), fed(NOISE).cut(0))


def test_a_missing_value_costs_only_its_own_epochs():
    samples = NOISE.copy()
    samples[1, 150] = np.inf
    assert np.isfinite(fed(samples).cut(100)).all(axis=1).tolist() == [True, False]
    assert fed(np.where(np.isfinite(samples).all(axis=0), samples, np.nan)).cut(100) is None
    np.testing.assert_allclose(fed(samples).cut(800), fed(NOISE).cut(800), atol=1e-3)


def test_channels_are_found_by_name_in_any_case():
    swapped = fed(NOISE, settings=DecoderSettings(name="lda", channels=("PZ", "cz")))
    np.testing.assert_array_equal(swapped.cut(9), fed(NOISE).cut(9)[::-1])


@pytest.mark.parametrize(
    ("settings", "message"), [({"channels": ["Oz"]}, "needs Oz"), ({"band_hz": [1, 200]}, "200 Hz")]
)
def test_settings_that_the_signal_cannot_meet_are_named(settings, message):
    with pytest.raises(GameError, match=message), decoding_errors():
        fed(NOISE, settings=DecoderSettings(**settings))
