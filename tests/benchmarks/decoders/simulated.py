"""What only a simulated player can show."""

from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ...profiles import TITLE, stage
from ...support import session_auc, simulate
from .people import print_table

SEEDS = range(1, 11)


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
    print_table(["Attention (simulated)", "Calibration", "AUC ± SD", "Right"], rows)
