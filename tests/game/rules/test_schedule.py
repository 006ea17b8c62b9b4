from collections import defaultdict
from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from mindspell.game.rules.board import Board
from mindspell.game.rules.schedule import flash_schedule


def groups_of(rows, columns, by_cells=False):
    board = Board(tuple(tuple(f"{row}{column}" for column in range(columns)) for row in range(rows)))
    return [(symbol,) for symbol in board.symbols] if by_cells else board.rows_and_columns


@given(st.integers(2, 8), st.integers(2, 8), st.booleans(), st.integers(3, 60), st.integers(0, 999))
def test_every_group_flashes_once_and_no_cell_four_times_a_second(rows, columns, by_cells, frames, seed):
    groups = groups_of(rows, columns, by_cells)
    schedule = flash_schedule(groups, 4, frames / 60, np.random.default_rng(seed))
    assert [sorted(filter(None, repetition)) for repetition in schedule] == [sorted(groups)] * 4
    slots = [slot for repetition in schedule for slot in repetition]
    assert all(before != after for before, after in pairwise(filter(None, slots)))
    lit_at = defaultdict(list)
    for index, group in enumerate(slots):
        for cell in group or ():
            lit_at[cell].append(index * frames)
    assert all(at[i + 3] - at[i] > 60 for at in lit_at.values() for i in range(len(at) - 3))


def test_the_published_speller_needs_no_empty_slot():
    schedule = flash_schedule(groups_of(6, 6), 100, 1 / 6, np.random.default_rng(0))
    assert {len(repetition) for repetition in schedule} == {12}
    assert len({tuple(repetition) for repetition in schedule}) == 100
