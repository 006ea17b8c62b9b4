"""Makes the README's pictures from a simulated player's real session: `python -m tests.pictures`."""

import tempfile
from pathlib import Path

from mindspell.game.session import scenes
from PIL import Image

from .offscreen import open_offscreen
from .support import CHECKOUT, new_session
from .tour import having_lit, is_a, phase

FOLDER = CHECKOUT / "docs" / "pictures"
SIZE, EVERY, FRAME_MS = (800, 450), 3, 50


def film(offscreen, frames, until):
    while not until():
        for _ in range(EVERY):
            if getattr(offscreen.scene, "cue", None):
                offscreen.screen.timeline.gaze = offscreen.scene.cue
            offscreen.frame()
        frames.append(offscreen.picture())


def save_film(frames):
    """With one palette, so that each frame stores only what has changed."""
    samples = frames[::20]
    sheet = Image.new("RGB", (SIZE[0], SIZE[1] * len(samples)))
    for row, frame in enumerate(samples):
        sheet.paste(frame, (0, row * SIZE[1]))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=12)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        FOLDER / "play.gif", save_all=True, append_images=rest, duration=FRAME_MS, loop=2, optimize=True
    )


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home, open_offscreen(SIZE) as offscreen:
        having_lit(Path(home), "Tester", 9)
        offscreen.play(new_session(Path(home), "campaign", seed=2, demo=False, clock=offscreen.clock))
        offscreen.hurry_until(is_a(scenes.Journey))
        offscreen.wait(1)
        offscreen.picture().save(FOLDER / "map.jpg", quality=90)
        offscreen.hurry_until(lambda scene: phase("cue", 4)(scene) and scene.look.distractors)
        frames = []
        film(offscreen, frames, lambda: offscreen.title == "Result" and offscreen.screen.age_s > 3)
        save_film(frames)
        frames[-1].save(FOLDER / "result.jpg", quality=90)
        offscreen.hurry_until(is_a(scenes.Journey))
        offscreen.click("Puffing up")
        offscreen.hurry_until(phase("cue", 1))
        film(offscreen, [], lambda: offscreen.scene.phase == "result")
        offscreen.wait(0.3)
        offscreen.picture().save(FOLDER / "growing.jpg", quality=90)
