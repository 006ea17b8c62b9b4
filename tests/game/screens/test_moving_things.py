"""Distractors, sparks and fireflies flash no pixel over three times a second, so no screen is too large."""

import moving_things
import numpy as np
import pytest
from moving_things import BACKGROUNDS, BOARD_WIDTHS, BURST_REACHES, BUSIEST, distractors, meter_of, sparks


@pytest.mark.parametrize("background", BACKGROUNDS)
@pytest.mark.parametrize("board_width", BOARD_WIDTHS)
@pytest.mark.slow
def test_the_most_and_fastest_distractors_keep_the_limit(offscreen, board_width, background):
    assert 1 <= meter_of(offscreen, distractors(BUSIEST, board_width, background), 5).most_flashes <= 3


def test_a_single_distractor_keeps_the_limit_on_its_long_flights(offscreen):
    assert 1 <= meter_of(offscreen, distractors("🐝", BOARD_WIDTHS[0]), 4).most_flashes <= 3


@pytest.mark.parametrize("board_width", BOARD_WIDTHS)
def test_distractors_travel_and_never_cover_the_board(offscreen, board_width):
    moving_things.show(offscreen, distractors(BUSIEST, board_width, "#000000"))
    pictures = []
    for _ in range(100):
        offscreen.frame(0.1)
        pictures.append(np.asarray(offscreen.picture()))
    changed = np.ptp(pictures, axis=0).any(axis=2)
    rows, columns = np.array(np.nonzero(changed)) / offscreen.screen.page.scale
    assert np.abs(columns - 640).min() > board_width / 2
    assert columns.min() < 640 < columns.max() and np.ptp(rows) > 450


@pytest.mark.parametrize("offscreen", [(1280, 720)], indirect=True, ids=[""])
@pytest.mark.parametrize("background", BACKGROUNDS)
@pytest.mark.slow
def test_sparks_of_every_reach_keep_the_limit(offscreen, background):
    for reach in BURST_REACHES:
        assert 0 < meter_of(offscreen, sparks(reach, background), 1.1).most_flashes <= 3, reach


def test_fireflies_keep_the_limit(offscreen):
    assert 1 <= meter_of(offscreen, moving_things.fireflies, 5).most_flashes <= 3
