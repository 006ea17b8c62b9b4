"""What a report over time opens with: the plan that was kept, the levels reached, and what changed."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from ...assets.language import _, day_text, ngettext
from ..records.players.results import Results
from ..records.sessions.record import StoredSession
from ..rules.progress.awards import of_kind
from ..wording import level_name
from .measures import Measures

_AT_EACH_END = 3


def plan_kept(sessions: Sequence[StoredSession], days_a_week: int | None) -> str:
    """Weeks count from the first session. The last counts only if it has kept the plan already."""
    days = sorted({session.started.date() for session in sessions if session.selections})
    if not (days and days_a_week):
        return _("The profile sets no plan of days a week.") if days else _("There has been no training yet.")
    by_week = Counter((day - days[0]).days // 7 for day in days)
    last = max(by_week)
    kept = sum(count >= days_a_week for count in by_week.values())
    weeks = last + (by_week[last] >= days_a_week)
    plan = ngettext("{days} day", "{days} days", days_a_week).format(days=days_a_week)
    if not weeks:
        sentence = ngettext(
            "The plan is {plan} a week. The first week has had {count} day of training so far.",
            "The plan is {plan} a week. The first week has had {count} days of training so far.",
            len(days),
        )
        return sentence.format(plan=plan, count=len(days))
    sentence = ngettext(
        "The plan of {plan} a week was kept in {kept} of {weeks} week.",
        "The plan of {plan} a week was kept in {kept} of {weeks} weeks.",
        weeks,
    )
    return sentence.format(plan=plan, kept=kept, weeks=weeks)


def levels_reached(results: Results) -> list[str]:
    if not (runs := results.runs()):
        return []
    lit = len(of_kind(results.awards(), "lantern"))
    sentence = ngettext(
        "{count} lantern is lit, and the latest level played is “{level}”.",
        "{count} lanterns are lit, and the latest level played is “{level}”.",
        lit,
    )
    return [sentence.format(count=lit, level=level_name(runs[-1].stage_name))]


def exclusions(sessions: Sequence[StoredSession]) -> list[str]:
    """How many of a player's sessions a therapist has excluded. The reasons are notes, and are not told."""
    if not (count := sum(not session.counts for session in sessions)):
        return []
    sentence = ngettext(
        "A therapist has excluded {count} session, which is not in this report.",
        "A therapist has excluded {count} sessions, which are not in this report.",
        count,
    )
    return [sentence.format(count=count)]


def changes(sessions: Sequence[StoredSession], measures: Sequence[Measures]) -> list[str]:
    """How the difficulty moved over the sessions, and when the profile or the set-up last changed."""
    sentences = []
    used = [value for each in measures if isinstance(value := each.series["repetitions"], int | float)]
    if len(used) >= 2:
        ends = min(_AT_EACH_END, len(used) // 2)
        sentence = _(
            "A turn had about {first:.0f} repetitions in the first sessions, and {last:.0f} in the latest. "
            "Fewer are harder."
        )
        sentences.append(sentence.format(first=median(used[:ends]), last=median(used[-ends:])))
    for (before, was), (session, now) in reversed(list(pairwise(zip(sessions, measures, strict=True)))):
        day = day_text(session.started)
        if now.title != was.title:
            sentence = _("On {day}, the profile changed from “{old}” to “{new}”.")
            sentences.append(sentence.format(day=day, old=_(was.title), new=_(now.title)))
            break
        if before.setup and session.setup and before.setup != session.setup:
            sentence = _(
                "On {day}, the headset or its settings changed, so earlier responses do not compare."
            )
            sentences.append(sentence.format(day=day))
            break
    return sentences
