"""The analyses of Arvaneh and others (2019), which Noble and others (2023) follow."""

from collections.abc import Iterator
from dataclasses import replace
from math import log

import numpy as np

from .measures import POWERS
from .sections import Data, Section
from .statistics import Scores, Test, correlation, three_way

WORST_DOTS_ACCURACY = 0.35
MOST_POWER_SDS = 3
EXPERIENCE = "bci_experience"
_PHASES = ("before", "after")
_STAGES = {"training": "training", "after": "after training"}


def exclusions(data: Data) -> dict[str, str]:
    """Who is left out, and why. Both rules are applied once, to all who completed."""
    found = {}
    power = data.of("nontarget_power_uv2", condition="all")
    if len(power) > 2 and (spread := np.std(list(power.values()), ddof=1)):
        for player, power_uv2 in power.items():
            if (sds := abs(power_uv2 - np.mean(list(power.values()))) / spread) > MOST_POWER_SDS:
                found[player] = f"non-target power lay {sds:.1f} SD from the mean"
    for value in data.values:
        if value.measure == "dots_accuracy" and value.value <= WORST_DOTS_ACCURACY:
            found[value.player] = f"dot-motion accuracy was {value.value:.0%} {value.condition} training"
    return found


def task_sections(data: Data) -> Iterator[Section]:
    for level in data.distinct("level", "answer"):
        if keys := [key for key in data.distinct("item", "answer", level=level) if key != EXPERIENCE]:
            yield _questionnaire(data, level, keys)
    for level in data.distinct("level", "dots_accuracy"):
        yield _dots(data, level)


def training_sections(data: Data) -> Iterator[Section]:
    if data.distinct("item", "accuracy"):
        yield _speller(data)
    if data.of("target_power_ratio"):
        yield _brain(data)
        for level in data.distinct("level", "dots_accuracy"):
            yield _correlations(data, level)
    if experience := data.of("answer", item=EXPERIENCE):
        yield _experience(data, experience)


def _questionnaire(data: Data, level: str, keys: list[str]) -> Section:
    section = Section(level)
    phases = data.distinct("condition", "answer", level=level)
    answers = {
        key.replace("_", " ").capitalize(): {
            p: data.of("answer", level=level, item=key, condition=p) for p in phases
        }
        for key in keys
    }
    each = {
        f"{name}, {p}" if len(phases) > 1 else name: by_phase[p]
        for name, by_phase in answers.items()
        for p in phases
    }
    section.tables.append(data.table({label: (scores, ".1f") for label, scores in each.items()}))
    if len(phases) > 1:
        pairs = {name: (by_phase["before"], by_phase["after"]) for name, by_phase in answers.items()}
        if data.has_groups and len(pairs) > 1:
            tests = three_way("Answers", ("phase", "question"), pairs, data.groups, data.between)
            section.add_tests("All questions together", tests)
        changes = [
            t for name, (a, b) in pairs.items() for t in data.in_each_group(name, "after less before", b, a)
        ]
        section.add_tests("Within each arm", changes)
    section.add_tests("Between the arms", data.between_groups(each))
    return section


def _by_phase(data: Data, measure: str, level: str) -> dict[str, Scores]:
    return {phase: data.of(measure, level=level, condition=phase) for phase in _PHASES}


def _after_over_before(data: Data, measure: str, level: str) -> Scores:
    before, after = _by_phase(data, measure, level).values()
    return {player: score / before[player] for player, score in after.items() if before.get(player)}


def _dots_tests(data: Data, level: str) -> Iterator[tuple[str, list[Test], list[Test]]]:
    """Each outcome's tests, and the main one: whether the arms changed differently, or one arm at all."""
    logs = {
        p: {k: log(v) for k, v in times_ms.items()}
        for p, times_ms in _by_phase(data, "dots_response_ms", level).items()
    }
    for outcome, cells in (
        ("Log response time", logs),
        ("Accuracy", _by_phase(data, "dots_accuracy", level)),
    ):
        tests = data.between_groups({f"{outcome}, {phase}": scores for phase, scores in cells.items()})
        main = []
        if all(cells.values()):
            mixed = data.mixed(outcome, "phase", cells)
            changes = data.in_each_group(outcome, "after less before", cells["after"], cells["before"])
            tests = [*mixed, *changes, *tests]
            main = mixed[-1:] or changes
        yield outcome, tests, main


def _dots_rows(data: Data, level: str) -> dict[str, tuple[Scores, str]]:
    measures = {
        "Response time in ms": ("dots_response_ms", ".0f"),
        "Accuracy": ("dots_accuracy", ".1%"),
        "False alarms": ("dots_false_alarms", ".1f"),
    }
    return {
        f"{label}, {phase}": (scores, form)
        for label, (measure, form) in measures.items()
        for phase, scores in _by_phase(data, measure, level).items()
    }


def _dots(data: Data, level: str) -> Section:
    section = Section(level)
    alpha = _after_over_before(data, "dots_alpha_uv2", level)
    label = "Pre-stimulus alpha, after over before"
    section.tables.append(data.table(_dots_rows(data, level) | {label: (alpha, ".2f")}))
    section.panels.append(
        [
            data.panel("Response time, ms", _by_phase(data, "dots_response_ms", level)),
            data.panel("Accuracy", _by_phase(data, "dots_accuracy", level), percent=True),
            data.panel("Pre-stimulus alpha", {"after over before": alpha}),
        ]
    )
    for title, tests, main in _dots_tests(data, level):
        section.add_tests(title, tests, main)
    section.add_tests("Pre-stimulus alpha", data.between_groups({label: alpha}))
    return section


