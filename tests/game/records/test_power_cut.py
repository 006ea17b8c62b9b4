"""A power cut, as a disk that keeps only what was synced."""

import os
import shutil
import stat
import threading
from pathlib import Path

import pytest
from data_folders import at, everything_in
from mindspell.game.records.sessions import syncing
from mindspell.game.records.sessions.reading import SessionFiles
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, TITLE, stage
from support import new_session, require

MOST_LOST_S = 5


class Disk:
    """Keeps each file as it was when it was last synced, and each folder's names likewise."""

    def __init__(self, root, monkeypatch):
        self.root = root
        self.threads = set()
        self._data = {}
        self._names = {}
        monkeypatch.setattr(os, "fsync", self._fsync)

    def _fsync(self, descriptor):
        status = os.fstat(descriptor)
        path = Path(f"/proc/self/fd/{descriptor}").readlink()
        if stat.S_ISDIR(status.st_mode):
            self._names[status.st_ino] = {
                entry.name: (entry.inode(), entry.is_dir()) for entry in os.scandir(path)
            }
        else:
            self._data[status.st_ino] = path.read_bytes()
            if path.suffix == ".eeg":
                self.threads.add(threading.current_thread())

    def cut(self, folder, inode=None):
        """Write what has survived into a new folder."""
        folder.mkdir()
        for name, (child, is_folder) in self._names.get(inode or self.root.stat().st_ino, {}).items():
            if is_folder:
                self.cut(folder / name, child)
            else:
                (folder / name).write_bytes(self._data.get(child, b""))
        return folder


class Beat:
    """In place of the event on which the syncing thread waits, so that it wakes by the session's clock."""

    def __init__(self):
        self._condition = threading.Condition()
        self._now_s = 0
        self._due_s = None
        self._is_set = False

    def wait(self, seconds):
        with self._condition:
            self._due_s = self._now_s + seconds
            self._condition.notify_all()
            self._condition.wait_for(lambda: self._is_set or self._now_s >= self._due_s)
            return self._is_set

    def set(self):
        with self._condition:
            self._is_set = True
            self._condition.notify_all()

    def advance_to(self, now_s):
        with self._condition:
            self._now_s = now_s
            self._condition.notify_all()
            self._condition.wait_for(lambda: self._is_set or (self._due_s or 0) > now_s, 10)


@pytest.fixture(autouse=True)
def _linux():
    require(Path("/proc/self/fd").is_dir(), "the model of a disk needs /proc")


@pytest.fixture
def config(home, write):
    profile = write("short.toml", TITLE + LDA + CALIBRATION + stage("training", ["DOG", "CAT"], 4))
    return new_session(home, profile, demo=False, channels="Pz,Oz", rate=64, noise=0.3).config


def test_a_cut_at_any_moment_loses_at_most_five_seconds(config, home, ask, tmp_path, monkeypatch):
    disk, beat, cuts = Disk(home, monkeypatch), Beat(), {}
    monkeypatch.setattr(syncing, "Event", lambda: beat)

    def cut(session):
        if not session.pipeline.started or session.outcome:
            return
        # Without a window, samples are otherwise fetched only when a choice needs them.
        session.pipeline.pump()
        beat.advance_to(now_s := session.clock())
        if now_s > max(cuts, default=MOST_LOST_S) + 2.3:
            files = SessionFiles(session.folder)
            cuts[now_s] = disk.cut(tmp_path / f"cut-{len(cuts)}"), files.seconds, files.events
            # SQLite syncs each transaction by itself.
            (cuts[now_s][0] / "mindspell.sqlite").unlink(missing_ok=True)
            config.store.database.copy_to(cuts[now_s][0] / "mindspell.sqlite")

    play_day(config, 0, react=cut)
    assert len(cuts) > 20 and threading.current_thread() not in disk.threads
    for folder, recorded_s, events in cuts.values():
        with at(folder):
            (session,) = ask("sessions")["sessions"]
        left = SessionFiles(Path(session["folder"]))
        assert session["outcome"] == "interrupted" and left.has_eeg
        assert left.seconds >= recorded_s - MOST_LOST_S
        assert len(left.events) >= sum(event.onset_s < recorded_s - MOST_LOST_S for event in events)
        shutil.rmtree(folder)


@pytest.mark.parametrize("way", ["restore", "import"])
def test_a_cut_right_after_a_restore_or_an_import_loses_no_file(
    config, run, home, tmp_path, monkeypatch, way
):
    play_day(config, 0)
    file = tmp_path / "a.zip"
    run("backup", file) if way == "restore" else run("players", "export", "Tester", "--out", file)
    other = tmp_path / "disk" / "home"
    other.mkdir(parents=True)
    disk = Disk(other.parent if way == "restore" else other, monkeypatch)
    with at(other):
        run("restore", file) if way == "restore" else run("players", "import", file)
    left = disk.cut(tmp_path / "left")
    assert everything_in(next(left.rglob("players"))).items() >= everything_in(home / "players").items()
