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
        self._second = deque(maxlen=60)
        self._extreme = None
        self._was_red = False

    def add(self, picture):
        red, green, blue = (_LINEAR[np.asarray(band)] for band in picture.split())
        luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
        # A colour that rests on the threshold must not flash by its rounding alone.
        least_share = 0.8 - 0.01 * self._was_red
        is_red = (red >= least_share * (red + green + blue)) & (red > 0.06)
        if self._extreme is None:
            self._extreme, self._rising, self._was_red = luminance, luminance < 0.1, is_red
            self._counts = np.zeros((2, *luminance.shape), np.int8)
        back = np.where(self._rising, self._extreme - luminance, luminance - self._extreme)
        turned = back >= 0.1
        self._extreme = np.where(turned | (back < 0), luminance, self._extreme)
        self._rising ^= turned
        if len(self._second) == 60:
            self._counts -= self._second[0]
        self._second.append(np.array([turned, is_red != self._was_red]))
        self._counts += self._second[-1]
        self._was_red = is_red
        self.most_flashes = max(self.most_flashes, self._counts.max() / 2)
        if (too_often := (self._counts > 6).any(axis=0)).any():
            field = round(FIELD_CM / SCREEN_CM * picture.width)
            share = uniform_filter(too_often.astype("f4"), field, mode="constant").max()
            self.worst_cm2 = max(self.worst_cm2, float(share) * FIELD_CM**2)
