"""Signed 24-bit integers, as amplifiers send them."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray


def decode_int24(data: bytes | bytearray, order: Literal["big", "little"]) -> NDArray[np.int32]:
    triples = np.frombuffer(data, np.uint8).reshape(-1, 3)
    words = np.zeros((len(triples), 4), np.uint8)
    words[:, 1:] = triples if order == "little" else triples[:, ::-1]
    return np.asarray(words.view("<i4")[:, 0] >> 8, np.int32)
