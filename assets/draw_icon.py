"""Draws icon.png: a P300 wave on a tile."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw


def draw_icon() -> Image.Image:
    image = Image.new("RGBA", (1024, 1024), "#22305c00")
    pen = ImageDraw.Draw(image)
    pen.rounded_rectangle((0, 0, 1023, 1023), 220, "#22305c")
    for x in np.linspace(150, 874, 1500):
        y = 640 + 150 * np.exp(-(((x - 360) / 62) ** 2)) - 400 * np.exp(-(((x - 600) / 105) ** 2))
        pen.circle((x, y), 36, "#4fe0c0")
    return image.resize((256, 256), Image.Resampling.LANCZOS)


if __name__ == "__main__":
    draw_icon().save(Path(__file__).with_name("icon.png"))
