"""Measures drawn frames against the limits on flashing of WCAG 2.3.1, knowing nothing of the game."""

from collections import deque

import numpy as np
from scipy.ndimage import uniform_filter

# A 27-inch screen at 60 cm. 0.006 sr is then 21.6 cm², and a 10° field is 10.5 cm wide.
SCREEN_CM, MOST_CM2, FIELD_CM = 59.8, 21.6, 10.5
_LEVELS = np.arange(256) / 255
_LINEAR = np.where(_LEVELS <= 0.04045, _LEVELS / 12.92, ((_LEVELS + 0.055) / 1.055) ** 2.4).astype("f4")


class FlashMeter:
    """Takes 60 frames a second. `worst_cm2` is the most of a field that flashed over 3 times in one.

    `most_flashes` is the most that any pixel flashed in a second.
    """

    def __init__(self):
        self.worst_cm2 = 0.0
        self.most_flashes = 0.0
        self._second = deque()
        self._pixels = None

    def add(self, picture):
        """A pixel that keeps its colour cannot flash, so only the others are looked at."""
        pixels = np.frombuffer(picture.tobytes("raw", "RGBX"), np.uint32)
        is_first = self._pixels is None
        changed = np.arange(len(pixels)) if is_first else np.flatnonzero(pixels != self._pixels)
        self._pixels = pixels
        red, green, blue, _padding = _LINEAR[pixels[changed].view(np.uint8).reshape(-1, 4).T]
        luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
        was_red = False if is_first else self._was_red[changed]
        # A colour that rests on the threshold must not flash by its rounding alone.
        is_red = (red >= (0.8 - 0.01 * was_red) * (red + green + blue)) & (red > 0.06)
        if is_first:
            self._extreme, self._rising, self._was_red = luminance, luminance < 0.1, is_red
            self._counts = np.zeros((2, len(pixels)), np.int8)
            return
        extreme = self._extreme[changed]
        back = np.where(self._rising[changed], extreme - luminance, luminance - extreme)
        turned = back >= 0.1
        self._extreme[changed] = np.where(turned | (back < 0), luminance, extreme)
        self._rising[changed] ^= turned
        self._was_red[changed] = is_red
        self._count(changed[turned], changed[is_red != was_red], picture.size)

    def _count(self, turned, reddened, size):
        if len(self._second) == 60:
            for counts, places in zip(self._counts, self._second.popleft(), strict=True):
                counts[places] -= 1
        self._second.append((turned, reddened))
        self._counts[0, turned] += 1
        self._counts[1, reddened] += 1
        most = max(self._counts[0, turned].max(initial=0), self._counts[1, reddened].max(initial=0))
        self.most_flashes = max(self.most_flashes, most / 2)
        if most > 6:
            too_often = (self._counts > 6).any(axis=0).reshape(size[::-1])
            field = round(FIELD_CM / SCREEN_CM * size[0])
            share = uniform_filter(too_often.astype("f4"), field, mode="constant").max()
            self.worst_cm2 = max(self.worst_cm2, float(share) * FIELD_CM**2)
