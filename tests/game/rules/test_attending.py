"""The test of a known target, on made-up values."""

import numpy as np
import pytest
from mindspell.decoding.thresholds import TURN_Z
from mindspell.game.profiles.loading import load_profile
from mindspell.game.rules.flashing.attending import TargetTest
from mindspell.game.rules.flashing.board import Board
from mindspell.game.rules.flashing.safety import check_pace
from mindspell.game.rules.progress.weak_signal import few_cells

CELLS = [(cell,) for cell in "ABCD"]
WEAK = 0.66


def turn(rng, d_prime, tries, looks_at="A", groups=CELLS, repetitions=12, best=None):
    test = TargetTest("A", WEAK, TURN_Z)
    for _ in range(tries):
        for group in list(groups) * repetitions:
            test.add(group, rng.normal(d_prime * (looks_at in group)), 1)
        if test.is_settled_by(test.choice(best)) or not test.deserves_another_try:
            break
    return test.choice(best)


def share_right(d_prime, tries, turns=500):
    rng = np.random.default_rng(0)
    return np.mean([turn(rng, d_prime, tries) == "A" for _ in range(turns)])


def test_an_idle_player_succeeds_in_under_5_percent_of_turns_with_every_try():
    assert share_right(0, load_profile("child").profile.tries, turns=1500) < 0.05


def test_another_cell_that_proves_nothing_does_not_take_a_weak_players_further_tries():
    rng = np.random.default_rng(0)
    assert np.mean([turn(rng, WEAK, 3, best="B") == "A" for _ in range(200)]) > 0.85


def test_carried_evidence_is_worth_more_than_as_many_fresh_tries():
    once = share_right(WEAK / 1.5, tries=1)
    assert share_right(WEAK / 1.5, tries=3) > 1 - (1 - once) ** 3


def test_looking_at_a_neighbour_in_the_targets_row_gives_the_neighbour():
    groups = Board((tuple("ABC"), tuple("DEF"), tuple("GHI"))).rows_and_columns
    rng = np.random.default_rng(0)
    assert {turn(rng, 2, 3, looks_at="B", groups=groups, best="B") for _ in range(50)} == {"B"}


@pytest.mark.parametrize(
    "stage", load_profile("campaign").profile.stages[1:], ids=lambda stage: stage.level.id
)
def test_a_weak_players_few_cells_keep_to_the_limit_on_flashing(stage):
    level = stage.level
    assert few_cells(level, d_prime=2, wins=0) is None
    if count := few_cells(level, WEAK, wins=0):
        assert count < len(level.groups)
        check_pace(level.flash_ms + level.gap_ms, 1, count, 2)
