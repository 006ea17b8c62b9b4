"""The player's isle in full light, on a canvas of 1280×720. The game darkens it."""

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from .pen import Floats, spline

_FINE = 3
_SHORE = (
    *(640, 232, 860, 240, 1050, 282, 1150, 370, 1120, 470),
    *(960, 540, 700, 566, 440, 552, 220, 500, 128, 400, 190, 300, 400, 246),
)


def _coast(scale: float, drop: float = 0, ripple: float = 0) -> Floats:
    line = spline(np.reshape(_SHORE, (-1, 2)), closed=True)
    along = np.linspace(0, 2 * np.pi, len(line))[:, None]
    wave = 1 + ripple * (np.sin(11 * along) + 0.6 * np.sin(19 * along + 1))
    return np.asarray((line - (640, 400)) * scale * wave + (640, 400 + drop))


def isle() -> Image.Image:
    image = Image.new("RGBA", (1280 * _FINE, 720 * _FINE), "#6fe0e000")
    rng = np.random.default_rng(4)

    def fill(colour: str, points: Floats) -> None:
        ImageDraw.Draw(image).polygon([(x, y) for x, y in points * _FINE], colour)

    def oval(colour: str, x: float, y: float, rx: float, ry: float) -> None:
        ImageDraw.Draw(image).ellipse([_FINE * edge for edge in (x - rx, y - ry, x + rx, y + ry)], colour)

    fill("#6fe0e066", _coast(1.12, 18, 0.01))
    image = image.filter(ImageFilter.GaussianBlur(14 * _FINE))
    fill("#d8fbffb0", _coast(1.035, 14, 0.008))
    fill("#b8905c", _coast(1.01, 12))
    fill("#f0d9a0", _coast(1))
    fill("#2f7d54", _coast(0.93, -2, 0.014))
    fill("#4aa868", _coast(0.93, -12, 0.014))
    for x, y, rx, ry, colour in ((470, 290, 170, 78, "#3f9a62"), (790, 278, 210, 86, "#57b872")):
        oval(colour, x, y, rx, ry)
    oval("#4aa868", 640, 356, 400, 62)
    for x, y, size in rng.uniform((280, 340, 30), (1000, 490, 70), (12, 3)):
        oval("#52b16e", x, y, size, size / 4)
    for x, y in rng.uniform((240, 300), (1040, 500), (110, 2)):
        if ((x - 640) / 440) ** 2 + ((y - 392) / 130) ** 2 < 1:
            if rng.random() < 0.3:
                oval(str(rng.choice(["#fff3dc", "#ffd23f", "#ffb8d6"])), x, y, 2, 1.7)
            else:
                for lean in (-3, 0, 3):
                    fill("#388c58", np.array([(x - 1.2, y), (x + 1.2, y), (x + lean, y - 6)]))
    for x, y, size in ((168, 440, 17), (192, 456, 10), (1092, 318, 14), (1010, 520, 12), (318, 530, 9)):
        oval("#7f8cab", x, y, size, 0.7 * size)
        oval("#aab6d1", x - 2, y - 3, 0.75 * size, 0.45 * size)
    return image.resize((2560, 1440), Image.Resampling.LANCZOS)
