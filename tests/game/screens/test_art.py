"""The pictures, on their way from their files to the screen."""

import gc

import numpy as np
import pytest
import tour
from mindspell.game.rules.games.things import THINGS
from PIL import Image, ImageDraw, ImageFont
from support import CHECKOUT

ASSETS = CHECKOUT / "assets"


def on_grey(file):
    with Image.open(file) as image:
        drawing = image.convert("RGBA").resize((64, 64), Image.Resampling.BOX)
    return np.asarray(Image.alpha_composite(Image.new("RGBA", drawing.size, "grey"), drawing), float)


def test_every_drawing_has_a_small_copy_that_looks_the_same():
    drawings = {file.relative_to(ASSETS) for file in ASSETS.glob("*/*.webp")}
    assert {file.relative_to(ASSETS / "small") for file in ASSETS.glob("small/*/*")} == drawings
    differences = {
        name: np.abs(on_grey(ASSETS / name) - on_grey(ASSETS / "small" / name)).max() for name in drawings
    }
    # A calm form differs from its playful one by more than this.
    assert [name for name, difference in differences.items() if difference > 25] == []


def test_pages_that_were_left_hold_no_room_in_the_atlas_and_look_the_same_on_return(offscreen, home):
    tour.having_won(home, "Tester", THINGS)
    offscreen.start(home, "Tester", noise=1)
    offscreen.click("I understand", "No, never", "Album")
    offscreen.wait(0.5)
    first = offscreen.picture()
    for _turn in range(2):
        offscreen.click("Next page")
    offscreen.click("Back", "Settings", "Language", "Back")
    gc.collect()
    atlas = offscreen.window.ctx.default_atlas
    assert len(atlas.textures) < len(THINGS)
    atlas.rebuild()
    offscreen.click("Back", "Album")
    offscreen.wait(0.5)
    assert offscreen.picture() == first


@pytest.mark.parametrize("line", ["AVATAR, Tower “Ýja” – 12 µV…", "¿Qué? Größe", "Zoe\u0308", "Ab\u00adend"])
@pytest.mark.parametrize("size", [15, 37])
def test_a_line_looks_as_its_font_sets_it_with_kerning_and_accents(offscreen, line, size):
    from mindspell.game.screens.toolkit.drawing.text import line_mask

    mask = line_mask(line, size, bold=False)
    expected = Image.new("L", mask.size)
    font = ImageFont.truetype(ASSETS / "fonts" / "Nunito-SemiBold.ttf", size)
    ImageDraw.Draw(expected).text((1, round(1.1 * size)), line, 255, font, anchor="ls")
    assert np.abs(np.asarray(mask, float) - np.asarray(expected, float)).max() < 40
