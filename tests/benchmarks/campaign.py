"""Simulated weak, middling and strong players play the whole campaign, a session a day."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from itertools import groupby
from pathlib import Path

import numpy as np
from mindspell.game.session.simulation import ATTENTION

from ..players import campaign_config, play_through

SEEDS = range(1, 5)


def play(attention, seed):
    with tempfile.TemporaryDirectory() as home:
        days = play_through(campaign_config(Path(home), attention=attention), seed)
    results = [result for day in days for result in day if result.reward]
    lost = [len(list(runs)) for passed, runs in groupby(result.passed for result in results) if not passed]
    return (
        len(days),
        np.mean([result.run.repetitions for result in results]),
        np.mean([result.run.right / len(result.run.target) for result in results]),
        np.mean([result.passed for result in results]),
        np.mean([result.reward.stars for result in results]),
        max(lost, default=0),
    )


if __name__ == "__main__":
    print("| Player | Days | Repetitions | Right | Runs won | Stars a run | Most lost in a row |")
    with ProcessPoolExecutor() as pool:
        for player, attention in ATTENTION.items():
            rows = np.array(list(pool.map(play, [attention] * len(SEEDS), SEEDS)))
            days, repetitions, right, won, stars, _ = rows.mean(axis=0)
            print(
                f"| {player}, {attention} | {days:.1f} | {repetitions:.1f} | {right:.0%} | {won:.0%} "
                f"| {stars:.1f} | {rows[:, -1].max():.0f} |"
            )
