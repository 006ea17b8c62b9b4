"""A study's report: the page, the tidy tables and the methods sheet."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from ..errors import GameError
from ..files import new_folder
from ..records.database.store import Store
from ..records.exchange.tables import csv_table
from ..reports import figures as eeg_figures
from ..reports.charts import address
from ..reports.erp import PHASES
from ..reports.html import render
from . import comparisons, figures, methods, training
from .cohort import EVERYONE, Cohort, gather
from .measures import ERSP_TIMES_S, Comparisons, Measured, Value, measure
from .pool import in_parallel
from .sections import Data, Section, main_outcomes
from .statistics import ALPHA, Test

OnStep = Callable[[str, float], None]
TEST_COLUMNS = ("section", "family", *(column.name for column in fields(Test)))


@dataclass(frozen=True)
class Findings:
    cohort: Cohort
    analysed: int
    tests: list[dict[str, object]]


def write_report(
    store: Store, study: str | None, out: Path, excludes: bool, jobs: int | None, progress: OnStep
) -> Findings:
    cohort = gather(store, study)
    compares = Comparisons.of(cohort)
    with new_folder(out) as folder:
        calls = [(sitting, compares) for sitting in cohort.sittings]
        measured = in_parallel(measure, calls, jobs, lambda done: progress("Measuring sessions", done))
        progress("Testing", 0)
        excludes &= compares.training
        data = _data(cohort, measured, excludes)
        sections = _sections(data, compares, cohort)
        tests: list[dict[str, object]] = [
            {"section": section.title, "family": family, **vars(test)}
            for section in sections
            for family, tests in section.families.items()
            for test in tests
        ]
        sheet = methods.sheet(store, cohort, measured, excludes)
        _write_tables(folder, cohort, data, tests)
        text = "".join(
            f"\n## {heading}\n\n" + "\n\n".join(paragraphs) + "\n"
            for heading, paragraphs in sheet.items()
            if paragraphs
        )
        (folder / "methods.md").write_text(f"# {cohort.profile.title}: methods\n{text}", encoding="utf-8")
        progress("Drawing", 0.5)
        page = render(
            "study.html",
            name=cohort.profile.title,
            cohort=cohort,
            data=data,
            sections=sections,
            main=main_outcomes(sections, compares.controllers),
            charts=[list(map(figures.panels, section.panels)) for section in sections],
            ersp=_ersp(data, measured),
            tests=[test for test in tests if test["p"] is not None],
            methods=sheet,
            ALPHA=ALPHA,
            FEWEST_FOR_AN_INTERVAL=figures.FEWEST_FOR_AN_INTERVAL,
        )
        (folder / "report.html").write_text(page, encoding="utf-8")
    return Findings(cohort, len(data.groups), tests)


def _data(cohort: Cohort, measured: list[Measured], excludes: bool) -> Data:
    """Everyone's values, with those who count in their groups. This adds to the cohort's exclusions."""
    values = [value for session in measured for value in session.values]
    readable = {session.sitting.player for session in measured if not session.problem}
    for session in measured:
        if not session.problem:
            continue
        player = session.sitting.player
        if player in readable:
            cohort.remarks.append(f"A session of {player} is left out. {session.problem}")
        else:
            cohort.excluded[player] = f"the session cannot be read. {session.problem}".rstrip(".")

    def counting() -> Data:
        groups = {player: arm for player, arm in cohort.allocated.items() if player not in cohort.excluded}
        return Data(
            values, groups, [arm for arm in dict.fromkeys((*cohort.arms, EVERYONE)) if arm in groups.values()]
        )

    if excludes:
        cohort.excluded |= training.exclusions(counting())
    if not (data := counting()).groups:
        reasons = "; ".join(dict.fromkeys(cohort.excluded.values()))
        raise GameError(f"No player of {cohort.study} can be analysed yet: {reasons}.")
    return data


def _sections(data: Data, compares: Comparisons, cohort: Cohort) -> list[Section]:
    sections = list(training.task_sections(data))
    if compares.training:
        sections += training.training_sections(data)
    if compares.sizes:
        sections.append(comparisons.size_feedback(data))
    if compares.calibrations:
        sections.append(comparisons.calibrations(data))
    if compares.conditions:
        sections.append(comparisons.conditions(data, cohort.arms))
    return sections


def _ersp(data: Data, measured: list[Measured]) -> dict[str, str]:
    """Each arm's grand mean."""
    charts = {}
    for arm in data.names:
        images = [session.ersp_db for session in measured if data.groups.get(session.sitting.player) == arm]
        keys = {key for image in images for key in image}
        means = {key: np.mean([image[key] for image in images if key in image], axis=0) for key in keys}
        if phases := [phase for phase in dict.fromkeys(PHASES.values()) if (False, phase) in keys]:
            charts[arm] = address(eeg_figures.ersp(means, phases, ERSP_TIMES_S))
    return charts


def _write_tables(folder: Path, cohort: Cohort, data: Data, tests: list[dict[str, object]]) -> None:
    origin = {"origin": cohort.origin}
    columns = [column.name for column in fields(Value)]
    with csv_table(folder / "measures.csv", (*columns, "excluded", "origin")) as write:
        for value in data.values:
            write(vars(value) | {"excluded": value.player in cohort.excluded} | origin)
    with csv_table(folder / "participants.csv", ("player", "arm", "excluded", "reason", "origin")) as write:
        for player, arm in cohort.allocated.items():
            reason = cohort.excluded.get(player)
            write({"player": player, "arm": arm, "excluded": bool(reason), "reason": reason} | origin)
    with csv_table(folder / "tests.csv", (*TEST_COLUMNS, "origin")) as write:
        for test in tests:
            write(test | origin)
