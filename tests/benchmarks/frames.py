"""The real window under Xvfb, while 32 channels at 2048 Hz are streamed, recorded and decoded.

`python -m tests.benchmarks.frames` plays the busiest games by hand, and with `drills` the busiest drills.
With `monitor`, the live view watches every other turn from a second screen, and those turns are judged.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from unittest.mock import patch

import numpy as np
from mindspell.decoding.lag import lags_s
from mindspell.game.acquisition.pipeline import Pipeline
from mindspell.game.clock import real_clock
from mindspell.game.profiles.loading import load_profile
from mindspell.game.records.database.store import Store
from mindspell.game.session.config import SessionConfig
from mindspell.game.session.runs.rings import RingPlanner
from mindspell.game.session.session import Session
from mindspell.game.session.timeline.scenes import Choosing, Playing

from ..driver_kit import headset
from ..profiles import LDA, TITLE, games, stage
from ..support import MINDSPELL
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
        f'{{ kind = "pairs", title = "Spot", tiers = "pairs", spot = true, {BUSY} }}',
        f'{{ kind = "lighthouse", title = "Boats", tiers = "lighthouse", {BUSY} }}',
        minutes=3,
        more="tries = 1\n",
        training="pass_accuracy = 0\n",
    ).replace(LDA, ""),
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


@dataclass
class Turn:
    """What was timed in one turn. `wait_s` is from its last sample to its choice, if it shows one."""

    game: str
    is_watched: bool
    bare_s: list
    costs_s: list = field(default_factory=list)
    flashes: list = field(default_factory=list)
    wait_s: float | None = None


def needed_s(response):
    """From a flash to the last sample that is waited for, which is later while a lag is sought."""
    sought_s = lags_s(response.settings)[-1] * response.wants_extended_epoch
    return response.settings.window_ms[1] / 1000 + max(response.lag_s, sought_s)


def play(window, config, view):
    """Returns the session and its turns.

    A machine's speed drifts, so the bare loop runs at each cue, and the view is stopped for every other turn.
    """
    import arcade
    from mindspell.game.screens.timeline import TimelineScreen
    from mindspell.game.screens.toolkit.system.pacing import Pacer

    slept_s, turns = [], []

    def sleep(seconds):
        began_s = real_clock()
        time.sleep(seconds)
        slept_s[:] = [real_clock() - began_s]

    def submit(response):
        turns[-1].flashes.append(response)
        return Pipeline.submit(session.pipeline, response)

    def begin_turn(game):
        is_watched = bool(view) and len(turns) % 2 == 0
        if view:
            view.send_signal(signal.SIGCONT if is_watched else signal.SIGSTOP)
            while session.is_watched != is_watched:
                assert view.poll() is None, "The live view ended."
                time.sleep(0.1)
        turns.append(Turn(game, is_watched, bare_loop(window)))

    class Timed(TimelineScreen):
        before = None

        def on_shown(self, shown_s, late_frames):
            scene, before, self.before = session.scene, self.before, session.scene
            if isinstance(scene, Choosing):
                session.answer(session.scene, scene.offers[0].level.game)
            elif not isinstance(scene, Playing) or scene.phase == "choose":
                session.proceed()
            elif scene.phase == "cue" != getattr(before, "phase", None):
                begin_turn(scene.look.game)
                # The cue's own time starts with the next frame.
                return
            elif scene.phase == "flashing":
                turns[-1].costs_s.append(shown_s - session.shown_s - slept_s[0])
            elif scene.phase == "result" != before.phase and scene.marks[-1].symbol:
                last = turns[-1].flashes[-1]
                turns[-1].wait_s = shown_s - last.event.onset_s - needed_s(last)
            super().on_shown(shown_s, late_frames)
            if session.outcome:
                arcade.exit()

    window.pacer = Pacer(window._swap, sleep=sleep)
    session = Session(config, 1, real_clock, window.pacer.frame_s)
    session.pipeline.submit = submit
    window.play(Timed(session, "headset", arcade.exit))
    return session, turns


def judge(turns, frame_s):
    """Prints the figures of these turns, and says whether they meet the targets."""
    ratios = []
    for game in dict.fromkeys(turn.game for turn in turns):
        cost_s = np.median(np.hstack([turn.costs_s for turn in turns if turn.game == game]))
        ratios.append(cost_s / np.median([turn.bare_s for turn in turns if turn.game == game]))
        print(f"A flashing frame ({game}) costs {1000 * cost_s:.2f} ms, {ratios[-1]:.2f} of a bare one")
    flashes = [flash for turn in turns for flash in turn.flashes]
    on_time = np.array([abs(each.event.onset_s - each.planned.onset_s) < frame_s / 2 for each in flashes])
    print(f"{on_time.sum()} of {len(flashes)} flashes ({on_time.mean():.2%}) began on their planned frame")
    late = sum(flash.planned.late_frames for flash in flashes)
    print(f"{late} of {sum(len(turn.costs_s) for turn in turns)} frames were late")
    waits_s = [turn.wait_s for turn in turns if turn.wait_s is not None]
    median_ms, latest_ms = 1000 * np.median(waits_s), 1000 * max(waits_s)
    print(f"{len(waits_s)} choices showed after a median of {median_ms:.0f} ms, and at most {latest_ms:.0f}")
    return max(ratios) <= MOST_COST and on_time.mean() >= FEWEST_ON_TIME and max(waits_s) <= LATEST_CHOICE_S


def measure(scratch, settings, profile, view):
    from mindspell.game.screens.launch import open_window

    (scratch / "profile.toml").write_text(profile, encoding="utf-8")
    store, loaded = Store(scratch), load_profile(str(scratch / "profile.toml"))
    config = SessionConfig(
        store, store.player_named("Benchmark"), loaded, headset("biosemi", **settings), synced=False
    )
    # EEG without a P300 would send every game to the spot.
    on_board = patch.object(
        RingPlanner, "_is_in_spot", lambda planner, plan, level: level.spot or plan.has_own_pictures
    )
    with open_window(fullscreen=False) as window, on_board:
        session, turns = play(window, config, view)
    assert session.outcome == "completed", session.error
    print("Alone:")
    is_met = judge([turn for turn in turns if not turn.is_watched], session.frame_s)
    if view:
        print("With the live view:")
        is_met = judge([turn for turn in turns if turn.is_watched], session.frame_s)
    return is_met


@contextmanager
def live_view(home):
    with virtual_display() as display:
        environment = os.environ | {"DISPLAY": display, "MINDSPELL_HOME": home}
        with subprocess.Popen([*MINDSPELL, "monitor"], env=environment) as view:
            try:
                yield view
            finally:
                view.kill()


if __name__ == "__main__":
    command = [*MINDSPELL, "drivers", "emulate", "biosemi", "--channels", "33", "--json"]
    with (
        virtual_display() as os.environ["DISPLAY"],
        subprocess.Popen(command, stdout=subprocess.PIPE) as emulator,
        tempfile.TemporaryDirectory() as folder,
        live_view(folder) if "monitor" in sys.argv else nullcontext() as view,
    ):
        try:
            settings = json.loads(emulator.stdout.readline())["settings"]
            profile = PROFILES["drills" if "drills" in sys.argv else "games"]
            is_met = measure(Path(folder), settings, profile, view)
        finally:
            emulator.terminate()
    sys.exit(int(not is_met))
