"""Puts a session's parts together, and gives each one just what it needs."""

from typing import NamedTuple

import numpy as np

from ...decoding.decoders import PeakDecoder
from ..records.players.decoders import DecoderFile
from ..rules.progress.coverage import Coverage
from ..rules.progress.dose import Dose
from ..rules.progress.journey import Progress
from .advice import Adviser
from .calibration.baselines import SessionBaselines
from .calibration.decoders import SessionDecoders
from .calibration.from_play import PlayLearner
from .calibration.setups import Setups
from .chooser import GameChooser
from .config import SessionConfig
from .dose import SessionDose
from .live import LiveFeed
from .notices import Notices
from .offers import GameOffers
from .policy import Policy
from .recording import SessionRecording
from .resumption import Resumption
from .runs.plans import RunPlanner
from .runs.play import RunPlayer
from .runs.rating import Rater
from .runs.rings import RingPlanner
from .runs.store import RunSteps, RunStore
from .stages import Stages
from .tasks.tasks import Tasks
from .timeline.timeline import Timeline
from .training import Training
from .turns.counting import CountingQuestion
from .turns.markers import MarkerStream
from .turns.selection import Apparatus
from .turns.turns import TurnPlayer
from .verdicts import TrainingJudge


class RandomStreams(NamedTuple):
    """A session's randomness. The streams are separate, so that a pause changes no target or decision."""

    flashes: np.random.Generator
    targets: np.random.Generator
    decisions: np.random.Generator
    driver: np.random.Generator
    trials: np.random.Generator
    responses: np.random.Generator
    counting: np.random.Generator

    @classmethod
    def of(cls, seed: int) -> "RandomStreams":
        """The streams that a seed gives."""
        return cls(*np.random.default_rng(seed).spawn(len(cls._fields)))


class Parts:
    """The parts of a session whose records have begun. It is made on the worker, as it reads the disk."""

    def __init__(
        self,
        timeline: Timeline,
        config: SessionConfig,
        policy: Policy,
        *,
        recording: SessionRecording,
        setups: Setups,
        progress: Progress,
        resumption: Resumption | None,
        notices: Notices,
        rngs: RandomStreams,
        markers: MarkerStream | None,
    ) -> None:
        profile = config.loaded.profile
        respondent = policy.respondent
        self.coverage = coverage = resumption.coverage if resumption else Coverage(profile)
        self.dose = dose = SessionDose(
            timeline,
            respondent,
            recording,
            config.dose() if policy.remembers_player else Dose(profile),
            rest_s=profile.break_s,
            rests_anywhere=not policy.follows_protocol,
        )

        for settings in setups.by_settings:
            if not settings.needs_calibration:
                recording.recorder.add_decoder("decoder-peak", PeakDecoder(settings))
        baselines = SessionBaselines(recording, setups, notices, last=policy.keeps_progress)
        keeps_decoder = policy.remembers_player and profile.opening
        self.decoders = decoders = SessionDecoders(
            timeline,
            recording,
            baselines,
            settings=setups.own.settings,
            profile=profile,
            turn_rule=policy.turn_rule,
            learning=policy.learning,
            file=DecoderFile(recording.learning, setups.own) if keeps_decoder else None,
            notices=notices,
        )
        if resumption:
            decoders.take_over(resumption.decoders, resumption.flashes)

        counting = CountingQuestion(timeline, respondent, rngs.counting, recording.log, policy.rewards)
        turns = TurnPlayer(Apparatus(timeline, dose, rngs.flashes, recording.log, markers), respondent)
        things = frozenset(progress.isle.things)
        self.runs = runs = RunSteps(
            RunPlanner(timeline, setups, decoders, policy.turn_rule, rngs.targets, things, progress),
            RunPlayer(timeline, turns, dose, respondent, counting, recording, notices, rngs.flashes),
            Rater(baselines, policy.rewards, progress.history.runs),
            RunStore(recording, coverage, dose.time),
        )

        adviser = Adviser(timeline, respondent, shows_signal=config.headset.origin == "headset")
        training = Training(
            timeline,
            policy,
            progress,
            runs=runs,
            judge=TrainingJudge(progress, policy, recording.log, rngs.decisions, config.now),
            offers=GameOffers(progress, notices, dose.time, config.now),
            chooser=GameChooser(respondent, runs.planner, turns, profile.hands_free),
            rings=RingPlanner(progress, baselines, timeline.frame_s),
            decoders=decoders,
            learner=PlayLearner(timeline, decoders, baselines),
            dose=dose,
            adviser=adviser,
            rng=rngs.decisions,
            now=config.now,
            start_at=config.start_at,
            resumed=resumption.runs if resumption else (),
        )
        self.stages = Stages(
            policy,
            coverage,
            runs=runs,
            training=training,
            decoders=decoders,
            dose=dose,
            adviser=adviser,
            notices=notices,
            log=recording.log,
            owes_fit=resumption.owes_fit if resumption else None,
        )
        self.tasks = Tasks(timeline, config, policy, dose, recording, coverage, rngs.trials)
        self.live = LiveFeed(timeline, config, recording.folder.name, turns, dose)
