import numpy as np
import pytest
from mindspell.decoding.validation import Calibration
from mindspell.game.rules.flashing.evidence import Reading, Tally
from mindspell.game.rules.flashing.forecast import forecast
from mindspell.game.rules.games.size_feedback import smooth_sizes
from scipy.stats import norm


def tally(reading, **evidence):
    result = Tally("ABCD", reading)
    for cell, value in evidence.items():
        result.add((cell,), np.array([value]))
    return result


def test_the_posterior_follows_bayes_rule_on_four_fifths_of_the_evidence():
    assert tally(Reading(), A=np.log(5) / 0.8).probabilities() == pytest.approx(
        {"A": 5 / 8} | dict.fromkeys("BCD", 1 / 8)
    )
    assert tally(Reading(abstain=True), A=np.log(5) / 0.8).probabilities()["A"] == pytest.approx(5 / 12)
    assert tally(Reading(), A=1e6, B=-1e6).probabilities()["A"] == 1


def test_a_cell_cannot_win_by_the_others_losing():
    evidence = {"A": 0.0, "B": -20, "C": -20, "D": -20}
    assert tally(Reading(), **evidence).choice() == "A"
    doubting = tally(Reading(abstain=True, sure_at=0.95), **evidence)
    assert (doubting.choice(), doubting.is_sure()) == (None, False)


def test_nothing_is_sure_before_each_cell_has_flashed():
    assert not tally(Reading(sure_at=0.95), A=20, B=0, C=0).is_sure()
    assert tally(Reading(sure_at=0.95), A=5.1, B=0, C=0, D=0).is_sure()
    assert not tally(Reading(sure_at=0.95), A=5.0, B=0, C=0, D=0).is_sure()


@pytest.mark.parametrize("spread", [1, 2, 3, 5])
def test_a_calibrated_decoder_of_any_quality_rewards_under_a_tenth_of_idle_selections(spread):
    totals = np.random.default_rng(0).normal(-(spread**2) / 2, spread, (2000, 4))
    chosen = [
        tally(Reading(abstain=True), **dict(zip("ABCD", each, strict=True))).choice() for each in totals
    ]
    assert np.mean([each is not None for each in chosen]) < 0.1


def test_smooth_sizes_start_in_the_middle_and_follow_the_evidence():
    priors = tally(Reading(abstain=True)).probabilities()
    assert set(smooth_sizes(priors, priors).values()) == {1}
    grown = [
        smooth_sizes(priors, tally(Reading(abstain=True), A=value).probabilities())["A"]
        for value in (-99, -1, 1, 5, 99)
    ]
    assert grown == sorted(grown)
    assert (grown[0], grown[-1]) == pytest.approx((0, 2), abs=0.01)


def test_the_forecast_for_two_cells_is_the_normal_integral_of_the_response_expected_in_play():
    assert forecast(Calibration(3, 2, 1), [("A",), ("B",)], 2, abstain=False).accuracy == pytest.approx(
        norm.cdf(0.85), abs=0.015
    )
    assert forecast(Calibration(0, 1, 0.01), [("A",), ("B",)], 2, abstain=True).accuracy == 0
