"""The tests, from pingouin. Scores are by player, and one who lacks any score of a test is left out of it."""

import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import permutations
from math import isfinite
from typing import Any

import numpy as np
import pandas
import pingouin

Scores = Mapping[str, float]
Groups = Mapping[str, str]
ALPHA = 0.05
MOST_FOR_EXACT_P = 8
_FEWEST_TO_CORRELATE = 4


@dataclass(frozen=True)
class Test:
    """Without a `p`, the `note` says why. `p_holm` allows for the other tests of its table."""

    outcome: str
    effect: str
    method: str
    n: int
    statistic: str = ""
    value: float | None = None
    df1: float | None = None
    df2: float | None = None
    p: float | None = None
    p_holm: float | None = None
    size_name: str = ""
    size: float | None = None
    note: str = ""


@contextmanager
def _quietly() -> Iterator[None]:
    """Scores without variation make the libraries warn. Such a test gets a note instead."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def _found(test: Test, statistic: str, size_name: str, **numbers: Any) -> Test:
    if not all(map(isfinite, numbers.values())):
        return replace(test, note="no variation")
    plain: dict[str, Any] = {key: float(number) for key, number in numbers.items()}
    return replace(test, statistic=statistic, size_name=size_name, **plain)


def _varies(table: Any, groups: Any) -> bool:
    """Whether anything is left beside each group's mean, other than rounding."""
    return bool((table - table.groupby(groups).transform("mean")).abs().to_numpy().max() > 1e-9)


def _table(cells: Mapping[Any, Scores], groups: Groups) -> tuple[Any, Any]:
    """A row for each player who has all the scores, in a group of two or more; and their groups."""
    players = [player for player in groups if all(player in scores for scores in cells.values())]
    sizes = Counter(groups[player] for player in players)
    players = [player for player in players if sizes[groups[player]] > 1]
    rows = [[scores[player] for scores in cells.values()] for player in players]
    return pandas.DataFrame(rows, players, range(len(cells)), float), pandas.Series(
        {p: groups[p] for p in players}
    )


def _f_test(test: Test, row: Any, dfs: tuple[str, str]) -> Test:
    """Over more than two repeated levels, with Greenhouse and Geisser's correction."""
    corrected = isfinite(row.get("p_GG_corr", np.nan))
    df1, df2 = (row[df] * (row["eps"] if corrected else 1) for df in dfs)
    p = row["p_GG_corr" if corrected else "p_unc"]
    test = replace(test, note="Greenhouse-Geisser" if corrected else "")
    return _found(
        test, statistic="F", value=row["F"], df1=df1, df2=df2, p=p, size_name="η²p", size=row["np2"]
    )


def one_way(outcome: str, scores: Scores, groups: Groups, between: str) -> Test:
    table, group = _table({0: scores}, groups)
    test = Test(outcome, between, "one-way ANOVA", len(table))
    if group.nunique() < 2:
        return replace(test, note="too few players")
    if not _varies(table, group):
        return replace(test, note="no variation")
    with _quietly():
        found = pingouin.anova(pandas.DataFrame({"y": table[0], "group": group}), "y", "group")
    return _f_test(test, found.iloc[0], ("ddof1", "ddof2"))


def paired(outcome: str, effect: str, first: Scores, second: Scores) -> Test:
    """A paired t-test of the first scores less the second."""
    table, group = _table({0: first, 1: second}, dict.fromkeys(first, ""))
    test = Test(outcome, effect, "paired t", len(table))
    if len(table) < 2:
        return replace(test, note="too few players")
    if not _varies(table[0] - table[1], group):
        return replace(test, note="no variation")
    with _quietly():
        row = pingouin.ttest(table[0], table[1], paired=True).iloc[0]
        size = pingouin.compute_effsize(table[0], table[1], paired=True, eftype="cohen_dz")
    return _found(
        test, statistic="t", value=row["T"], df1=row["dof"], p=row["p_val"], size_name="dz", size=size
    )


