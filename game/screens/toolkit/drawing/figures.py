"""Things as they stand in a region: heads on bodies, treasures on plinths, and swimmers in the water."""

from PIL import Image, ImageChops

from .art import as_texture, colour_of, image_of, path_of

_HEADS = "🦊🐰🐸🐻🐭🐱🦄🦔🐷🐑🐮🐶🐼🐨🦁🐯🐘🐵🦝🦌🐹🐺🐴🐔🦒🦓🦛🦦🦥🦡🦙🐐"
_ON_A_PLINTH = "🔑💎👑🧭⏰🗺📖⌛🫖🎻🌍🍞🧀🕯🍇🍋🍏🍓🔔"
# As shares of a figure's side: the size of each part, and the height of its top.
_BODY = 0.66, 0.34
_HEAD = 0.64, 0
_PLINTH = 0.72, 0.28
_TREASURE = 0.6, 0.14
_WATERLINE = 0.8


def _lay(figure: Image.Image, part: Image.Image, top: float) -> None:
    figure.alpha_composite(part, ((figure.width - part.width) // 2, round(top * figure.height)))


@as_texture(keep=64)
def standing(thing: str, side: int, calm: bool, is_afloat: bool = False) -> Image.Image:
    """A thing's whole figure, whose feet are at the lower edge."""

    def part(path: str, share: float) -> Image.Image:
        return image_of(path, (round(share * side), round(share * side)))

    path = path_of(thing, "calm" if calm else "")
    figure = Image.new("RGBA", (side, side))
    if thing in _HEADS:
        body = part("pieces/body", _BODY[0])
        _lay(figure, ImageChops.multiply(body, Image.new("RGBA", body.size, colour_of(thing))), _BODY[1])
        _lay(figure, part(path, _HEAD[0]), _HEAD[1])
    elif thing in _ON_A_PLINTH:
        _lay(figure, part("pieces/plinth", _PLINTH[0]), _PLINTH[1])
        _lay(figure, part(path, _TREASURE[0]), _TREASURE[1])
    else:
        figure = part(path, 1)
    if is_afloat:
        seen = Image.new("L", figure.size, 255)
        seen.paste(60, (0, round(_WATERLINE * side), side, side))
        figure.putalpha(ImageChops.multiply(figure.getchannel("A"), seen))
    return figure
