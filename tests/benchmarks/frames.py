"""The real window under Xvfb, while 32 channels at 2048 Hz are streamed, recorded and decoded.

`python -m tests.benchmarks.frames` plays the busiest games by hand, and with `drills` the busiest drills.
With `monitor`, the live view watches from a second screen.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
from mindspell.decoding.lag import lags_s
from mindspell.game.acquisition.pipeline import Pipeline
from mindspell.game.clock import real_clock
from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.store import Store
from mindspell.game.session.config import SessionConfig
from mindspell.game.session.scenes import Choosing, Playing
from mindspell.game.session.session import Session

from ..driver_kit import headset
from ..profiles import LDA, TITLE, games, stage
from ..support import MINDSPELL, read_table
from ..x11 import virtual_display

MOST_COST, FEWEST_ON_TIME, LATEST_CHOICE_S = 1.5, 0.995, 0.05
BUSY = 'flash_ms = 67, gap_ms = 50, cells = 12, distractors = "🚀🎈🎈☁⭐🦋", distractor_speed = 1.6'
MAZE = '[{ title = "Maze", fireflies = 4, barriers = ["whirlpool", "gate"], water = 0 }]'
# The emulator's EEG responds to nothing, so every run is won by any result. The decoder learns from each.
PROFILES = {
    "drills": f"{TITLE}abstain = false\n"
    + stage("calibration", ["CAT"], 5, '"peaks-5"')
    + stage("training", ["LANTERN", "SUMMITS"], 5, '"peaks-5"')
    + stage("training", ["🐧🦊🐻🐰🦉🐭"], 5, '"peaks-2"'),
    "games": games(
        f'{{ kind = "hatchery", title = "Eggs", tiers = "hatchery", {BUSY} }}',
        f'{{ kind = "lantern-trail", title = "Trail", tiers = {MAZE}, {BUSY} }}',
        runs=3,
        minutes=3,
        more="tries = 1\n",
        training="pass_accuracy = 0\n",
    )
    .replace(LDA, "")
    .replace("repetitions = 5", "repetitions = 10"),
}


def bare_loop(window):
    """Each frame's cost, for a second at 60 Hz, when Arcade only recolours 36 sprites and draws them."""
    import arcade

    sprites = arcade.SpriteList()
    for cell in range(36):
        sprites.append(arcade.SpriteSolidColor(82, 82, 415 + 90 * (cell % 6), 99 + 90 * (cell // 6)))
    costs_s = []
    for frame in range(60):
        began_s = real_clock()
        for cell, sprite in enumerate(sprites):
            sprite.color = arcade.color.WHITE if cell // 6 == frame // 8 % 6 else arcade.color.GRAY
        window.clear()
        sprites.draw()
        arcade.Window.flip(window)
        window.ctx.finish()
        costs_s.append(real_clock() - began_s)
        time.sleep(max(1 / 60 - costs_s[-1], 0))
    return costs_s


def play(window, config):
    """Returns the session, flashing and bare frames' costs by game, and each choice's wait.

    A machine's speed drifts, so the bare loop runs at each cue, right before the flashes.
    """
    import arcade
    from mindspell.game.screens.timeline import TimelineScreen
    from mindspell.game.screens.toolkit.pacing import Pacer

    slept_s, costs_s, bare_s, waits_s, onsets_s, submitted = [], {}, {}, [], [], []

    def sleep(seconds):
        began_s = real_clock()
        time.sleep(seconds)
        slept_s[:] = [real_clock() - began_s]

    def needed_s():
        """From a flash to the last sample that is waited for, which is later while a lag is sought."""
        last = submitted[0]
        return last.settings.window_ms[1] / 1000 + max(
            last.lag_s, lags_s(last.settings)[-1] * last.wants_strip
        )

    def submit(response):
        submitted[:] = [response]
        return Pipeline.submit(session.pipeline, response)

    class Watched(TimelineScreen):
        before = None

        def on_shown(self, shown_s, late_frames):
            scene, before, self.before = session.scene, self.before, session.scene
            if isinstance(scene, Choosing):
                session.proceed(scene.offers[0].level.game)
            elif not isinstance(scene, Playing) or scene.phase == "choose":
                session.proceed()
            elif scene.phase == "cue" != getattr(before, "phase", None):
                bare_s.setdefault(scene.look.game, []).extend(bare_loop(window))
            elif scene.phase == "flashing":
                costs_s.setdefault(scene.look.game, []).append(shown_s - session.shown_s - slept_s[0])
                onsets_s.extend([shown_s] * bool(scene.lit and not before.lit))
            elif scene.phase == "result" != before.phase and scene.marks[-1].symbol:
                waits_s.append(shown_s - onsets_s[-1] - needed_s())
            super().on_shown(shown_s, late_frames)
            if session.outcome:
                arcade.exit()

    window.pacer = Pacer(window._swap, sleep=sleep)
    session = Session(config, 1, real_clock, window.pacer.frame_s)
    session.pipeline.submit = submit
    window.play(Watched(session, "headset", arcade.exit))
    return session, costs_s, bare_s, waits_s


def measure(scratch, settings, profile):
    from mindspell.game.screens.launch import open_window

    (scratch / "profile.toml").write_text(profile, encoding="utf-8")
    store, loaded = Store(scratch), load_profile(str(scratch / "profile.toml"))
    config = SessionConfig(
        store, store.player_named("Benchmark"), loaded, headset("biosemi", **settings), synced=False
    )
    with open_window(fullscreen=False) as window:
        session, costs_s, bare_s, waits_s = play(window, config)
    assert session.outcome == "completed", session.error
    rows = read_table(session.folder / "timing.tsv")
    errors_s = np.array([float(row["onset"]) - float(row["planned_onset"]) for row in rows])
    on_time = np.abs(errors_s) < session.frame_s / 2
    ratios = {game: np.median(each) / np.median(bare_s[game]) for game, each in costs_s.items()}
    for game, ratio in ratios.items():
        cost_ms = 1000 * np.median(costs_s[game])
        print(f"A flashing frame ({game}) costs {cost_ms:.2f} ms, {ratio:.2f} of a bare one")
    print(f"{on_time.sum()} of {len(rows)} flashes ({on_time.mean():.2%}) began on their planned frame")
    late, frames = sum(int(row["late_frames"]) for row in rows), sum(map(len, costs_s.values()))
    print(f"{late} of {frames} frames were late")
    median_ms, latest_ms = 1000 * np.median(waits_s), 1000 * max(waits_s)
    print(f"{len(waits_s)} choices showed after a median of {median_ms:.0f} ms, and at most {latest_ms:.0f}")
    return (
        max(ratios.values()) <= MOST_COST
        and on_time.mean() >= FEWEST_ON_TIME
        and max(waits_s) <= LATEST_CHOICE_S
    )


@contextmanager
def live_view(home):
    with virtual_display() as display:
        environment = os.environ | {"DISPLAY": display, "MINDSPELL_HOME": home}
        with subprocess.Popen([*MINDSPELL, "monitor"], env=environment) as view:
            try:
                yield
                assert view.poll() is None, "The live view ended."
            finally:
                view.terminate()


if __name__ == "__main__":
    command = [*MINDSPELL, "drivers", "emulate", "biosemi", "--channels", "33", "--json"]
    with (
        virtual_display() as os.environ["DISPLAY"],
        subprocess.Popen(command, stdout=subprocess.PIPE) as emulator,
        tempfile.TemporaryDirectory() as folder,
        live_view(folder) if "monitor" in sys.argv else nullcontext(),
    ):
        try:
            settings = json.loads(emulator.stdout.readline())["settings"]
            met = measure(Path(folder), settings, PROFILES["drills" if "drills" in sys.argv else "games"])
        finally:
            emulator.terminate()
    sys.exit(int(not met))
