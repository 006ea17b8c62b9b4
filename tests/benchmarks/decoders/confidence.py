"""Whether the default decoder knows when it is sure, when nobody attends, and how well it will do."""

from dataclasses import replace
from math import log2

import numpy as np
from mindspell.decoding.decoders import TrainedDecoder
from mindspell.decoding.validation import area_under_curve
from mindspell.game.acquisition.responses import labelled
from mindspell.game.replay.replay import read_selection
from mindspell.game.rules.flashing.evidence import Reading
from mindspell.game.rules.flashing.forecast import forecast
from mindspell.game.session.calibration.check import lag_that_fits

from .accuracy import SHORT, stretches_right
from .people import PEOPLE, a_repetition, calibrated, print_table, replayed, selections, streamed

KEYS = [person for person in PEOPLE if person.startswith("keys")]
# A level's cue, its rest, the last response and the result.
PAUSE_S = 2.5 + 0.5 + 0.8 + 1.5


def bits_a_selection(symbols, accuracy):
    """Wolpaw's measure, or 0 at chance and below."""
    if accuracy <= 1 / symbols:
        return 0
    missed = (1 - accuracy) * log2((1 - accuracy) / (symbols - 1)) if accuracy < 1 else 0
    return log2(symbols) + accuracy * log2(accuracy) + missed


def with_boards():
    return [person for person in PEOPLE if selections(replayed(person).responses)]


def play(person, reading, repetitions=None, targets=None):
    """Selections right, selections, flashes a selection, and bits a minute."""
    responses = replayed(person, targets=targets).responses
    limit = repetitions and repetitions * a_repetition(responses)
    read = [(each, *read_selection(each[:limit], reading)) for each in selections(responses)]
    right = sum(tally.choice() == each[0].event.cue for each, tally, _ in read)
    flashes = np.mean([used for *_, used in read])
    seconds = PAUSE_S + flashes * np.median(np.diff([response.event.onset_s for response in responses]))
    bits = bits_a_selection(len(read[0][1].scores()), right / len(read))
    return right, len(read), flashes, 60 * bits / seconds


def stopping():
    rules = {
        "all recorded repetitions": (Reading(),),
        "5 repetitions": (Reading(), 5),
        "3 repetitions": (Reading(), 3),
        "stop at 0.95": (Reading(sure_at=0.95),),
        "stop at 0.95, may abstain": (Reading(abstain=True, sure_at=0.95),),
        "stop at 0.95, short calibration": (Reading(sure_at=0.95), None, SHORT),
        "stop at 0.99": (Reading(sure_at=0.99),),
    }
    results = {
        name: np.array([play(person, *rule) for person in with_boards()]) for name, rule in rules.items()
    }
    flashes = {name: np.average(each[:, 2], weights=each[:, 1]) for name, each in results.items()}
    print_table(
        ["Rule", "Right", "Flashes a selection", "Saved", "Bits a minute"],
        (
            [
                name,
                "{:.0f}/{:.0f}".format(*each[:, :2].sum(axis=0)),
                f"{flashes[name]:.0f}",
                f"{1 - flashes[name] / flashes['all recorded repetitions']:.0%}",
                f"{each[:, 3].mean():.1f}",
            ]
            for name, each in results.items()
        ),
    )
    claims = np.array(
        [
            (max(tally.probabilities().values()), tally.choice() == each[0].event.cue)
            for person in with_boards()
            for each in selections(replayed(person).responses)
            for size in [2 * a_repetition(each)]
            for start in range(0, len(each) - size + 1, size)
            for tally in [read_selection(each[start : start + size], Reading())[0]]
        ]
    )
    print("\nOver stretches of two repetitions:\n")
    bands = {
        (a, b): claims[(claims[:, 0] > a) & (claims[:, 0] <= b)]
        for a, b in ((0, 0.5), (0.5, 0.8), (0.8, 0.95), (0.95, 1))
    }
    print_table(
        ["Probability", "Stretches", "Claimed", "Right"],
        ([f"{low}–{high}", len(each), *each.mean(axis=0).round(2)] for (low, high), each in bands.items()),
    )
    right, count = results["stop at 0.95"][:, :2].sum(axis=0)
    return bool(right >= 0.9 * count)


