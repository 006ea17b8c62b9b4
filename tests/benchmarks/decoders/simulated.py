"""What only a simulated player can show."""

from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from mindspell.drivers.simulated import SimulatedDriver

from ...profiles import SIZE, TITLE, stage
from ...support import session_auc, simulate, turning_cheat
from .people import print_table

SEEDS = range(1, 11)
CAPS = ("standard", "unicorn", "epoc", "biosemi32", "Cz")


def sessions(profile, seeds=SEEDS, **settings):
    for seed in seeds:
        with TemporaryDirectory() as home:
            (path := Path(home, "profile.toml")).write_text(profile, encoding="utf-8")
            session = simulate(Path(home), path, seed, **settings)
            yield session_auc(session.folder), [run for run in session.runs if run.stage == "training"]


def right(results):
    runs = [run for _, each in results for run in each]
    return sum(run.right for run in runs), sum(len(run.target) for run in runs)


def calibrations():
    rows, level = [], '"calibration-3x3"'
    for attention, mode in product((1, 0.5), ("ordinary", "single-stimulus")):
        profile = TITLE + stage("calibration", ["CAGED", "COAT"], 8, level, f'mode = "{mode}"')
        results = list(
            sessions(profile + stage("training", ["DOG", "FOX", "CAGED"], 4, level), attention=attention)
        )
        aucs = [auc for auc, _ in results]
        rows.append(
            [
                attention,
                mode,
                f"{np.mean(aucs):.3f} ± {np.std(aucs, ddof=1):.3f}",
                "{}/{}".format(*right(results)),
            ]
        )
    print_table(["Attention (simulated)", "Calibration", "AUC ± SD", "Right at 4 repetitions"], rows)


def cheating():
    profile = TITLE + stage("calibration", ["QUICK"], 8, '"calibration"')
    profile += stage("training", ["MAGIC"], 8, '"speller-6x6"') + stage("training", ["ABCD"], 8, SIZE)
    rows, won = [], 0
    for cheat, honest in product(("blink", "clench"), (False, True)):
        driver = turning_cheat(5 * 16) if honest else SimulatedDriver
        settings = {"driver": driver, "cheat": cheat, "attention": int(honest)}
        results = [list(sessions(profile, range(1, 6), channels=cap, **settings)) for cap in CAPS]
        won += sum(run.reaches(0.5) for each in results for _, runs in each for run in runs)
        rows.append(
            [cheat, "honest" if honest else "cheating", *("{}/{}".format(*right(each)) for each in results)]
        )
    print_table(["Simulated cheat", "Calibration", *CAPS], rows)
    print(f"\nRuns with half of their letters right: {won}")
    return not won
