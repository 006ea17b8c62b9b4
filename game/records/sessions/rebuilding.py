"""Works a session's record out from its log, for a folder of an earlier release or one that has lost it."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from pydantic import TypeAdapter

from ....assets.language import _
from ....decoding.settings import DecoderSettings
from ....drivers import StreamInfo
from ...errors import EXPECTED_ERRORS
from ...files import NewerError
from ...rules.course.check_up import CheckUp
from ...rules.flashing.run import RunRecord
from ...rules.progress.awards import Award
from ...rules.schema.profile import Profile
from .earlier_progress import EarlierAward, EarlierJourney, Outcome, badges, level_awards
from .log import SessionEnded
from .reading import LoggedRun, SessionFiles
from .record import SessionRecord, read_record
from .setups import Setup

_DAMAGE = (*EXPECTED_ERRORS, OSError, ValueError, KeyError, TypeError)
_AWARD_KEYS = ("kind", "key", "rank", "title")


def records_in(
    folders: Iterable[Path], known: list[SessionRecord], remarks: list[str]
) -> list[SessionRecord]:
    """The records in one player's folders. Those that are `known` give the progress before a rebuilt one.

    A log names no amplitude filter, so a session that is rebuilt from it has no part in the trend.
    """
    found: list[SessionRecord] = []
    for folder in sorted(folders):
        try:
            found.append(read_record(folder) or _rebuilt(SessionFiles(folder), [*known, *found]))
        except NewerError:
            raise
        except _DAMAGE as error:
            cause = error if isinstance(error, EXPECTED_ERRORS) else _("It is damaged.")
            remarks.append(
                _("The session {session} is left out. {cause}").format(session=folder.name, cause=cause)
            )
    return found


def _rebuilt(files: SessionFiles, others: list[SessionRecord]) -> SessionRecord:
    files.check()
    facts = files.facts
    ends = files.logged(SessionEnded)
    answers = [picture.answer for picture in files.check_up_pictures]
    session = SessionRecord(
        id=files.folder.name,
        started=facts["started"],
        profile=facts["profile_name"],
        driver=facts["driver"],
        origin=facts["origin"],
        outcome=ends[-1].outcome if ends else None,
        study=facts.get("study"),
        setup=_setup_id(files),
        played_s=sum(run.seconds for run in files.runs),
        check_up=CheckUp.of(answers) if answers else None,
    )
    earlier = _earlier_sessions(session, others)
    before = [run.changed(day=other.started.date()) for other in earlier for run in other.training]
    logged = [
        run.changed(day=session.started.date(), decoder=files.profile.decoder.name) for run in files.runs
    ]
    runs, earned = _judged(logged, [] if session.study else before, files.profile)
    held = {award for other in earlier for award in other.awards}
    awards = [] if session.study else [award for award in dict.fromkeys(earned) if award not in held]
    if any(run.awards for run in logged):
        awards = [award for run in logged for award in run.awards]
    return session.model_copy(update={"runs": tuple(runs), "awards": tuple(awards)})


def _earlier_sessions(session: SessionRecord, others: list[SessionRecord]) -> list[SessionRecord]:
    return [
        other
        for other in sorted(others, key=lambda other: other.started.timestamp())
        if other.origin == session.origin and not other.study and other.id != session.id
        if other.started.timestamp() <= session.started.timestamp()
    ]


def _judged(
    logged: list[LoggedRun], before: list[RunRecord], profile: Profile
) -> tuple[list[RunRecord], list[Award]]:
    """The runs with what they meant for progress, and what they earn where the log names no awards."""
    journey = EarlierJourney(profile)
    for run in before:
        journey.add(Outcome(run.stage_id, run.fingerprint, run.cleared, run.steps_back_to), bool(run.passed))
    so_far = [(run.stars, run.amplitude_ratio, run.day) for run in before]
    runs = []
    earned: list[EarlierAward] = []
    for entry in logged:
        run = RunRecord.model_validate(dict(entry, bad_signal=0))
        if run.stage == "training":
            outcome = journey.outcome(run.stage_name, bool(run.passed)) or _outcome_of_voyage(entry)
            journey.add(outcome, bool(run.passed))
            so_far.append((run.stars, run.amplitude_ratio, run.day))
            following = entry.decision.repetitions if entry.decision else run.repetitions
            run = run.changed(**outcome._asdict(), next_repetitions=following, next_challenge=run.challenge)
            if run.passed or run.stars:
                earned += level_awards(run.stage_id, run.stage_name, run.stars, run.cleared)
                earned += badges(so_far) + journey.world_badges()
        runs.append(run)
    return runs, TypeAdapter(list[Award]).validate_python(
        [dict(zip(_AWARD_KEYS, each, strict=True)) for each in earned]
    )


def _outcome_of_voyage(run: LoggedRun) -> Outcome:
    """The outcome of a level that the profile does not list: a voyage, cleared if it lit a lantern."""
    is_cleared = any(award.kind == "lantern" for award in run.awards)
    return Outcome(run.stage_name.lower().replace(" ", "-"), None, is_cleared, None)


def _setup_id(files: SessionFiles) -> str | None:
    facts = files.facts
    with suppress(*_DAMAGE):
        for path in sorted(files.folder.glob("decoder-*.json")):
            settings = DecoderSettings(**json.loads(path.read_text(encoding="utf-8"))["settings"])
            info = StreamInfo(files.channels, files.rate_hz, facts["reference"])
            delay_s = facts.get("delay_s", 0)
            return Setup(
                facts["driver"], facts["origin"], info, settings, files.profile.first_mode, delay_s
            ).id
    return None