def abstaining():
    def counts(people, repetitions, targets):
        idle, attended = [], []
        for person in people:
            responses = replayed(person, targets=targets).responses
            for outcomes, cued in ((idle, False), (attended, True)):
                for each in selections(responses, cued):
                    size = repetitions * a_repetition(responses) if repetitions else len(each)
                    for start in range(0, len(each) - size + 1, size):
                        chosen = read_selection(each[start : start + size], Reading(abstain=True))[0].choice()
                        outcomes.append(chosen == each[0].event.cue if cued else chosen is not None)
        return idle, attended

    cases = {
        "keys-*, all 10 repetitions": counts(KEYS, None, None),
        "the same, short calibration": counts(KEYS, None, SHORT),
        "keys-*, stretches of 3": counts(KEYS, 3, None),
        "the seven others with a board": counts(set(with_boards()) - set(KEYS), None, None),
    }
    print_table(
        ["Selections", "Idle that gave a symbol", "Attended that were right"],
        (
            [name, *(f"{sum(each)}/{len(each)}" if each else "" for each in case)]
            for name, case in cases.items()
        ),
    )
    idle, attended = next(iter(cases.values()))
    return bool(np.mean(idle) <= 0.1 and np.mean(attended) >= 0.9)


def forecasts():
    rows = []
    for targets in (None, SHORT):
        pairs = []
        for person in with_boards():
            responses = replayed(person, targets=targets).responses
            groups = sorted({response.event.cells for response in responses})
            expected = forecast(calibrated(person, targets=targets).calibration, groups, 3, abstain=False)
            pairs.append((expected.accuracy, stretches_right(responses, 3, Reading())))
        expected, actual = np.transpose(pairs)
        errors = np.abs(expected - actual)
        figures = expected.mean(), actual.mean(), errors.mean(), errors.max()
        rows.append(["short" if targets else "whole", *(f"{each:.2f}" for each in figures)])
    print_table(["Calibration", "Forecast", "Test run", "Mean error", "Largest error"], rows)


def returning():
    """Each selection of another day stands in turn for the check, with the first day's decoder."""
    saved = calibrated("keys-a")
    first_day = labelled(streamed("keys-a", "calibration", saved.settings).responses)
    played = replayed("keys-a", run="otherday")
    gathered = streamed("keys-a", "otherday", saved.settings).responses
    extended = {response.event.onset_s: response.extended_epoch for response in gathered}

    def passes(responses, cue):
        checked = [
            replace(
                response,
                event=replace(
                    response.event, trial_type="target" if cue in response.event.cells else "nontarget"
                ),
                extended_epoch=extended[response.event.onset_s],
            )
            for response in responses
        ]
        return lag_that_fits(saved, checked) is not None

    attended, idle = selections(played.responses), selections(played.responses, cued=False)
    aucs = []
    for check in attended:
        rest = labelled(response for other in attended if other is not check for response in other)
        refitted = TrainedDecoder.fit(saved.settings, first_day.then(labelled(check)))
        aucs.append(
            [area_under_curve(rest.is_target, d.score(rest.epochs).evidence[:, 0]) for d in (saved, refitted)]
        )
    seconds = PAUSE_S + max(each[-1].event.onset_s - each[0].event.onset_s for each in attended)
    passed = [passes(each, each[0].event.cue) for each in attended]
    wrongly = [passes(each, cue) for each in idle for (cue,) in {response.event.cells for response in each}]
    print(f"A check of {seconds:.0f} s passes {sum(passed)}/{len(passed)} attended selections, ", end="")
    print(f"and {sum(wrongly)}/{len(wrongly)} pairs of an idle selection and a cue.")
    print(
        "AUC on the rest of that day: {:.3f} saved, {:.3f} refitted with the check.".format(
            *np.mean(aucs, axis=0)
        )
    )
    return bool(seconds < 30 and all(passed))
