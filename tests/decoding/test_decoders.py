from typing import get_args

import numpy as np
import pytest
from mindspell.decoding.decoders import make_decoder
from mindspell.decoding.errors import DecodingError
from mindspell.decoding.settings import DecoderName, DecoderSettings
from sklearn.metrics import roc_auc_score

every_decoder = pytest.mark.parametrize("name", get_args(DecoderName))
trained_decoders = pytest.mark.parametrize("name", ["lda", "xdawn-lda", "riemann"])


def flashes(name, seed, channels=4):
    is_target = np.arange(180) % 6 == 0
    bins = DecoderSettings(name=name).bins
    epochs = np.random.default_rng(seed).normal(size=(180, channels, bins))
    epochs[is_target] += 1.5 * np.hanning(bins)
    return epochs, is_target


def fitted(name, epochs, is_target):
    return make_decoder(DecoderSettings(name=name)).fit(epochs, is_target)


def auc(decoder, epochs, is_target):
    return roc_auc_score(is_target, decoder.evidence(epochs).max(axis=1))


@every_decoder
@pytest.mark.parametrize("channels", [1, 4])
def test_targets_score_higher_on_new_data(name, channels):
    assert auc(fitted(name, *flashes(name, 1, channels)), *flashes(name, 2, channels)) > 0.8


@every_decoder
def test_a_stored_decoder_scores_each_flash_alone_as_before(name):
    decoder, (epochs, _) = fitted(name, *flashes(name, 1)), flashes(name, 2)
    restored = make_decoder(decoder.settings, decoder.arrays)
    alone = np.vstack([restored.evidence(epochs[index : index + 1]) for index in range(5)])
    np.testing.assert_allclose(alone, decoder.evidence(epochs)[:5], atol=1e-9)


@every_decoder
def test_progress_rises_to_one(name):
    steps = []
    make_decoder(DecoderSettings(name=name)).fit(*flashes(name, 1), steps.append)
    assert steps == sorted(steps)
    assert steps[-1] == 1


@trained_decoders
def test_flat_channels_and_wrong_gains_do_no_harm(name):
    gains = np.array([0, 1e-3, 1, 5e4])[:, None]
    (first, labels), (second, _) = flashes(name, 1), flashes(name, 2)
    assert auc(fitted(name, first * gains, labels), second * gains, labels) > 0.9


def test_xdawn_finds_the_response_and_not_the_quietest_direction():
    def few_sources(seed):
        sources, labels = flashes("xdawn-lda", seed, channels=3)
        electrodes = np.random.default_rng(seed + 10).normal(0, 1e-3, (180, 16, sources.shape[2]))
        return np.random.default_rng(0).normal(size=(16, 3)) @ sources + electrodes, labels

    decoder = fitted("xdawn-lda", *few_sources(1))
    epochs, labels = few_sources(2)
    first_component = decoder.arrays["filters"][0] @ (
        epochs[labels].mean(0) * decoder.arrays["gains"][:, None]
    )
    assert abs(np.corrcoef(first_component, np.hanning(epochs.shape[2]))[0, 1]) > 0.95


@trained_decoders
def test_unusable_calibration_is_explained(name):
    epochs, labels = flashes(name, 1)
    with pytest.raises(DecodingError, match="flat on every channel"):
        fitted(name, 0 * epochs, labels)
    with pytest.raises(DecodingError, match="has 1 and 5"):
        fitted(name, epochs[:6], labels[:6])
    with pytest.raises(DecodingError, match="not been calibrated"):
        make_decoder(DecoderSettings(name=name)).evidence(epochs)
