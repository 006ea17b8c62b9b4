"""Whether only attention is rewarded, and a weak one too: `python -m tests.benchmarks.training [PART]…`."""

# First, as it sets numpy's threads.
from .courses import EVERYBODY, SEED, Player, in_parallel, p300_focus, run_parts, runs_of, share_filled, twin

# isort: split

import numpy as np
from mindspell.game.simulation.players import SMALL_HEADSET

from ..support import FIELD
from .decoders.people import print_table

CHEATS = {
    "stares": {"p300": 0},
    "idles": {"attention": 0},
    "clenches": {"attention": 0, "cheat": "clench"},
    "blinks": {"attention": 0, "cheat": "blink"},
}
STRONG_FROM = 0.8
MOST_REWARDED = 0.02
# Set-ups that no recording has, with the simulator's own responses.
SET_UPS = {
    "lda": (SMALL_HEADSET, {"name": "lda"}),
    "xdawn-lda": (SMALL_HEADSET, {"name": "xdawn-lda"}),
    "riemann": (SMALL_HEADSET, {"name": "riemann", "components": 1, "feature_rate_hz": 32}),
    "peak": (SMALL_HEADSET, {"name": "peak"}),
    "Cz, Pz and Oz, half the noise": ({"rate": 128, "channels": "Cz,Pz,Oz", "noise": 0.5}, {}),
    "60 ms late": (SMALL_HEADSET | {"latency_ms": 60}, {}),
}


def weak_days(part, seed):
    background = FIELD / "children" / f"{part}_eeg.vhdr"
    with Player({"background": background, "attention": 0.5}, seed) as player:
        return [player.play() for _day in range(5)], [player.play(attention=0) for _day in range(2)]


def weak():
    rows, met = [], True
    for part in ("calibration", "test"):
        players, idle = zip(*in_parallel(weak_days, [(part, SEED + seed) for seed in range(6)]), strict=True)
        runs = [run for days in players for run in runs_of(days[1:])]
        shares = [share_filled(runs_of(days[1:])) for days in players]
        idle_share = share_filled([run for days in idle for run in runs_of(days)])
        opening = max(day.brief.opening_minutes for days in players for day in days)
        met &= share_filled(runs) >= 0.65 and opening <= 4 and idle_share <= 0.25
        rows.append(
            [
                f"children, {part}",
                f"{p300_focus(runs):.2f}",
                f"{opening:.1f}",
                f"{share_filled([run for days in players for run in runs_of(days[:1])]):.0%}",
                f"{share_filled(runs):.0%} ({min(shares):.0%}–{max(shares):.0%})",
                f"{np.mean([run.attended for run in runs]):.0%}",
                f"{idle_share:.0%}",
            ]
        )
    header = ["P300 focus", "Longest opening", "Filled on day 1", "Later", "Runs with a star", "Idle"]
    print_table(["Background", *header], rows)
    return met


def cheating_runs(settings, decoder=None):
    """The P300's focus on two honest days, and each cheat's runs: of a first day, and of one after those."""
    runs = {}
    with Player(settings, decoder=decoder) as honest:
        honest.play()
        focus = p300_focus(honest.play().brief.runs)
        for number, (name, cheat) in enumerate(CHEATS.items()):
            with Player(settings, SEED + number, decoder) as new, honest.copy() as copy:
                runs[name] = new.play(**cheat).brief.runs, copy.play(**cheat).brief.runs
    return focus, runs


def rewarded(runs):
    """A run that shows no attention gives no star, thing or lantern."""
    return f"{sum(run.attended for run in runs)}/{len(runs)}"


def few_are_rewarded(runs):
    return bool(np.mean([run.attended for run in runs]) <= MOST_REWARDED)


def cheating():
    found = in_parallel(cheating_runs, [(twin(person),) for person in EVERYBODY])
    rows, met = [], True
    for name in CHEATS:
        first = [run for _focus, runs in found for run in runs[name][0]]
        strong, others = (
            [run for focus, runs in found if (focus >= STRONG_FROM) == is_strong for run in runs[name][1]]
            for is_strong in (True, False)
        )
        shares = [share_filled(runs) for runs in (first, strong, others)]
        met &= few_are_rewarded(first + strong + others)
        met &= name != "idles" or (shares[1] <= 0.05 and max(shares) <= 0.25)
        rows.append([name, *(f"{share:.0%}" for share in shares), rewarded(first), rewarded(strong + others)])
    header = [
        "Filled on a first day",
        "Later, from 0.8 SD",
        "Later, weaker",
        "Rewarded on a first day",
        "Later",
    ]
    print_table(["The twin", *header], rows)
    return met


def after_a_new_montage(seed):
    with Player(SMALL_HEADSET, seed) as player:
        player.play()
        return runs_of([player.play(p300=0, channels="Fz,Cz,Pz,P3,P4,PO7,PO8,O1") for _day in range(2)])


def set_ups():
    rows, everything = [], []
    for name, (focus, runs) in zip(SET_UPS, in_parallel(cheating_runs, SET_UPS.values()), strict=True):
        by_cheat = [first + later for first, later in runs.values()]
        everything += [run for each in by_cheat for run in each]
        rows.append([name, f"{focus:.2f}", *map(rewarded, by_cheat)])
    print_table(["Set-up", "P300 focus", *CHEATS], rows)
    moved = [
        run for runs in in_parallel(after_a_new_montage, [(SEED + n,) for n in range(4)]) for run in runs
    ]
    print(f"\nWith O1 in place of Oz after an honest day, staring is rewarded in {rewarded(moved)} runs.")
    return few_are_rewarded(everything + moved)


if __name__ == "__main__":
    run_parts({"weak": weak, "cheating": cheating, "set-ups": set_ups})