def _by_run(data: Data, measure: str) -> dict[str, Scores]:
    runs = data.distinct("item", measure, condition="training")
    return {run: data.of(measure, condition="training", item=run) for run in runs}


def _speller_rows(data: Data) -> dict[str, tuple[Scores, str]]:
    """The speller's measures. Accuracy is compared only where everybody had the same repetitions."""
    rows: dict[str, tuple[Scores, str]] = {
        "Accuracy, evaluation": (data.of("accuracy", condition="evaluation"), ".1%"),
        "Accuracy, first training run": (data.of("accuracy", condition="training", item="1"), ".1%"),
        "Accuracy, after training": (data.of("accuracy", condition="after"), ".1%"),
    }
    rows |= {
        f"Repetitions, run {run}": (counts, ".2f")
        for run, counts in _by_run(data, "repetitions").items()
        if run != "1"
    }
    return rows | {"Length of training": (data.of("training_length"), ".1f")}


def _speller(data: Data) -> Section:
    section = Section(
        "The speller", "The length of training is the sum of the repetitions from the second run on."
    )
    rows = _speller_rows(data)
    section.tables.append(data.table(rows))
    section.panels.append(
        [
            data.panel("Repetitions", _by_run(data, "repetitions"), "Training run", lowest=1),
            data.panel("Accuracy", _by_run(data, "accuracy"), "Training run", percent=True),
            data.panel("Length of training", {"repetitions": data.of("training_length")}),
        ]
    )
    tests = data.between_groups({label: row[0] for label, row in rows.items()})
    length = tests[-1:] if data.of("training_length") else []
    section.add_tests("Between the arms", tests, main=length, of_controllers=True)
    return section


def _ratios(data: Data) -> dict[str, dict[str, Scores]]:
    """Each measure of power by its id, and within that each stage that has any."""
    return {
        measure: {
            label: scores
            for stage, label in _STAGES.items()
            if (scores := data.of(f"{measure}_ratio", condition=stage))
        }
        for measure in POWERS
    }


def _flat(ratios: dict[str, dict[str, Scores]]) -> dict[str, Scores]:
    return {
        f"{POWERS[measure]}, {stage}": scores
        for measure, stages in ratios.items()
        for stage, scores in stages.items()
    }


def _brain(data: Data) -> Section:
    section = Section(
        "ERP power and alpha", "Each stage over calibration and evaluation together. 1 is no change."
    )
    ratios = _ratios(data)
    rows = {label: (scores, ".3f") for label, scores in _flat(ratios).items()}
    section.tables.append(data.table(rows | {"Epochs rejected": (data.of("epochs_rejected"), ".1%")}))
    section.panels.append([data.panel(POWERS[measure], stages) for measure, stages in ratios.items()])
    targets = ratios["target_power"]
    others = ratios["nontarget_power"]
    pairs = {stage: (targets[stage], others[stage]) for stage in targets if stage in others}
    if data.has_groups and len(pairs) > 1:
        tests = three_way("Power ratio", ("trial type", "stage"), pairs, data.groups, data.between)
        section.add_tests("Both stages together", tests)
    for stage, (target, other) in pairs.items():
        outcome = f"Power ratio, {stage}"
        tests = data.mixed(outcome, "trial type", {"target": target, "non-target": other})
        tests += data.in_each_group(outcome, "target less non-target", target, other)
        section.add_tests(stage.capitalize(), tests)
    in_training: dict[str, dict[str, Scores]] = {
        measure: {_STAGES["training"]: data.of(f"{measure}_ratio", condition="training")}
        for measure in ("target_power", "nontarget_alpha")
    }
    main = data.between_groups(_flat(in_training))
    section.add_tests("Between the arms", data.between_groups(_flat(ratios)), main)
    return section


def _correlations(data: Data, level: str) -> Section:
    section = Section(
        f"EEG against “{level}”", "The EEG ratios against the task's ratios of after over before."
    )
    task = {
        label: _after_over_before(data, measure, level)
        for label, measure in (
            ("response time", "dots_response_ms"),
            ("accuracy", "dots_accuracy"),
            ("pre-stimulus alpha", "dots_alpha_uv2"),
        )
    }
    for name in (None, *(data.names if data.has_groups else ())):
        tests = [
            correlation(outcome, label, data.within(name, scores) if name else scores, ratios)
            for outcome, scores in _flat(_ratios(data)).items()
            for label, ratios in task.items()
            if ratios
        ]
        section.add_tests(f"In {name}" if name else "All players", tests)
    return section


def _experience(data: Data, answers: Scores) -> Section:
    groups = {player: "experienced" if answer else "new" for player, answer in answers.items()}
    split = replace(data, groups=groups, names=["new", "experienced"], between="experience")
    section = Section("Previous BCI experience", "The same players, parted by their answer.")
    rows = _speller_rows(split)
    section.add_tests("The speller", split.between_groups({label: row[0] for label, row in rows.items()}))
    for level in split.distinct("level", "dots_accuracy"):
        rows |= _dots_rows(split, level)
        for title, tests, _main in _dots_tests(split, level):
            section.add_tests(f"{level}: {title.lower()}", tests)
    section.tables += [data.table({"Experienced": (answers, ".0%")}), split.table(rows)]
    return section
