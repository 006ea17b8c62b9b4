"""Each decoder and each peer, fitted on a person's calibration run and scored on their test run."""

from collections import Counter
from dataclasses import replace
from itertools import combinations
from typing import get_args

import numpy as np
from mindspell.decoding.settings import DecoderName, DecoderSettings
from mindspell.game.acquisition.responses import labelled
from mindspell.game.replay.replay import read_selection
from mindspell.game.rules.flashing.evidence import Reading
from sklearn.metrics import roc_auc_score

from .peers import PEERS
from .people import DEFAULT, PEOPLE, a_repetition, print_table, replayed, selections, streamed

SHORT = 30
TARGETS = (0.905, 0.875, 0.83)
CANDIDATES = [DecoderSettings(band_hz=(low, high)) for low in (0.5, 0.7, 1, 1.5) for high in (12, 16)]


def stretches_right(responses, repetitions, reading):
    """Over every disjoint stretch of that many repetitions; NaN without a board."""
    right = [
        read_selection(selection[start : start + size], reading)[0].choice() == selection[0].event.cue
        for selection in selections(responses)
        for size in [repetitions * a_repetition(responses)]
        for start in range(0, len(selection) - size + 1, size)
    ]
    return np.mean(right) if right else np.nan


def ours(person, settings):
    played, reading = replayed(person, settings), Reading(settings.needs_calibration)
    shares = (stretches_right(played.responses, repetitions, reading) for repetitions in (3, 1))
    return played.auc(), replayed(person, settings, SHORT).auc(), *shares


def peer(person, settings, make):
    flashes = labelled(streamed(person, "calibration", settings).responses)
    test = [each for each in streamed(person, "test", settings).responses if each.epoch is not None]
    epochs, known = (
        np.array([each.epoch for each in test]),
        [each.event.is_target is not None for each in test],
    )
    full, short = (
        make().fit(part.epochs, part.is_target).decision_function(epochs)
        for part in (flashes, flashes[: np.flatnonzero(flashes.is_target)[SHORT - 1] + 1])
    )
    scored = [replace(each, evidence=np.array([score])) for each, score in zip(test, full, strict=True)]
    labels = [each.event.is_target for each in test if each.event.is_target is not None]
    aucs = (roc_auc_score(labels, scores[known]) for scores in (full, short))
    return *aucs, *(stretches_right(scored, repetitions, Reading(calibrated=False)) for repetitions in (3, 1))


def cells(figures):
    return [f"{auc:.3f}" for auc in figures[:2]] + [
        "" if np.isnan(each) else f"{each:.2f}" for each in figures[2:]
    ]


def table():
    header = ["AUC", "AUC, short", "3 repetitions", "1 repetition"]
    results = {
        name: [ours(each, DecoderSettings(name=name)) for each in PEOPLE] for name in get_args(DecoderName)
    }
    results |= {name: [peer(each, *PEERS[name]) for each in PEOPLE] for name in PEERS}
    means = {name: np.nanmean(figures, axis=0) for name, figures in results.items()}
    print_table(["Decoder", *header], ([name, *cells(means[name])] for name in means))
    print()
    print_table(
        ["Person", *header], ([p, *cells(f)] for p, f in zip(PEOPLE, results[DEFAULT.name], strict=True))
    )
    accuracies = np.array(results[DEFAULT.name])[:, 2]
    print(f"\nUnrounded: {means[DEFAULT.name].round(4)}; SE over people at 3 repetitions: ", end="")
    print(f"{np.nanstd(accuracies, ddof=1) / np.sqrt(np.isfinite(accuracies).sum()):.2f}")
    return bool((means[DEFAULT.name][:3] >= TARGETS).all())


def triples_right(responses):
    """Over every three repetitions of a selection, adjacent or not, which is far steadier than stretches."""
    shares, size = [], a_repetition(responses)
    for selection in selections(responses):
        symbols = sorted({cell for response in selection for cell in response.event.cells})
        evidence = [
            [(each.score or 0) * (cell in each.event.cells) for cell in symbols] for each in selection
        ]
        sums = np.reshape(evidence[: len(selection) // size * size], (-1, size, len(symbols))).sum(axis=1)
        chosen = sums[list(combinations(range(len(sums)), 3))].sum(axis=1).argmax(axis=1)
        shares.append(np.mean(chosen == symbols.index(selection[0].event.cue)))
    return np.mean(shares) if shares else np.nan


def leave_one_person_out():
    """Each person is scored with the band that has the best sum of both AUCs and triples over the others."""
    figures = np.array(
        [
            [(*ours(person, each)[:3], triples_right(replayed(person, each).responses)) for person in PEOPLE]
            for each in CANDIDATES
        ]
    )
    chosen = [
        int(np.nanmean(np.delete(figures, left_out, axis=1), axis=1)[:, [0, 1, 3]].sum(axis=1).argmax())
        for left_out in range(len(PEOPLE))
    ]
    votes = Counter(chosen)
    rows = [
        [f"{each.band_hz[0]:g}–{each.band_hz[1]:g} Hz", *np.nanmean(figures[at], axis=0).round(3), votes[at]]
        for at, each in enumerate(CANDIDATES)
    ]
    held_out = ["held out", *np.nanmean(figures[chosen, range(len(PEOPLE))], axis=0).round(3), ""]
    print_table(["Band", "AUC", "AUC, short", "3 repetitions", "Triples", "Chosen"], [*rows, held_out])
    return CANDIDATES[votes.most_common(1)[0][0]] == DEFAULT
