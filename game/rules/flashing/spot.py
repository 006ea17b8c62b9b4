"""The spot: pictures take turns in one place. All are looked at, so only attention tells them apart."""

from collections.abc import Mapping

import numpy as np

from .board import Cells

# So the spot changes under three times a second, also where this is rounded to a display's frames.
SHORTEST_SLOT_MS = 350
# The cue must be long enough to learn the picture.
SHORTEST_CUE_S = 2
MOST_PICTURES = 5
# They are alike in size and brightness, and unlike in shape and colour.
PICTURES = "🦊🏰🐘🦋🐷🍄🍏🐌"


def pictures_for(cells: Cells, target: str, last: str | None, rng: np.random.Generator) -> Mapping[str, str]:
    """The picture that stands for each cell in one turn. The target's is never that of the `last` turn."""
    drawn = [str(picture) for picture in rng.permutation([each for each in PICTURES if each != last])]
    return dict(zip(dict.fromkeys([target, *cells]), drawn, strict=False))
