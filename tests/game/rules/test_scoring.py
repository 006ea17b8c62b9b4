from fractions import Fraction

import numpy as np
from mindspell.game.rules.flashing.board import Board
from mindspell.game.rules.flashing.evidence import Reading, Tally
from mindspell.game.rules.flashing.run import RunRecord
from mindspell.game.rules.games.size_feedback import LARGE, MIDDLE, SMALL, resize

BOARD = Board((tuple("ABC"), tuple("DEF")))


def tally(*flashes):
    result = Tally(BOARD.symbols, Reading(calibrated=False))
    for cells, evidence in flashes:
        result.add(tuple(cells), None if evidence is None else np.array(evidence, float))
    return result


def test_the_best_row_and_column_win():
    assert tally(("ABC", [0]), ("DEF", [2]), ("AD", [1]), ("BE", [3]), ("CF", [0])).first() == "E"


def test_more_flashes_are_no_advantage():
    assert tally(("A", [-1]), ("A", [-1]), ("A", [-1]), ("B", [-2])).first() == "A"


def test_a_peak_is_that_of_the_average():
    assert tally(("A", [6, 0]), ("A", [0, 6]), ("B", [4, 0]), ("B", [4, 0])).scores() == {"A": 3, "B": 4}


def test_no_evidence_or_a_tie_chooses_nothing():
    assert tally(("A", None), ("B", None)).first() is None
    assert tally(("A", [1]), ("B", [1])).first() is None


def test_accuracy_for_every_count_of_repetitions():
    run = RunRecord(stage="training", stage_name="x", target="ABC", repetitions=2)
    run = run.with_choices([("A", "A"), ("C", "B"), ("A", None)])
    assert run.spelled == "AB·"
    assert run.accuracy_by_repetitions == [Fraction(1, 3), Fraction(2, 3)]
    assert run.reaches(0.66)
    assert not run.reaches(0.67)


def test_verdicts():
    verdicts = [BOARD.judge("A", chosen) for chosen in ("A", "C", "D", "E", None)]
    assert verdicts == ["right", "near", "near", "wrong", "wrong"]


def test_a_board_is_recovered_from_its_flashes():
    assert Board.from_flashes(BOARD.rows_and_columns[::-1]) == BOARD
    assert Board.from_flashes([("Up",), ("On",), ("Off",)]).rows == (("Off", "On"), ("Up", ""))
    assert Board.from_flashes([()]).symbols == ()


def test_sizes_step_and_stop_at_the_ends():
    once = resize(dict.fromkeys("ABC", MIDDLE), "A", "C")
    assert once == {"A": LARGE, "B": MIDDLE, "C": SMALL}
    assert resize(once, "A", "C") == once
    assert resize(once, "C", "B") == {"A": LARGE, "B": SMALL, "C": MIDDLE}
