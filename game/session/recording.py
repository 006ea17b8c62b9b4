"""Keeps one session's records: its folder, and its rows in the database."""

import shutil
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from ...decoding.decoders import Decoder
from ..errors import GameError
from ..files import storage_errors
from ..records.database.recovery import LOCK, lock_of
from ..records.sessions.log import LogEvent, SessionEnded
from ..records.sessions.recorder import Recorder
from ..records.sessions.setups import Setup
from .config import SessionConfig
from .timeline import Timeline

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
        started = config.now().astimezone()
        study = config.loaded.study if config.loaded.profile.study else None
        self._timeline = timeline
        # The worker also reads the headset, so it must never wait for the database.
        self._config = replace(config, store=config.store.impatient())
        self.folder = folder = config.store.new_session_folder(config.player, started)
        facts = {
            "mindspell": version("mindspell"),
            "player": config.player.id,
            "started": started.isoformat(timespec="seconds"),
            "seed": seed,
            "origin": config.headset.origin,
            "driver": driver.name,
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
            config.store.begin_session(
                folder,
                started,
                config.loaded.name,
                driver.name,
                config.headset.origin,
                study=study,
                setup=setup.id,
            )
            undo.pop_all()

    def log(self, event: LogEvent) -> None:
        self._timeline.worker.defer(lambda: self.recorder.log(event))

    def log_at(self, onset_s: float, event: Callable[..., LogEvent]) -> None:
        """Log an event whose `onset` is the place in the recording of a moment in the last few seconds."""
        place = self._timeline.pipeline.place
        self._timeline.worker.defer(lambda: self.recorder.log(event(onset=place(onset_s))))

    def add_decoder(self, name: str, decoder: Decoder) -> None:
        self._timeline.worker.defer(lambda: self.recorder.add_decoder(name, decoder))

    def keep(self, write: Callable[[SessionConfig], None]) -> None:
        """Write to the player's records, through the config that `write` is given, once the disk takes it."""
        self._timeline.worker.defer(lambda: self.recorder.backlog.do(lambda: write(self._config)))

    def close(self, outcome: str, message: str) -> None:
        """End the records. If that fails, the session keeps no outcome, and the next start mends it."""
        store = self._config.store
        store.database.wait_s = _LAST_WAIT_S
        try:
            self.recorder.log(SessionEnded(outcome=outcome, message=message))
            self.recorder.close()
            store.end_session(self.folder.name, outcome)
        finally:
            self._close_files()
            self._lock.release()
            with suppress(OSError):
                (self.folder / LOCK).unlink()

    def _close_files(self) -> None:
        with suppress(GameError):
            self.recorder.close()
