"""Plays the game of `docs/recipes/game.md` in the window, and prints what its pages showed as JSON."""

import json
import sys
from pathlib import Path

from mindspell.game.session.session import Session
from mindspell.game.session.timeline import scenes
from mindspell.game.simulation.players import on_day, play_day
from offscreen import FRAME_S, open_offscreen
from support import new_session
from tour import is_a, phase

HEADSET = {"channels": "Cz,Pz,Oz", "rate": 64, "noise": 0.4}


def main(home, screenshots):
    seen = {}

    def note(name):
        offscreen.wait(0.5)
        offscreen.picture().save(screenshots / f"gathering-{name}.png")
        seen[name] = offscreen.texts

    # The first day has no quest, and the second day's names no game.
    config = new_session(home, "gatherer", **HEADSET).config
    play_day(config, 0)
    play_day(config, 1)
    with open_offscreen((640, 360)) as offscreen:
        session = Session(on_day(config, 2), 1, offscreen.clock, FRAME_S)
        offscreen.play(session)
        offscreen.hurry_until(is_a(scenes.Choosing))
        note("choice")
        offscreen.hurry_until(phase("choose"))
        note("pick")
        offscreen.click(f"cell:{session.scene.suggested}")
        offscreen.hurry_until(phase("result"))
        note("move")
        offscreen.hurry_until(is_a(scenes.Finished))
        seen["runs"] = [[run.game, run.ending] for run in session.progress.history.runs]
        seen["things"] = list(session.progress.isle.things)
        offscreen.start(home, "Tester", "gatherer", **HEADSET)
        offscreen.click("I understand", "No, never")
        note("isle")
        offscreen.click("Album", "Next page")
        note("album")
    print(json.dumps(seen))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
