"""Clock alignment on a virtual clock: 30 minutes with 40 ms bursts, 200 ppm drift and 1% loss.

The target is for those alone. The other rows also hold up each burst for a random time.
"""

import sys
from itertools import product

import numpy as np

from ..driver_kit import alignment_errors_ms

TARGET_MS = 2

if __name__ == "__main__":
    print("| Rate | Mean delay of a burst | 99th percentile | Largest |\n|---|---|---|---|")
    worst_ms = 0
    for rate_hz, jitter_ms in product((128, 250, 2048), (0, 10, 20)):
        runs = [
            alignment_errors_ms(1800, rate_hz, seed, 2**32, jitter_ms, burst_ms=40, drift_ppm=ppm, loss=0.01)
            for seed, ppm in enumerate((200, -200))
        ]
        percentile_ms = max(np.percentile(errors_ms, 99) for errors_ms in runs)
        worst_ms = worst_ms if jitter_ms else max(worst_ms, percentile_ms)
        print(f"| {rate_hz} Hz | {jitter_ms} ms | {percentile_ms:.2f} ms | {max(map(np.max, runs)):.2f} ms |")
    sys.exit(int(worst_ms > TARGET_MS))
