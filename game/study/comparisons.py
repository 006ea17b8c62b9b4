"""The analyses in which each player is their own control: size feedback, calibrations, and conditions."""

from collections.abc import Mapping, Sequence
from math import inf

from .figures import Panel
from .measures import PEAK_SITES
from .sections import Data, Section, Table, mean_and_sd
from .statistics import Scores, paired

_FEEDBACK = ("feedback", "no feedback")
_MODES = ("single-stimulus", "ordinary")


def _panel(title: str, series: Mapping[str, Mapping[str, Scores]], axis: str, percent: bool = False) -> Panel:
    """A chart of shares, or else of a measure that has no least value."""
    values = {
        name: {place: list(by_player.values()) for place, by_player in places.items()}
        for name, places in series.items()
    }
    return Panel(title, values, axis, percent, lowest=0 if percent else -inf)


def _summary(rows: Mapping[str, tuple[Sequence[Scores], str]], columns: list[str]) -> Table:
    cells = [
        [label, *(mean_and_sd(list(cell.values()), form) for cell in row)]
        for label, (row, form) in rows.items()
    ]
    return Table(["Mean (SD)", *columns], cells)


def _by_player(columns: Mapping[str, Scores]) -> Table:
    players = dict.fromkeys(player for scores in columns.values() for player in scores)
    rows = [[p, *(f"{column[p]:.0%}" if p in column else "" for column in columns.values())] for p in players]
    return Table(["Player", *columns], rows)


def size_feedback(data: Data) -> Section:
    """The analysis of Sato and others. Feedback begins after the first cycle, so that one is not tested."""
    section = Section("Feedback by size")
    cycles = data.distinct("item", "cycle_accuracy")
    panels = []
    for title, measure, form in (
        ("Accuracy", "cycle_accuracy", ".0%"),
        ("The target's score", "target_score", ".2f"),
    ):
        series = {name: {c: data.of(measure, condition=name, item=c) for c in cycles} for name in _FEEDBACK}
        on, off = series.values()
        panels.append(_panel(title, series, "Cycle", percent=form == ".0%"))
        section.tables.append(
            _summary({f"{title}, cycle {c}": ([on[c], off[c]], form) for c in cycles}, list(_FEEDBACK))
        )
        tests = [paired(f"{title}, cycle {c}", "feedback less none", on[c], off[c]) for c in cycles[1:]]
        section.add_tests(title, tests, main=tests[-1:] if measure == "cycle_accuracy" else ())
    section.panels.append(panels)
    last = {
        name: data.of("cycle_accuracy", condition=name, item=max(cycles, key=int, default=""))
        for name in _FEEDBACK
    }
    gains = [
        score - last["no feedback"][p] for p, score in last["feedback"].items() if p in last["no feedback"]
    ]
    section.tables.append(_by_player(last))
    section.text = (
        f"After the last cycle, {sum(gain > 0 for gain in gains)} of {len(gains)} players were more accurate "
        f"with feedback, and {sum(gain < 0 for gain in gains)} without it. The paper also tests these two "
        "groups apart. That is not done here, as groups that were formed by the result differ even by "
        "chance."
    )
    return section


def calibrations(data: Data) -> Section:
    section = Section(
        "Single-stimulus against ordinary calibration",
        "Online, each decoder has the test blocks that it was given. Offline, each is applied to all of "
        "them.",
    )
    rows = {
        way: [data.of(f"{way}_accuracy", condition=mode) for mode in _MODES] for way in ("online", "offline")
    }
    section.tables += [
        _summary({f"Accuracy, {way}": (row, ".0%") for way, row in rows.items()}, list(_MODES)),
        _by_player(
            {f"{mode}, {way}": row[at] for way, row in rows.items() for at, mode in enumerate(_MODES)}
        ),
    ]
    series = {mode: {way: row[at] for way, row in rows.items()} for at, mode in enumerate(_MODES)}
    section.panels.append([_panel("Accuracy", series, "", percent=True)])
    tests = [paired(f"Accuracy, {way}", "single-stimulus less ordinary", *row) for way, row in rows.items()]
    section.add_tests("Between the decoders", tests, main=tests)
    return section


def conditions(data: Data, arms: list[str]) -> Section:
    """The comparison of the EPOC+ thesis, which makes no tests."""
    section = Section(
        "The conditions",
        "Each player's mean over their sessions. Conditions that come in one order differ in practice too.",
    )
    measures = {
        "Online accuracy": ("online_accuracy", "", ".0%"),
        "Forecast for letters": ("forecast_accuracy", "", ".0%"),
        "Cross-validated accuracy for flashes": ("cross_validated_accuracy", "", ".1%"),
        "Bits a selection": ("bits_a_selection", "", ".2f"),
    }
    for site in PEAK_SITES:
        measures |= {
            f"Peak at {site}, µV": ("peak_uv", site, ".1f"),
            f"Peak at {site}, ms": ("peak_ms", site, ".0f"),
        }
    rows = {
        label: ([data.of(measure, arm=arm, item=item) for arm in arms], form)
        for label, (measure, item, form) in measures.items()
    }
    numbers = sorted(data.distinct("session", "online_accuracy"))
    by_session = {
        title: {arm: {str(n): data.of(measure, arm=arm, session=n) for n in numbers} for arm in arms}
        for title, measure in (("Online accuracy", "online_accuracy"), ("Forecast", "forecast_accuracy"))
    }
    online = {
        f"Online accuracy, session {n}": (
            [accuracies[str(n)] for accuracies in by_session["Online accuracy"].values()],
            ".0%",
        )
        for n in numbers
    }
    section.tables += [_summary(rows, arms), _summary(online, arms)]
    section.panels.append(
        [_panel(title, series, "Session", percent=True) for title, series in by_session.items()]
    )
    for label in ("Online accuracy", *(f"Peak at {site}, µV" for site in PEAK_SITES)):
        first, *others = rows[label][0]
        tests = [
            paired(label, f"{arm} less {arms[0]}", other, first)
            for arm, other in zip(arms[1:], others, strict=True)
        ]
        section.add_tests(label, tests, main=tests if measures[label][0] == "online_accuracy" else ())
    return section
