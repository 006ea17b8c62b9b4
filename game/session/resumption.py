"""Takes up a study where it was stopped or cut off. Other profiles go on from their stored runs."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np

from ...assets.language import _
from ...decoding.arrays import Flashes
from ...decoding.decoders import TrainedDecoder
from ..errors import GameError
from ..records.players.decoders import session_decoder
from ..records.sessions.coverage import coverage_of, has_passed
from ..records.sessions.epochs import recorded_epochs
from ..records.sessions.log import DecoderFitted
from ..records.sessions.reading import LoggedRun, SessionFiles
from ..records.sessions.record import StoredSession
from ..records.sessions.setups import Setup
from ..rules.progress.coverage import Coverage
from ..rules.schema.profile import Profile
from ..rules.schema.stage import CalibrationMode
from .config import SessionConfig

_UNFINISHED = ("stopped", "interrupted", "failed")
# A run, with the session that it was played in.
_RunIn = tuple[SessionFiles, LoggedRun]


def unfinished_study(config: SessionConfig) -> StoredSession | None:
    """The player's latest session of this study in which anything was played, if it can be taken up today."""
    if not config.loaded.profile.study:
        return None
    for session in config.store.sessions(config.player):
        is_this_study = (session.profile, session.origin) == (config.loaded.name, config.headset.origin)
        if not (is_this_study and session.counts):
            continue
        if session.outcome not in _UNFINISHED or session.started.date() != config.now().date():
            return None
        try:
            coverage = coverage_of(SessionFiles(session.folder))
        except GameError:
            return None
        if not coverage.is_empty:
            return None if coverage.is_whole else session
    return None


@dataclass(frozen=True)
class Resumption:
    """What a study's earlier sessions played, each mode's latest decoder, and the flashes behind it.

    `owes_fit` is the mode of a last run that called for a refit, if the session ended before that.
    """

    coverage: Coverage
    runs: list[LoggedRun]
    decoders: dict[CalibrationMode, TrainedDecoder]
    flashes: dict[CalibrationMode, Flashes]
    owes_fit: CalibrationMode | None

    @classmethod
    def of(cls, folder: Path, profile: Profile, setup: Setup, today: date) -> "Resumption":
        """Read it from the session's folder. Raises the reason if the study has to start again."""
        files = SessionFiles(folder)
        if files.profile != profile:
            raise GameError(_("the profile has changed"))
        if files.channels != setup.info.channels:
            raise GameError(_("the headset's channels have changed"))
        if files.facts["started"][:10] != today.isoformat():
            raise GameError(_("it was begun on another day"))
        decoders = {
            fit.mode: session_decoder(session.folder, fit.decoder)
            for session in files.with_earlier()
            for fit in session.logged(DecoderFitted)
        }
        sessions = files.with_earlier()
        runs = [(session, run) for session in sessions for run in session.runs]
        joined = _runs_that_join_a_fit(runs, profile) if setup.settings.needs_calibration else []
        owes_fit = None
        if joined and joined[-1] == runs[-1]:
            session, last = runs[-1]
            resumed_since = sessions[sessions.index(session) + 1 :]
            is_fitted = last.refitted or any(later.logged(DecoderFitted) for later in resumed_since)
            if last.stage != "calibration" and not is_fitted:
                owes_fit = _mode_of(last, profile)
        played = [run for _session, run in runs]
        return cls(coverage_of(files), played, decoders, _flashes_of(joined, profile, setup), owes_fit)


def _mode_of(run: LoggedRun, profile: Profile) -> CalibrationMode:
    """The mode of the decoder that read a run, or that a run of calibration was for."""
    return run.mode or profile.stages[run.stage_index].mode


def _runs_that_join_a_fit(runs: list[_RunIn], profile: Profile) -> list[_RunIn]:
    """Calibration, evaluation that was failed with a chance to spare, and training below `refit_below`."""
    joined = []
    counts: Counter[int] = Counter()
    for session, run in runs:
        stage = profile.stages[run.stage_index]
        counts[run.stage_index] += 1
        if stage.kind == "evaluation":
            has_chance = counts[run.stage_index] < stage.run_count and not stage.scored_by_peak
            joins = has_chance and not has_passed(run, profile)
        else:
            joins = stage.kind == "calibration" or stage.calls_for_refit(run)
        if joins:
            joined.append((session, run))
    return joined


def _flashes_of(runs: list[_RunIn], profile: Profile, setup: Setup) -> dict[CalibrationMode, Flashes]:
    selections: dict[tuple[SessionFiles, CalibrationMode], set[int]] = defaultdict(set)
    for files, run in runs:
        selections[files, _mode_of(run, profile)].update(run.selections)
    found: dict[CalibrationMode, Flashes] = {}
    for (files, mode), numbers in selections.items():
        cut = list(recorded_epochs(files, setup.settings, numbers))
        if cut:
            flashes = Flashes(
                epochs=np.array([epoch for _flash, epoch in cut]),
                is_target=np.array([flash.is_target for flash, _epoch in cut]),
                onsets_s=np.array([flash.onset_s for flash, _epoch in cut]),
                selections=np.array([flash.selection for flash, _epoch in cut]),
            )
            found[mode] = found[mode].then(flashes) if mode in found else flashes
    return found
