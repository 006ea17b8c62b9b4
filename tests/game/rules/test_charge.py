"""The charge, on made-up values."""

import numpy as np
import pytest
from mindspell.game.rules.flashing.charge import Charger
from mindspell.game.rules.flashing.ring import Ring, most_repetitions

LIMIT = 14


def repeat(charge, rng, response, noise=1):
    for _other in range(3):
        charge.add(rng.normal(0, noise), 1, is_target=False)
    charge.add(response, 1, is_target=True)


def share_filled(ring, response, turns=500, limit=LIMIT, noise=1):
    """Of turns in which each target's value is noise, and what `response` gives."""
    rng = np.random.default_rng(0)
    charger = Charger(ring, tries=4)
    filled = 0
    for _turn in range(turns):
        charge = charger.begin("A")
        for _repetition in range(limit):
            if not charge.is_full:
                repeat(charge, rng, rng.normal(0, noise) + response(rng), noise)
        charger.end("A", charge, is_void=False)
        filled += charge.is_full
    return filled / turns


def charged(charger, move, *responses):
    charge = charger.begin(move)
    rng = np.random.default_rng(0)
    for _warm_up in range(150):
        charge.add(rng.normal(), 1, is_target=False)
    for response in responses:
        repeat(charge, rng, response)
    return charge


def test_the_ring_fills_with_the_usual_response_and_sinks_without_it_but_never_below_empty():
    ring = Ring.smallest(1)
    shares = [charged(Charger(ring, 1), "A", *values).share for values in ([2], [2, 2], [2, 2, 0], [0] * 9)]
    assert shares[3] == 0 < shares[0] < shares[2] < shares[1] < 1


def test_one_flash_makes_no_move_however_large():
    charger = Charger(Ring(2, size=1), 1)
    assert not charged(charger, "A", 1000).is_full
    assert charged(charger, "A", 3, 3).is_full


@pytest.mark.parametrize("tries", [1, 2, 4])
def test_a_move_that_fizzles_keeps_half_of_its_charge_over_its_tries(tries):
    charger = Charger(Ring.smallest(1), tries)
    first = charge = charged(charger, "A", 2, 2)
    kept = []
    for _turn in range(4):
        charger.end("A", charge, is_void=False)
        charge = charger.begin("A")
        kept.append(charge.level / first.level)
    assert kept == [0.5**turn if turn < tries else 0 for turn in range(1, 5)]


def test_a_kept_charge_belongs_to_its_move_and_goes_when_any_move_is_made():
    charger = Charger(Ring.smallest(1), tries=4)
    charger.end("A", charged(charger, "A", 2, 2), is_void=False)
    assert charger.begin("B").level == 0 < charger.begin("A").level
    charger.end("B", charged(charger, "B", 3, 3, 3), is_void=False)
    assert charger.begin("A").level == 0


@pytest.mark.parametrize(("usual", "most"), [(None, 0.25), (0.3, 0.25), (0.55, 0.25), (0.8, 0.05), (2, 0.05)])
def test_idling_fills_few_of_the_smallest_rings_even_in_loud_noise(usual, most):
    assert share_filled(Ring.smallest(usual), lambda rng: 0, noise=5) <= most


@pytest.mark.parametrize("usual", [0.8, 1.3, 2.5])
def test_attending_to_half_of_the_flashes_fills_under_half_as_many_rings(usual):
    limit = min(Ring.smallest(usual).repetitions_to_fill(0.8), LIMIT)
    ring = Ring.smallest(usual).grown(6, 0.8, steps=2)
    attending = share_filled(ring, lambda rng: usual, limit=limit)
    assert 0.7 <= attending <= 0.9
    assert share_filled(ring, lambda rng: usual * rng.integers(2), limit=limit) < attending / 2


def test_a_profile_with_few_repetitions_gets_a_ring_that_fits_them():
    ring = Ring.smallest(2).shrunk(4)
    assert share_filled(ring, lambda rng: 2, limit=4) > 0.8
    assert share_filled(ring, lambda rng: 0, limit=4) < 0.05


@pytest.mark.parametrize("repetition_s", [0.6, 1.4, 1.75, 3.6])
def test_no_limit_lets_a_turn_flash_for_over_20_seconds(repetition_s):
    assert 10 < most_repetitions(repetition_s) * repetition_s <= 20
