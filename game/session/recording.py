"""Keeps one session's records: its folder, and its rows in the database."""

import shutil
from contextlib import ExitStack, suppress
from importlib.metadata import version
from pathlib import Path

from ...drivers import StreamInfo
from ..errors import GameError
from ..files import storage_errors
from ..records.log import SessionEnded
from ..records.recorder import Recorder
from ..records.recovery import LOCK, lock_of
from ..records.store import Effort
from ..rules.flashing.run import Run
from ..rules.progress.journey import PastRun
from .config import SessionConfig


class SessionRecording:
    def __init__(
        self,
        config: SessionConfig,
        info: StreamInfo,
        seed: int,
        frame_s: float,
        notices: list[str],
        resumes: Path | None,
    ) -> None:
        driver, started = config.headset.driver, config.now().astimezone()
        self.notices = notices
        self.delay_s = config.preferences.delay_s(driver.name) or 0.0
        self._store = config.store
        self.folder = folder = config.store.new_session_folder(config.player, started)
        facts = {
            "mindspell": version("mindspell"),
            "player": config.player.id,
            "started": started.isoformat(timespec="seconds"),
            "seed": seed,
            "origin": config.headset.origin,
            "driver": driver.name,
            "driver_settings": config.headset.settings.model_dump(mode="json"),
            "frame_s": frame_s,
            "synced": config.synced,
            "delay_s": self.delay_s,
            "resumes": resumes and resumes.name,
            "theme": config.theme,
            "notices": notices,
            "profile_name": config.loaded.name,
            "study": config.loaded.study if config.loaded.profile.study else None,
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
            self.recorder = Recorder(folder, info, config.headset.simulated, facts)
            undo.callback(self._close_files)
            config.store.begin_session(
                folder, started, config.loaded.name, driver.name, config.headset.origin
            )
            undo.pop_all()

    def add_run(self, run: Run, effort: Effort, result: PastRun | None) -> None:
        self.recorder.backlog.do(lambda: self._store.add_run(self.folder.name, run, effort, result))

    def close(self, outcome: str, message: str) -> None:
        """If that fails, the session keeps no outcome, and the next start mends its files."""
        try:
            self.recorder.log(SessionEnded(outcome=outcome, message=message))
            self.recorder.close()
            self._store.end_session(self.folder.name, outcome)
        finally:
            self._close_files()
            self._lock.release()
            with suppress(OSError):
                (self.folder / LOCK).unlink()

    def _close_files(self) -> None:
        with suppress(GameError):
            self.recorder.close()
