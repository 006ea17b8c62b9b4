"""Keeps one session's records: its folder, and the copy of its record in the database."""

import secrets
import shutil
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from ...decoding.decoders import Decoder
from ..errors import GameError
from ..files import storage_errors
from ..records.players.learning import Learning
from ..records.sessions.locks import LOCK, lock_of
from ..records.sessions.log import LogEvent, RunFinished, SessionEnded
from ..records.sessions.record import SessionRecord, write_record
from ..records.sessions.recorder import Recorder
from ..records.sessions.setups import Setup
from ..rules.course.check_up import CheckUp
from ..rules.flashing.run import RunRecord
from ..rules.progress.awards import Award
from .config import SessionConfig
from .timeline.timeline import Timeline

_LAST_WAIT_S = 5


class SessionRecording:
    """A session's records. It is made and closed on the worker, and takes entries from the script."""

    def __init__(
        self,
        timeline: Timeline,
        config: SessionConfig,
        setup: Setup,
        *,
        seed: int,
        notices: list[str],
        resumes: Path | None,
    ) -> None:
        driver = config.headset.driver
        started = config.now().astimezone().replace(microsecond=0)
        study = config.loaded.study if config.loaded.profile.study else None
        self._timeline = timeline
        # The worker also reads the headset, so it must never wait for the database.
        self._config = replace(config, store=config.store.without_waiting())
        history = config.store.history(config.player)
        followed = {earlier for session in history for earlier in session.follows}
        self._record = SessionRecord(
            id=f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}",
            started=started,
            profile=config.loaded.name,
            driver=driver.name,
            origin=config.headset.origin,
            study=study,
            setup=setup.id,
            follows=tuple(session.id for session in history if session.id not in followed),
            ignores=tuple(session.id for session in history if not session.counts),
        )
        self.folder = folder = config.store.player_folder(config.player) / self._record.id
        self.learning = Learning(config.store, config.player, self._record.id)
        facts = {
            "mindspell": version("mindspell"),
            "player": config.player.id,
            "started": started.isoformat(),
            "seed": seed,
            "origin": config.headset.origin,
            "driver": driver.name,
            "has_eeg": config.headset.has_eeg,
            "driver_settings": config.headset.settings.model_dump(mode="json"),
            "other_channels": timeline.link.status.left_out,
            "frame_s": timeline.frame_s,
            "synced": config.synced,
            "delay_s": setup.delay_s,
            "resumes": resumes and resumes.name,
            "theme": config.theme,
            "notices": notices,
            "profile_name": config.loaded.name,
            "study": study,
            "arm": config.loaded.arm,
            "profile": config.loaded.profile.model_dump(mode="json"),
        }
        self._lock = lock_of(folder)
        # The row comes last, so that no other copy of the game finds a session that has no lock yet.
        with storage_errors(folder), ExitStack() as undo:
            folder.mkdir(parents=True)
            undo.callback(shutil.rmtree, folder, ignore_errors=True)
            undo.enter_context(self._lock)
            (folder / "profile.toml").write_text(config.loaded.text, encoding="utf-8")
            self.recorder = Recorder(folder, setup.info, config.headset.simulated, facts)
            undo.callback(self._close_files)
            write_record(folder, self._record)
            config.store.put_session(config.player.id, self._record)
            undo.pop_all()

    def log(self, event: LogEvent) -> None:
        """Add an event to the log."""
        self._timeline.worker.defer(lambda: self.recorder.log(event))

    def log_at(self, onset_s: float, event: Callable[..., LogEvent]) -> None:
        """Log an event whose `onset` is the place in the recording of a moment in the last few seconds."""
        place = self._timeline.pipeline.place
        self._timeline.worker.defer(lambda: self.recorder.log(event(onset=place(onset_s))))

    def add_decoder(self, name: str, decoder: Decoder) -> None:
        """Keep a decoder in the session's folder."""
        self._timeline.worker.defer(lambda: self.recorder.add_decoder(name, decoder))

    def keep(self, write: Callable[[SessionConfig], None]) -> None:
        """Write to the player's records, through the config that `write` is given, once the disk takes it."""
        self._timeline.worker.defer(lambda: self.recorder.backlog.do(lambda: write(self._config)))

    def add_run(self, run: RunRecord, awards: Sequence[Award], played_s: float) -> None:
        """Store a finished run and what it earned, with the session's time played so far."""
        record = self._record
        self._change(runs=(*record.runs, run), awards=(*record.awards, *awards), played_s=played_s)
        self.log(RunFinished(run=run, awards=tuple(awards)))

    def add_check_up(self, check_up: CheckUp) -> None:
        """Store a finished check-up's measures."""
        self._change(check_up=check_up)

    def set_time_played(self, played_s: float) -> None:
        """Store the session's seconds toward the dose."""
        self._change(played_s=played_s)

    def _change(self, **changed: object) -> None:
        self._record = record = self._record.model_copy(update=changed)
        self.keep(lambda config: self._write(record))

    def _write(self, record: SessionRecord) -> None:
        """The folder comes first, so that it always holds all that the database does."""
        write_record(self.folder, record)
        self._config.store.put_session(self._config.player.id, record)

    def close(self, outcome: str, message: str) -> None:
        """End the records. If that fails, the session keeps no outcome, and the next start repairs it."""
        store = self._config.store
        store.database.wait_s = _LAST_WAIT_S
        try:
            self.recorder.log(SessionEnded(outcome=outcome, message=message))
            self.recorder.close()
            self._write(self._record.model_copy(update={"outcome": outcome}))
            store.keep_copy()
        finally:
            self._close_files()
            self._lock.release()
            with suppress(OSError):
                (self.folder / LOCK).unlink()

    def _close_files(self) -> None:
        with suppress(GameError):
            self.recorder.close()
