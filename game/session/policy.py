"""How a session is played. It is decided once, so that no part asks whether this is a study or a demo."""

from dataclasses import dataclass

from ..rules.schema.profile import Profile
from .calibration.learning import AsCalibrated, LearningRule
from .respondent import HandsFree, Respondent
from .timeline.timeline import Timeline
from .turns.rules import BestCell, TargetAgainstIdling


@dataclass(frozen=True, kw_only=True)
class Policy:
    """Who answers the screens, what judges a turn, what the decoder learns from, and what follows a run."""

    respondent: Respondent
    turn_rule: BestCell
    learning: LearningRule
    # The saved decoder, the day's dose and the tasks' dates are read and kept.
    remembers_player: bool = True
    # Play goes on from the player's levels and baselines.
    keeps_progress: bool = True
    # There are stars, news and sceneries.
    rewards: bool = True
    # A game by hand has a ring, whatever rule the drills have.
    charges: bool = True
    # The stages are played in their order, once, with rests only between training runs.
    follows_protocol: bool = False
    # A calibration ends with a forecast.
    forecasts: bool = True
    # A failed evaluation leads to another calibration.
    calibrates_again: bool = True
    # Only a run that is won counts toward its level.
    repeats_lost_runs: bool = True
    # The player may skip the moving dots.
    offers_to_skip: bool = True
    # After the last level, play goes on until the day's dose is reached.
    fills_dose: bool


def policy_for(profile: Profile, timeline: Timeline) -> Policy:
    """The policy for a person. A study has only what its paper describes."""
    respondent = HandsFree(timeline) if profile.hands_free else Respondent(timeline)
    if profile.study:
        return Policy(
            respondent=respondent,
            turn_rule=BestCell(profile.abstain, rivals_grow=True),
            learning=AsCalibrated(),
            keeps_progress=False,
            rewards=False,
            charges=False,
            follows_protocol=True,
            forecasts=bool(profile.forecast_folds),
            calibrates_again=False,
            offers_to_skip=False,
            fills_dose=bool(profile.daily_minutes),
        )
    return Policy(
        respondent=respondent,
        turn_rule=TargetAgainstIdling(tries=profile.tries) if profile.abstain else BestCell(abstain=False),
        learning=LearningRule(),
        fills_dose=bool(profile.daily_minutes),
    )
