"""Real recordings as our players would give them: weak, staring, late, and short of calibration."""

from dataclasses import astuple

import numpy as np
from mindspell.decoding.measures.looking import is_measurable
from mindspell.decoding.thresholds import TURN_Z
from mindspell.game.acquisition.responses import flash_contrast, labelled, shows_blinks
from mindspell.game.replay.calibration import calibrate, gather
from mindspell.game.replay.turns import ring_turns
from mindspell.game.rules.flashing.attending import TargetTest

from ...altered import delayed, without_p300
from .accuracy import SHORT
from .people import (
    DEFAULT,
    FIELD_PEOPLE,
    PEOPLE,
    a_repetition,
    calibration,
    played_through,
    print_table,
    recording,
    replayed,
    selections,
)

MOST_P300_LEFT = 0.3
LEAST_KEPT_WHEN_EARLIER = 0.85
MOST_LOST_TO_DELAY = 0.015
LEAST_LEARNED_AUC = 0.895
LEAST_MUSE2_AUC = 0.8
DELAYS_S = (0.1, 0.2, 0.3, 0.4, 0.5)


def focuses(person, recorded):
    calibrated = calibration(person)
    responses = played_through(recorded, calibrated.decoder.settings, calibrated.decoder).responses
    return flash_contrast(responses).d_prime, calibrated.p300_d_prime(responses)


def field():
    rows = []
    for person in FIELD_PEOPLE:
        decoder = calibration(person).decoder
        figures = decoder.held_out_auc, replayed(person).auc(), *focuses(person, recording(person, "test"))
        rows.append([person, *(f"{figure:.3f}" for figure in figures), f"{decoder.lag_s:.2f}"])
    print_table(["Recording", "Held-out AUC", "AUC", "Focus", "P300 focus", "Lag, s"], rows)
    return replayed("muse2-s1").auc() >= LEAST_MUSE2_AUC


def staring():
    people = PEOPLE + FIELD_PEOPLE
    tests = [recording(person, "test") for person in people]
    whole = np.array([focuses(*pair) for pair in zip(people, tests, strict=True)])
    left = np.array([focuses(*pair) for pair in zip(people, map(without_p300, tests), strict=True)])
    figures = np.hstack([whole, left / whole])
    shares = left.mean(axis=0) / whole.mean(axis=0)
    rows = [[person, *row.round(2)] for person, row in zip(people, figures, strict=True)]
    rows.append(["all", *whole.mean(axis=0).round(2), *shares.round(2)])
    print_table(["Person", "Focus", "P300 focus", "Share of focus left", "Share of P300 focus left"], rows)
    return bool(shares[1] <= MOST_P300_LEFT)


def p300_of(calibrated, recorded):
    """The P300's contrast in a recording, by a calibration's filter."""
    responses = played_through(recorded, calibrated.decoder.settings, calibrated.decoder).responses
    return calibrated.filters["p300"].measure(labelled(responses))


def latency():
    """The amplitude of a response that comes 31 ms earlier or later than in calibration."""
    amplitudes = np.array(
        [
            [
                p300_of(calibration(person), delayed(recording(person, "test"), shift_s)).difference
                for shift_s in (0, -0.031, 0.031)
            ]
            for person in PEOPLE + FIELD_PEOPLE
        ]
    )
    earlier, later = amplitudes[:, 1:].mean(axis=0) / amplitudes[:, 0].mean()
    print_table(["31 ms earlier", "31 ms later"], [[f"{earlier:.0%}", f"{later:.0%}"]])
    return bool(earlier >= LEAST_KEPT_WHEN_EARLIER)


def looking_late():
    """Both runs come 60 ms late, with their P300 and without it."""
    rows = []
    for person in PEOPLE + FIELD_PEOPLE:
        row = []
        for alter in (lambda recorded: recorded, without_p300):
            first, second = (delayed(alter(recording(person, run)), 0.06) for run in ("calibration", "test"))
            calibrated = calibrate(gather(first, DEFAULT, None), lambda done: None)
            row += [p300_of(calibrated, second).d_prime, is_measurable(calibrated.filters, "p300")]
        rows.append(row)
    attending, measurable, looking, falsely = np.sum(rows, axis=0)
    print_table(
        ["P300 focus left when only looking", "Measurable when attending", "When only looking"],
        [[f"{looking / attending:.0%}", f"{measurable:.0f}/{len(rows)}", f"{falsely:.0f}/{len(rows)}"]],
    )
    return bool(looking <= MOST_P300_LEFT * attending)


