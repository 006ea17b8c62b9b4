"""How often moving things make a pixel flash, in drawn frames."""

import os
import tempfile
from pathlib import Path

import moving_things
from flashes import FlashMeter
from mindspell.game.rules.flashing.pictures import PICTURES
from mindspell.game.session.timeline import scenes
from moving_things import BACKGROUNDS, BOARD_WIDTHS, BURST_REACHES, BUSIEST, distractors, meter_of, sparks
from offscreen import open_offscreen
from profiles import SIX, games
from support import new_session
from tour import is_a, phase

FASTEST = (
    f'flash_ms = 50, gap_ms = 50, cue_s = 1, result_s = 1, distractors = "{BUSIEST}", '
    'distractor_speed = 1.6, scene = { act = "lights", cast = "🐰", ending = "The end." }'
)


def tell(name, meters):
    flashes = max(meter.most_flashes for meter in meters)
    area_cm2 = max(meter.worst_cm2 for meter in meters)
    print(f"{name}: {flashes:g} flashes a second, and {area_cm2:.1f} cm² over three", flush=True)


def game_meter(offscreen, folder, game, more=""):
    """From the first pick through to the lantern."""
    profile = folder / f"{game}.toml"
    level = f'{{ kind = "{game}", title = "Busy", tiers = "{game}", {FASTEST} }}'
    profile.write_text(games(level, minutes=0.5, more=more), encoding="utf-8")
    headset = {"channels": "Cz,Pz,Oz", "rate": 64, "noise": 0.4}
    session = new_session(
        Path(tempfile.mkdtemp(dir=folder)), profile, demo=False, clock=offscreen.clock, **headset
    )
    offscreen.play(session)
    offscreen.hurry_until(is_a(scenes.Choosing))
    offscreen.hurry_until(phase("choose"))
    meter = FlashMeter()
    while offscreen.title != "Finished":
        session.gaze = getattr(session.scene, "target", None)
        if phase("choose")(session.scene) or (offscreen.title != "Playing" and offscreen.screen.age_s > 2.5):
            session.proceed()
        offscreen.frame()
        meter.add(offscreen.picture())
    return meter


def main():
    with open_offscreen((1920, 1080)) as offscreen:
        busiest = [distractors(BUSIEST, width, colour) for width in BOARD_WIDTHS for colour in BACKGROUNDS]
        tell("Distractors", [meter_of(offscreen, page, 3) for page in busiest])
        bursts = [sparks(reach, colour) for reach in BURST_REACHES for colour in BACKGROUNDS]
        tell("Sparks", [meter_of(offscreen, page, 1.1) for page in bursts])
        tell("Fireflies", [meter_of(offscreen, moving_things.fireflies, 5)])
    with open_offscreen((640, 360)) as offscreen, tempfile.TemporaryDirectory() as folder:
        os.environ["MINDSPELL_HOME"] = folder
        pictures = "".join(PICTURES)
        sixes = [pictures[first : first + 6] for first in range(0, len(pictures), 6)]
        tell("Every picture", [meter_of(offscreen, distractors(six, BOARD_WIDTHS[0]), 4) for six in sixes])
        for game in SIX:
            tell(game, [game_meter(offscreen, Path(folder), game)])
        tell("The spot", [game_meter(offscreen, Path(folder), "pairs", "spot_every = 1\n")])
        offscreen.window.hide_view()


if __name__ == "__main__":
    main()
