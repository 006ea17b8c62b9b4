"""What twins of all the recorded people get from play: `python -m tests.benchmarks.twins [PART]…`."""

# First, as it sets numpy's threads.
from .courses import EVERYBODY, SEED, Player, in_parallel, p300_focus, run_parts, runs_of, share_filled, twin

# isort: split

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from mindspell.game.acquisition.responses import flash_contrast
from mindspell.game.records.players.caseload import LEAST_CHANGE
from mindspell.game.rules.statistics import trend

from .decoders.people import print_table, replayed

STRONG_FROM = 0.8
SESSIONS = 24
SCATTER = 0.15


@dataclass
class Course:
    """A twin's `unchanged` days from the second on, and what follows them, each in a copy of the twin."""

    person: str
    real_focus: float
    unchanged: list
    grown: list
    halved: list
    tiring: list

    @property
    def runs(self):
        return runs_of(self.unchanged)


def missing(share_by_minute, seed):
    """The `look` and `react` of a player who misses a share of the flashes."""
    rng = np.random.default_rng(seed)
    minutes = 0

    def react(session):
        nonlocal minutes
        minutes = session.clock() / 60

    def look(scene):
        is_missed = scene.look.game != "waking" and rng.random() < share_by_minute(minutes)
        # In the spot, a picture that is missed is still in view.
        return ("" if scene.look.spot else None) if is_missed else scene.suggested

    return look, react


def first_game_at_half(player, seed):
    look, _react = missing(lambda minutes: 0.5, seed)

    def stop_after_one(session):
        if any(run.stage == "training" for run in session.runs):
            session.stop()

    with player.copy() as copy:
        return copy.play(look, stop_after_one)


def course_of(person):
    with Player(twin(person)) as player:
        player.play()
        unchanged, halved = [], []
        for day in range(4):
            unchanged.append(player.play())
            halved.append(first_game_at_half(player, [SEED, EVERYBODY.index(person), day]))
        with player.copy() as copy:
            tiring = [copy.play(*missing(lambda minutes: min(minutes / 20, 0.5), day)) for day in range(2)]
        grown = [player.play(p300=1.5) for _day in range(2)]
    return Course(
        person, flash_contrast(replayed(person).responses).d_prime, unchanged, grown, halved, tiring
    )


@cache
def courses():
    return in_parallel(course_of, [(person,) for person in EVERYBODY])


def likeness():
    ratios = np.array(
        [np.mean([day.brief.d_prime for day in each.unchanged]) / each.real_focus for each in courses()]
    )
    off = np.abs(ratios - 1).mean()
    print(f"A twin's focus is {off:.0%} off its person's: {ratios.min():.2f} to {ratios.max():.2f} times.")
    return bool(off <= 0.3)


def ring():
    rows, met = [], True
    for each in sorted(courses(), key=lambda each: -p300_focus(each.runs)):
        runs = each.runs
        filled, halved = share_filled(runs), share_filled(runs_of(each.halved))
        longest_s = max(day.brief.longest_turn_s for day in each.unchanged)
        met &= longest_s <= 20 and (p300_focus(runs) < STRONG_FROM or 0.7 <= filled <= 0.88)
        rows.append(
            [
                each.person,
                f"{p300_focus(runs):.2f}",
                f"{np.mean([bool(run.in_spot) for run in runs]):.0%}",
                f"{np.median([run.repetitions for run in runs]):.0f}",
                f"{filled:.0%}",
                f"{halved:.0%}",
                f"{np.mean([run.attended for run in runs]):.0%}",
                f"{longest_s:.1f}",
            ]
        )
    header = ["P300 focus", "In the spot", "Limit", "Filled", "At half", "Runs with a star", "Longest, s"]
    print_table(["Twin of", *header], rows)
    strong = [each for each in courses() if p300_focus(each.runs) >= STRONG_FROM]
    filled = share_filled([run for each in strong for run in each.runs])
    halved = share_filled([run for each in strong for run in runs_of(each.halved)])
    print(
        f"\nThe {len(strong)} from {STRONG_FROM} SD on fill {filled:.0%}, and {halved:.0%} at half attention."
    )
    return bool(met and halved < filled / 2)


def stars():
    def three_star_share(runs):
        return np.mean([run.stars == 3 for run in runs])

    by_twin = np.array(
        [[three_star_share(each.runs), three_star_share(runs_of(each.grown))] for each in courses()]
    )
    before, after = by_twin.mean(axis=0)
    changes = [first.stars != second.stars for each in courses() for first, second in pairwise(each.runs)]
    print(
        f"Three stars come in {before:.0%} of unchanged runs, and for one twin in {by_twin[:, 0].max():.0%}."
    )
    print(f"Once it has grown they come in {after:.0%}; in under half for {(by_twin[:, 1] < 0.5).sum()}.")
    print(f"Stars change between {np.mean(changes):.0%} of successive unchanged runs.")
    return bool(before <= 0.25 and after > 0.5)


def fading():
    verdicts = {
        name: [day.fading for each in courses() for day in getattr(each, name)]
        for name in ("unchanged", "tiring")
    }
    kinds = "improving", "no clear change", "declining", None
    rows = [[name, *map(found.count, kinds)] for name, found in verdicts.items()]
    print_table(["The twins", "Grew", "No clear change", "Faded", "Too few runs"], rows)
    _name, grew, same, faded, _too_few = rows[0]
    return grew + faded <= 0.05 * (grew + same + faded)


def trends():
    """Draw courses of 24 sessions, with the twins' own error of measurement and a scatter between days."""
    amplitudes = [[day.amplitude for day in each.unchanged[1:]] for each in courses()]
    measured = [each for each in amplitudes if all(amplitude and amplitude > 0 for amplitude in each)]
    error = np.sqrt(np.mean([np.var(np.log(each), ddof=1) for each in measured]))
    drawn = np.random.default_rng(SEED).lognormal(0, np.hypot(error, SCATTER), (1000, SESSIONS))
    verdicts = [{trend(each[:count], LEAST_CHANGE) for count in range(4, SESSIONS + 1)} for each in drawn]
    ever_false = np.mean([seen != {"no clear change"} for seen in verdicts])

    def share_found(gain):
        grown = drawn * np.linspace(1, 1 + gain, SESSIONS)
        return np.mean([trend(each, LEAST_CHANGE) == "improving" for each in grown])

    gain = next(gain for gain in np.arange(0.1, 3, 0.05) if share_found(gain) >= 0.8)
    print(f"A session's amplitude errs by {error:.0%}, over {len(measured)} twins.")
    print(f"{ever_false:.0%} of unchanged players ever get a trend.")
    print(f"A steady gain of {gain:.0%} over {SESSIONS} sessions is found four times in five.")
    return bool(ever_false <= 0.15)


if __name__ == "__main__":
    run_parts({"likeness": likeness, "ring": ring, "stars": stars, "fading": fading, "trends": trends})