def mixed(outcome: str, within: str, cells: Mapping[str, Scores], groups: Groups, between: str) -> list[Test]:
    """The groups, the repeated factor, and their interaction."""
    table, group = _table(cells, groups)
    effects = between, within, f"{within} × {between}"
    tests = [Test(outcome, effect, "mixed ANOVA", len(table)) for effect in effects]
    if group.nunique() < 2:
        return [replace(test, note="too few players") for test in tests]
    means = table.mean(axis=1)
    varies = _varies(means, group), *[_varies(table.sub(means, axis=0), group)] * 2
    if not any(varies):
        return [replace(test, note="no variation") for test in tests]
    long = table.assign(player=table.index, group=group).melt(
        ["player", "group"], var_name="level", value_name="y"
    )
    with _quietly():
        found = pingouin.mixed_anova(long, "y", "level", "player", "group", correction=True)
    found = found.reindex(columns=["F", "DF1", "DF2", "p_unc", "p_GG_corr", "eps", "np2"])
    return [
        _f_test(test, found.iloc[row], ("DF1", "DF2")) if varies[row] else replace(test, note="no variation")
        for row, test in enumerate(tests)
    ]


def three_way(
    outcome: str,
    factors: tuple[str, str],
    cells: Mapping[str, tuple[Scores, Scores]],
    groups: Groups,
    between: str,
) -> list[Test]:
    """Two repeated factors: the first has the pairs' two levels, and the second has the keys of `cells`.

    Means over one factor give the other's terms, and the pairs' differences give the terms with both.
    """
    pairs = cells.values()
    (first, second) = factors
    groups = {
        p: group for p, group in groups.items() if all(p in scores for pair in pairs for scores in pair)
    }
    by_first = {
        str(at): {p: float(np.mean([pair[at][p] for pair in pairs])) for p in groups} for at in (0, 1)
    }
    by_second = {name: {p: (a[p] + b[p]) / 2 for p in groups} for name, (a, b) in cells.items()}
    changes = {name: {p: b[p] - a[p] for p in groups} for name, (a, b) in cells.items()}
    return [
        *mixed(outcome, first, by_first, groups, between),
        *mixed(outcome, second, by_second, groups, between)[1:],
        *mixed(outcome, f"{first} × {second}", changes, groups, between)[1:],
    ]


def correlation(outcome: str, effect: str, first: Scores, second: Scores) -> Test:
    """Pearson's, or Spearman's where Shapiro and Wilk's test rejects the normality of either."""
    table, group = _table({0: first, 1: second}, dict.fromkeys(first, ""))
    test = Test(outcome, effect, "correlation", len(table))
    if len(table) < _FEWEST_TO_CORRELATE:
        return replace(test, note="too few players")
    if not all(_varies(table[column], group) for column in table):
        return replace(test, note="no variation")
    with _quietly():
        normal = all(
            pingouin.normality(table[column].to_numpy(), alpha=ALPHA)["normal"].all() for column in table
        )
        method, name = ("pearson", "r") if normal else ("spearman", "rs")
        row = pingouin.corr(table[0], table[1], method=method).iloc[0]
    exact = not normal and len(table) <= MOST_FOR_EXACT_P
    test = replace(test, method=f"{method.title()} correlation", note="exact p" if exact else "")
    return _found(
        test,
        statistic=name,
        value=row["r"],
        df1=len(table) - 2,
        p=_exact_rank_p(table) if exact else row["p_val"],
        size_name=name,
        size=row["r"],
    )


def _exact_rank_p(table: Any) -> float:
    """The exact p of a rank correlation. The approximation gives 0 for four players in order, not 1/12."""
    first, second = (table.rank() - (len(table) + 1) / 2).to_numpy().T
    orders = np.array(list(permutations(first)))
    return float(np.mean(np.abs(orders @ second) >= abs(first @ second)))


def with_holm(tests: list[Test]) -> list[Test]:
    known = [test.p for test in tests if test.p is not None]
    corrected = iter(pingouin.multicomp(known, method="holm")[1].tolist() if known else ())
    return [test if test.p is None else replace(test, p_holm=next(corrected)) for test in tests]
