"""Makes the README's pictures from a simulated player's real session: `python -m tests.pictures`."""

import tempfile
from pathlib import Path

from mindspell.game.session import scenes
from PIL import Image

from .offscreen import open_studio
from .support import CHECKOUT, new_session
from .tour import having_lit, is_a, phase

FOLDER = CHECKOUT / "docs" / "pictures"
SIZE, EVERY, FRAME_MS = (800, 450), 3, 50


def film(studio, frames, until):
    while not until():
        for _ in range(EVERY):
            if getattr(studio.scene, "cue", None):
                studio.screen.timeline.gaze = studio.scene.cue
            studio.frame()
        frames.append(studio.picture())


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
    with tempfile.TemporaryDirectory() as home, open_studio(SIZE) as studio:
        having_lit(Path(home), "Tester", 9)
        studio.play(new_session(Path(home), "campaign", seed=2, demo=False, clock=studio.clock))
        studio.hurry_until(is_a(scenes.Journey))
        studio.wait(1)
        studio.picture().save(FOLDER / "map.jpg", quality=90)
        studio.hurry_until(lambda scene: phase("cue", 4)(scene) and scene.look.distractors)
        frames = []
        film(studio, frames, lambda: studio.title == "Result" and studio.screen.age_s > 3)
        save_film(frames)
        frames[-1].save(FOLDER / "result.jpg", quality=90)
        studio.hurry_until(is_a(scenes.Journey))
        studio.click("Puffing up")
        studio.hurry_until(phase("cue", 1))
        film(studio, [], lambda: studio.scene.phase == "result")
        studio.wait(0.3)
        studio.picture().save(FOLDER / "growing.jpg", quality=90)
