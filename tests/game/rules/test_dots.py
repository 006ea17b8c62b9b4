from collections import Counter

import numpy as np
import pytest
from mindspell.game.profiles.loading import load_file
from mindspell.game.rules.dots import DotField, Press, Trial, Viewing
from scipy.stats import chisquare


def test_a_dot_has_six_pixels_on_nobles_screen_and_twice_that_from_twice_as_far():
    level = load_file("dots-noble")
    assert round(level.dot_deg * Viewing().pixels_a_degree(1920)) == 6
    assert round(level.dot_deg * Viewing(distance_cm=140).pixels_a_degree(1920)) == 12


def test_interval_coherence_and_side_are_drawn_independently():
    level, rng = load_file("dots-arvaneh"), np.random.default_rng(0)
    counts = Counter(Trial.drawn(level, level.coherences, rng) for _ in range(2400))
    assert set(counts) == {
        Trial(interval_s, coherence, side)
        for interval_s in (3.1, 4.2, 5.7)
        for coherence in (0.19, 0.25)
        for side in ("left", "right")
    }
    assert chisquare(list(counts.values())).pvalue > 0.01


@pytest.mark.parametrize(
    ("presses", "result"),
    [
        ([("left", 10.5), ("right", 11)], "hit"),
        ([("left", 11), ("right", 10.5)], "wrong"),
        ([("right", 9.99), ("left", 11.89)], "hit"),
        ([("left", 9.99), ("left", 11.9)], "miss"),
    ],
)
def test_the_first_key_during_the_coherent_motion_counts(presses, result):
    assert Trial(3.1, 0.19, "left").judge([Press(*each) for each in presses], 10, 11.9)[0] == result


@pytest.mark.parametrize("hz", [60, 85, 120, 144])
@pytest.mark.parametrize("name", ["dots-noble", "dots-arvaneh"])
def test_speed_and_coherence_are_the_same_on_every_display(name, hz):
    field, steps = DotField(load_file(name), 1 / hz, np.random.default_rng(0)), []
    for _ in range(420):
        before = field.places
        field.advance(0.25, "right")
        steps.append(field.places - before)
    lengths = np.linalg.norm(steps, axis=2)
    assert np.median(lengths, axis=1).mean() * hz == pytest.approx(3.33)
    level = (np.array(steps)[..., 1] == 0)[lengths.any(axis=1)]
    assert set(level.sum(axis=1)) == {30}
    if name == "dots-arvaneh":
        assert 420 / len(level) / hz == pytest.approx(0.047, abs=0.5 / hz)


def test_the_dots_do_not_gather_on_the_side_that_they_drift_to():
    field, places = DotField(load_file("dots-arvaneh"), 0.047, np.random.default_rng(0)), []
    for _ in range(3000):
        field.advance(0.8, "right")
        places.append(field.places)
    places = np.vstack(places)
    radii = np.linalg.norm(places, axis=1)
    assert radii.max() <= 2.5 + 1e-6
    assert ((places[:, 0] > 0).mean(), (radii < 2.5 / 2**0.5).mean()) == pytest.approx((0.5, 0.5), abs=0.03)