def errors():
    """How far the amplitudes of a test run's pieces of about 20 targets scatter, against their errors."""
    squares = {}
    for person in PEOPLE + FIELD_PEOPLE:
        flashes = labelled(replayed(person).responses)
        count = flashes.is_target.sum() // 20
        piece_of = (np.cumsum(flashes.is_target) - flashes.is_target) * count // (flashes.is_target.sum() + 1)
        pieces = [
            calibration(person).filters["p300"].measure(flashes[piece_of == piece]) for piece in range(count)
        ]
        if count > 1:
            values, claimed = np.transpose([(piece.difference, piece.error) for piece in pieces])
            residuals = (values - np.average(values, weights=claimed**-2)) / claimed
            squares[person] = residuals @ residuals, count - 1
    summed, freedom = np.sum(list(squares.values()), axis=0)
    print(f"Real errors are {np.sqrt(summed / freedom):.2f} times those claimed ({freedom:.0f} df).")
    return bool(np.sqrt(summed / freedom) < 1.15)


def succeeds(responses, target, expected):
    test = TargetTest(target, expected, TURN_Z)
    for response in responses:
        test.add(response.event.cells, response.value, response.precision)
    return test.choice(None) == target


def known_targets():
    """One try of each stretch of three repetitions. An idle one is tested for each of its cells."""
    attended, voided, idle = [], [], []
    for person in PEOPLE:
        responses = replayed(person).responses
        expected = calibration(person).decoder.calibration.expected_d_prime
        size = 3 * a_repetition(responses)
        for selection in selections(responses) + selections(responses, cued=False):
            for start in range(0, len(selection) - size + 1, size):
                stretch = selection[start : start + size]
                if cue := stretch[0].event.cue:
                    attended.append(succeeds(stretch, cue, expected))
                    voided.append(shows_blinks(stretch))
                else:
                    cells = {cell for response in stretch for cell in response.event.cells}
                    idle += [succeeds(stretch, cell, expected) for cell in cells]
    row = [f"{sum(outcomes)}/{len(outcomes)}" for outcomes in (attended, voided, idle)]
    print_table(["Attended that pass", "Attended that are void for blinks", "Idle that pass"], [row])
    return bool(np.mean(idle) <= 0.05)


def turns():
    """The test runs of the people with a board, through a new player's ring."""
    rows = []
    for person in (person for person in PEOPLE if selections(replayed(person).responses)):
        calibrated = calibration(person)
        decoder = calibrated.decoder
        looking = played_through(without_p300(recording(person, "test")), decoder.settings, decoder)
        rows.append([astuple(ring_turns(calibrated, each.responses)) for each in (replayed(person), looking)])
    totals = np.sum(rows, axis=0)
    print_table(["Filled", "With the P300 subtracted"], [[f"{filled}/{played}" for played, filled in totals]])
    attending, looking = totals[:, 1] / totals[:, 0]
    return bool(attending >= 0.65 and looking <= 0.15)


def late_auc(person, seconds):
    first, second = (delayed(recording(person, run), seconds) for run in ("calibration", "test"))
    decoder = calibrate(gather(first, DEFAULT, None), lambda done: None).decoder
    return played_through(second, decoder.settings, decoder).auc(), decoder.lag_s


def lateness():
    on_time = np.array([replayed(person).auc() for person in PEOPLE])
    rows = []
    for seconds in DELAYS_S:
        aucs, lags_s = np.transpose([late_auc(person, seconds) for person in PEOPLE])
        lost = on_time - aucs
        rows.append([seconds, lost.mean().round(4), lost.max().round(3), np.count_nonzero(lags_s)])
    print_table(["Delay, s", "AUC lost, mean", "At most", "People for whom a lag was taken"], rows)
    return all(row[1] < MOST_LOST_TO_DELAY for row in rows)


def learned_auc(person):
    calibrated = calibration(person, DEFAULT, SHORT)
    decoder = calibrated.decoder
    return played_through(
        recording(person, "test"), decoder.settings, decoder, learns_on=calibrated.fit
    ).auc()


def learning():
    aucs = np.array([[replayed(person, DEFAULT, SHORT).auc(), learned_auc(person)] for person in PEOPLE])
    rows = [[person, *row.round(3)] for person, row in zip(PEOPLE, aucs, strict=True)]
    print_table(["Person", "AUC, short", "With learning"], [*rows, ["mean", *aucs.mean(axis=0).round(4)]])
    return bool(aucs[:, 1].mean() >= LEAST_LEARNED_AUC)
