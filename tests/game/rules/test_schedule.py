from collections import defaultdict
from itertools import combinations, pairwise

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from mindspell.game.rules.flashing.board import Board
from mindspell.game.rules.flashing.patterns import checkerboard, shuffled
from mindspell.game.rules.flashing.schedule import flash_schedule

PATTERNS = {
    "cells": lambda board: shuffled([(symbol,) for symbol in board.symbols]),
    "rows-and-columns": lambda board: shuffled(board.rows_and_columns),
    "checkerboard": checkerboard,
}
sides, seeds = st.integers(2, 8), st.integers(0, 999)


def board_of(rows, columns):
    return Board(tuple(tuple(f"{row}{column}" for column in range(columns)) for row in range(rows)))


@settings(max_examples=120)
@given(
    sides,
    sides,
    st.sampled_from(list(PATTERNS)),
    st.sampled_from([60, 85, 120, 144]),
    st.integers(3, 60),
    seeds,
)
def test_every_cell_flashes_alike_and_none_four_times_a_second(rows, columns, by, rate_hz, frames, seed):
    board = board_of(rows, columns)
    schedule = flash_schedule(PATTERNS[by](board), 4, frames / rate_hz, np.random.default_rng(seed))
    for repetition in schedule:
        lit = sorted(cell for group in repetition for cell in group or ())
        assert lit == sorted(board.symbols * (1 if by == "cells" else 2))
    slots = [slot for repetition in schedule for slot in repetition]
    assert all(before != after for before, after in pairwise(filter(None, slots)))
    lit_at = defaultdict(list)
    for index, group in enumerate(slots):
        for cell in group or ():
            lit_at[cell].append(index * frames)
    assert all(at[i + 3] - at[i] > rate_hz for at in lit_at.values() for i in range(len(at) - 3))


def test_the_published_speller_needs_no_empty_slot():
    schedule = flash_schedule(shuffled(board_of(6, 6).rows_and_columns), 100, 1 / 6, np.random.default_rng(0))
    assert {len(repetition) for repetition in schedule} == {12}
    assert len({tuple(repetition) for repetition in schedule}) == 100


@given(sides, sides, seeds)
def test_a_checkerboard_tells_all_cells_apart_and_never_lights_neighbours(rows, columns, seed):
    board = board_of(rows, columns)
    groups = checkerboard(board)(np.random.default_rng(seed))
    assert len({tuple(cell in group for group in groups) for cell in board.symbols}) == rows * columns
    for group in groups:
        assert all(abs(int(a) - int(b)) not in (1, 10) for a, b in combinations(group, 2))
    assert not any(set(before) & set(after) for before, after in pairwise(groups))
