"""What every analysis works with: the cohort's values, and a section of the report to fill."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from .cohort import EVERYONE
from .figures import Panel
from .measures import Value
from .statistics import Groups, Scores, Test, mixed, one_way, paired, with_holm


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class MainOutcome:
    """A test that answers a paper's question. One `of_controllers` does so only where those are compared."""

    label: str
    test: Test
    of_controllers: bool = False


@dataclass
class Section:
    """A part of the report. `families` are tables of tests, by title. Each row of `panels` is one chart."""

    title: str
    text: str = ""
    tables: list[Table] = field(default_factory=list)
    panels: list[list[Panel]] = field(default_factory=list)
    families: dict[str, list[Test]] = field(default_factory=dict)
    main: list[MainOutcome] = field(default_factory=list)

    def add_tests(
        self, title: str, tests: list[Test], main: Sequence[Test] = (), of_controllers: bool = False
    ) -> None:
        """Add a table of tests, of which those in `main` also stand at the head of the report."""
        if not tests:
            return
        self.families[title] = with_holm(tests)
        for test, corrected in zip(tests, self.families[title], strict=True):
            if test in main:
                self.main.append(MainOutcome(f"{self.title}: {test.outcome}", corrected, of_controllers))


def main_outcomes(sections: Sequence[Section], compares_controllers: bool) -> list[MainOutcome]:
    """The main outcomes. Where controllers are compared, as Noble and others did, theirs come first."""
    outcomes = [outcome for section in sections for outcome in section.main]
    first = [outcome for outcome in outcomes if outcome.of_controllers and compares_controllers]
    return first + [outcome for outcome in outcomes if not outcome.of_controllers]


def mean_and_sd(values: list[float], form: str) -> str:
    if len(values) < 2:
        return f"{values[0]:z{form}}" if values else ""
    return f"{np.mean(values):z{form}} ({np.std(values, ddof=1):{form}})"


@dataclass(frozen=True)
class Data:
    """The players who count, in their `groups`, whose `names` are in order. `between` is what parts them."""

    values: list[Value]
    groups: Groups
    names: list[str]
    between: str = "arm"

    @property
    def has_groups(self) -> bool:
        return len(self.names) > 1

    def _matching(self, measure: str, where: Mapping[str, object]) -> list[Value]:
        return [
            value
            for value in self.values
            if value.measure == measure
            and value.player in self.groups
            and all(getattr(value, key) == wanted for key, wanted in where.items())
        ]

    def of(self, measure: str, **where: object) -> dict[str, float]:
        """Each player's value of a measure. One who has several, as from several sessions, has their mean."""
        found = defaultdict(list)
        for value in self._matching(measure, where):
            found[value.player].append(value.value)
        return {player: float(np.mean(values)) for player, values in found.items()}

    def distinct(self, column: str, measure: str, **where: object) -> list[str]:
        return list(dict.fromkeys(getattr(value, column) for value in self._matching(measure, where)))

    def within(self, name: str, scores: Scores) -> dict[str, float]:
        return {player: score for player, score in scores.items() if self.groups[player] == name}

    def table(self, rows: Mapping[str, tuple[Scores, str]]) -> Table:
        """Each row's mean and standard deviation in each group, in the row's own format."""
        sizes = [list(self.groups.values()).count(name) for name in self.names]
        header = ["Mean (SD)", *(f"{name}, n = {size}" for name, size in zip(self.names, sizes, strict=True))]
        return Table(
            header,
            [
                [label, *(self._cell(name, *row, size) for name, size in zip(self.names, sizes, strict=True))]
                for label, row in rows.items()
                if row[0]
            ],
        )

    def _cell(self, name: str, scores: Scores, form: str, size: int) -> str:
        values = list(self.within(name, scores).values())
        cell = mean_and_sd(values, form)
        return f"{cell}, n = {len(values)}" if 0 < len(values) < size else cell

    def panel(
        self,
        title: str,
        places: Mapping[str, Scores],
        axis: str = "",
        percent: bool = False,
        lowest: float = 0,
    ) -> Panel:
        series = {
            name: {place: list(self.within(name, scores).values()) for place, scores in places.items()}
            for name in self.names
        }
        return Panel(title, series, axis, percent, lowest=lowest)

    def between_groups(self, outcomes: Mapping[str, Scores]) -> list[Test]:
        wanted = outcomes.items() if self.has_groups else ()
        return [one_way(outcome, scores, self.groups, self.between) for outcome, scores in wanted if scores]

    def mixed(self, outcome: str, within: str, cells: Mapping[str, Scores]) -> list[Test]:
        return mixed(outcome, within, cells, self.groups, self.between) if self.has_groups else []

    def in_each_group(self, outcome: str, effect: str, first: Scores, second: Scores) -> list[Test]:
        return [
            paired(
                outcome,
                effect if name == EVERYONE else f"{effect}, in {name}",
                self.within(name, first),
                second,
            )
            for name in self.names
        ]
