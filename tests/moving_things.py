"""Pages that hold one kind of moving thing and nothing else that changes, for the flash meter."""

from flashes import FlashMeter
from mindspell.game.rules.flashing.board import Board
from mindspell.game.rules.games.level import Colours
from mindspell.game.session.timeline.scenes import Look, Playing

# Stripes, spots, legs and saturated red.
BUSIEST = "🐝🐞🦉🦀🐙🍓"
# From under the games' smallest to their largest.
BURST_REACHES = (50, 80, 110, 150, 210, 300)
# The narrowest board leaves the longest flights, and the widest the least room.
BOARD_WIDTHS = (240, 1000)
BACKGROUNDS = (None, "#000000", "#ffffff", "#c00000")


def distractors(pictures, board_width, background=None, speed=1.6):
    def build(page):
        from mindspell.game.screens.play.field.surroundings import Surroundings

        colours = Colours(background=background)
        look = Look("", Board(("AB", "CD")), colours=colours, distractors=pictures, distractor_speed=speed)
        surroundings = Surroundings(page, look, board_width, print)
        page.animations.append(lambda age_s: surroundings.update(Playing(look, ("A",)), age_s))

    return build


def sparks(reach, background=None):
    def build(page):
        from arcade.types import Color
        from mindspell.game.screens.toolkit.motion import burst

        if background:
            page.scenery, page.background = None, Color.from_hex_string(background)
        burst(page, 640, 360, reach, 0.1)

    return build


def fireflies(page):
    from mindspell.game.screens.toolkit import motion

    motion.fireflies(page)


def show(offscreen, build):
    from mindspell.game.screens.toolkit.screen import Screen

    screen = Screen()
    screen.build = build
    offscreen.show(screen)
    screen.rebuild(fade=False)


def meter_of(offscreen, build, seconds):
    show(offscreen, build)
    meter = FlashMeter()
    for _ in range(round(60 * seconds)):
        offscreen.frame()
        meter.add(offscreen.picture())
    return meter
