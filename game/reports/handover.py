"""The two reports on a course: one page for the family, and two for the doctor with an appendix."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from ...assets.language import _, day_text
from ..errors import EXPECTED_ERRORS
from ..files import OnProgress
from ..records.course import sentences
from ..records.course.check_ups import Taken
from ..records.database.entries import Note
from ..records.database.store import Player, Store
from ..records.sessions.damage import incomplete
from ..rules.course.change import DAY_SCATTER, PRACTICE
from . import course_figures, summary
from .attention import Attention
from .course import CourseInPeriod, Logged, Period
from .erp import Erps
from .html import write_page
from .pages import details
from .performance import Performance
from .tasks import Comparison, by_measure, over_the_weeks

# The doctor's table has the baseline, and so many of the latest check-ups.
_LATER_CHECK_UPS = 3


def write_family_report(
    store: Store, player: Player, out: Path, progress: OnProgress, period: Period
) -> list[str]:
    """Write the family's page as HTML or PDF, and return the remarks on damage."""
    course = CourseInPeriod(store, player, period, lambda done: progress(0.8 * done))
    write_page(
        out,
        "family.html",
        **_shared(course),
        chart=course_figures.dose_and_check_ups(course, is_plain=True),
        outcome=_plain_outcome(course.check_ups),
    )
    return course.remarks


def write_doctor_report(
    store: Store,
    player: Player,
    out: Path,
    progress: OnProgress,
    period: Period,
    *,
    appendix: bool = True,
    notes: Sequence[Note] = (),
) -> list[str]:
    """Write the doctor's report as HTML or PDF, and return the remarks on damage."""
    course = CourseInPeriod(store, player, period, lambda done: progress(0.6 * done))
    later = [each for each in course.check_ups if each.comparison]
    shown = [each for each in course.check_ups if each not in later[:-_LATER_CHECK_UPS]]
    facts: dict[str, Any] = {
        "check_ups": [(each, course.peak_of(each)) for each in shown],
        "change": later[-1].comparison.change if later and later[-1].comparison else None,
        "chart": course_figures.dose_and_check_ups(course, is_plain=False),
        "training_chart": course_figures.training(course) if course.sessions else None,
        "in_training": summary.of_training(course.sessions, [each for _day, each in course.performances]),
        "tasks_over_time": over_the_weeks(_tasks_by_day(course)),
        "notes": [note for note in notes if note.begun.date() in period],
        "assumed": {"scatter": DAY_SCATTER, "practice": PRACTICE},
        "history": None,
    }
    if appendix and course.logged:
        facts |= _appendix(course, lambda done: progress(0.7 + 0.2 * done))
    write_page(out, "doctor.html", **_shared(course), **facts)
    return course.remarks


def _shared(course: CourseInPeriod) -> dict[str, Any]:
    return {"name": course.player.name, "course": course, "origins": course.origins, "words": sentences}


def _tasks_by_day(course: CourseInPeriod) -> list[tuple[date, Comparison]]:
    return [(session.started.date(), task) for session, row in course.measured for task in row.tasks]


def _plain_outcome(check_ups: Sequence[Taken]) -> list[str]:
    """What the check-ups show, in everyday words."""
    if not (check_ups and (comparison := check_ups[-1].comparison)):
        return [_("It is too early to compare. That takes two check-ups at the start, and one later on.")]
    verdicts = {
        "better": _(
            "The latest check-up went better than those at the start, by more than practice or a good "
            "day explains."
        ),
        "worse": _(
            "The latest check-up went less well than those at the start. Please talk about it with the "
            "therapist."
        ),
        "none": _(
            "The latest check-up shows no clear change. Good and bad days, and practice, can make this "
            "much difference."
        ),
    }
    found = [verdicts[comparison.verdict]]
    if change := comparison.change:
        sentence = _(
            "An answer took about {before:.2f} seconds at the start, and {now:.2f} seconds on {day}."
        )
        seconds = {"before": change.baseline_ms.value / 1000, "now": change.now_ms.value / 1000}
        found.append(sentence.format(day=day_text(check_ups[-1].day), **seconds))
        if comparison.verdict == "none" and change.is_faster:
            found[0] = _(
                "The latest check-up was quicker, but had more mistakes, so it does not count as better."
            )
        elif comparison.verdict == "none" and change.is_slower:
            found[0] = _(
                "The latest check-up was slower, but had fewer mistakes, so it does not count as worse."
            )
    return found


def _appendix(course: CourseInPeriod, progress: OnProgress) -> dict[str, Any]:
    """The play of all sessions together, and the latest EEG. Only that is read again."""
    performance = Performance([files for _session, files, _measures in course.logged])
    attention = Attention([(files, row.selection_minutes) for _session, files, row in course.logged])
    (session, latest, _measures), erps = _latest_eeg(course.logged, course.remarks)
    return details(latest, performance, attention, erps, progress) | {
        "history": course.measured,
        "history_chart": course_figures.by_session(course),
        "eeg_of": session,
        "tasks": [each for rows in by_measure(_tasks_by_day(course)).values() for each in rows],
        "summary": [*summary.of_play(performance, attention), *summary.of_headset(latest.channels)],
    }


def _latest_eeg(logged: list[Logged], remarks: list[str]) -> tuple[Logged, Erps | None]:
    """The latest session whose EEG can be read, or else the latest, with its waves."""
    for each in reversed(logged):
        session, files, _measures = each
        try:
            if files.sample_count:
                return each, Erps(files) if Erps.can_measure(files) else None
        except EXPECTED_ERRORS as error:
            remarks.append(incomplete(session, str(error)))
    return logged[-1], None
