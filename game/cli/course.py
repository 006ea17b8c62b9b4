"""The commands of `mindspell players` for a course of therapy."""

from contextlib import suppress
from datetime import date
from typing import Annotated, cast

import typer

from ..errors import EXPECTED_ERRORS, GameError
from ..records.course import sentences
from ..records.course.check_ups import CheckUps, Taken
from ..records.course.course import Course, past_date
from ..records.database.facts import DetailKey, Goal, Rating, Score
from ..records.database.recovery import open_store
from ..records.players.prescription import Prescriptions
from ..records.players.roster import Roster
from .options import Name, parse_settings
from .output import JsonFlag, reporting


def course(
    name: Name,
    pairs: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a detail. Repeatable.")
    ] = None,
    since: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day of that change, if not today.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """A patient's details, goals, weekly ratings and outside scores."""
    with reporting(as_json) as report:
        store = open_store()
        facts = Course(store, Roster(store).find(name))
        typed = parse_settings(pairs)
        if unknown := typed.keys() - sentences.DETAILS.keys():
            raise GameError(f"There is no detail {min(unknown)!r}, but: {', '.join(sentences.DETAILS)}.")
        today = date.today()
        facts.set_details(cast(dict[DetailKey, str], typed), past_date(since, today) if since else today)
        goals = [
            goal.model_dump(mode="json", exclude={"kind"})
            | {
                "attainment": [
                    each.model_dump(mode="json", include={"day", "step"})
                    for each in facts.attainments(goal_id)
                ]
            }
            for goal_id, goal in facts.facts(Goal).items()
        ]
        ratings = [each.model_dump(mode="json", exclude={"kind"}) for each in facts.facts(Rating).values()]
        scores = [each.model_dump(mode="json", exclude={"kind"}) for each in facts.facts(Score).values()]
        report.facts |= {"details": facts.details(), "goals": goals, "ratings": ratings, "scores": scores}
        report.lines += [f"{sentences.DETAILS[key]}: {text}" for key, text in facts.details().items()]
        report.lines += [f"Goal: {goal['text']}" for goal in goals]
        report.lines += [
            f"{each['day']}  {each['rater']}  {each['question']}  {each['value']}" for each in ratings
        ]
        report.lines += [f"{each['day']}  {each['test']}: {each['result']}" for each in scores]
        report.lines = report.lines or ["Nothing is on record yet."]


def check_up(
    name: Name,
    order: Annotated[bool, typer.Option("--order", help="Ask for one when they next play.")] = False,
    skip: Annotated[bool, typer.Option("--skip", help="Let the one that is due go.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Say which check-up is due, or order or skip one."""
    with reporting(as_json) as report:
        if order and skip:
            raise GameError("Give either --order or --skip.")
        store = open_store()
        player = Roster(store).find(name)
        profile = Prescriptions(store, player).load().profile
        check_ups = CheckUps(Course(store, player))
        if order:
            check_ups.order(date.today())
        if skip:
            check_ups.skip(profile, date.today())
        report.facts["due"] = due = check_ups.due(profile, date.today())
        report.lines += [
            sentences.about_check_ups(check_ups.taken),
            sentences.OCCASIONS[due] if due else "None is due.",
        ]


def check_up_facts(taken: Taken) -> dict[str, object]:
    """A check-up as `players show` gives it. Its P300 has no latency unless it is clear of the noise."""
    from ..reports.measures import measures_of

    peak = None
    with suppress(*EXPECTED_ERRORS):
        peak = measures_of(taken.session).check_up_peak
    return {
        "session": taken.session.id,
        "started": taken.session.started.isoformat(),
        "simulated": taken.session.origin != "headset",
        **taken.measures.model_dump(),
        "p300_uv": round(peak.amplitude_uv.value, 2) if peak else None,
        "p300_latency_ms": round(peak.latency_ms.value) if peak and peak.clear else None,
        "change": taken.verdict,
    }
