"""Takes up a study where a crash cut it off. Other profiles need none of this, as they save each run."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from ...decoding.decoders import Trained
from ...drivers import StreamInfo
from ..errors import GameError
from ..records.decoders import session_decoder
from ..records.log import DecoderFitted, StageReached
from ..records.reading import RecordedRun, SessionFiles
from ..rules.progress.journey import PastRun
from ..rules.schema.profile import Profile
from ..rules.schema.stage import CalibrationMode


@dataclass(frozen=True)
class Resumption:
    """The stage that was under way, the finished training runs and tasks, and each mode's latest decoder."""

    stage: int
    runs: list[PastRun]
    tasks: set[tuple[str, str]]
    decoders: dict[CalibrationMode, Trained]

    @classmethod
    def of(cls, folder: Path, profile: Profile, info: StreamInfo, today: date) -> "Resumption":
        """Raises the reason if the study has to start again."""
        files = SessionFiles(folder)
        chain = files.with_earlier()
        stage = max((event.index for event in files.logged(StageReached)), default=0)
        for holds, cause in (
            (files.facts["profile"] == profile.model_dump(mode="json"), "the profile has changed"),
            (files.channels == info.channels, "the headset's channels have changed"),
            (files.facts["started"][:10] == today.isoformat(), "it was cut off on another day"),
            (
                stage >= len(profile.stages) or profile.stages[stage].kind in ("training", "after"),
                "training had not begun",
            ),
        ):
            if not holds:
                raise GameError(cause)
        decoders: dict[CalibrationMode, Trained] = {}
        for each in chain:
            for fit in each.logged(DecoderFitted):
                decoders.pop(fit.mode, None)
                decoders[fit.mode] = session_decoder(each.folder, fit.decoder)
        runs = [_past(run, today) for each in chain for run in each.runs if run.stage == "training"]
        tasks = {(str(task.phase), task.name) for each in chain for task in each.tasks}
        return cls(stage, runs, tasks, decoders)


def _past(run: RecordedRun, day: date) -> PastRun:
    following = run.decision.repetitions if run.decision else run.repetitions
    return PastRun(run.name, bool(run.passed), run.repetitions, following, day)
