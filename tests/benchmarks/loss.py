"""Radios that lose 3% of their packets for ten minutes, on a virtual clock. The target is for counters."""

import sys

import numpy as np
from mindspell.drivers.counters import PacketCounter

from ..driver_kit import lossy_link

SECONDS, LOSS, TARGET_MS = 600, 0.03, 2
RADIOS = {
    "Cyton": (250, 1, (1, 1, 256), lambda sample: sample % 256),
    "Daisy": (125, 1, (2, 1, 256), lambda sample: 2 * sample % 256),
    "Ganglion": (200, 2, (1, 2, 100), lambda sample: sample // 2 % 100),
    "Muse": (256, 12, (1, 12, 2**16), lambda sample: sample // 12 % 2**16),
    "a counter that is learned": (256, 4, (), lambda sample: sample // 4 % 256),
    "no counter, packets of 10": (250, 10, None, None),
    "no counter, single samples": (250, 1, None, None),
}

if __name__ == "__main__":
    print("| Radio | 99th percentile | Breaks | Disconnections | Told |\n|---|---|---|---|---|")
    met = True
    for name, (rate_hz, packet, counter, counts) in RADIOS.items():
        counter = None if counter is None else PacketCounter(*counter)
        link, outages, warnings, errors_ms = lossy_link(SECONDS, rate_hz, packet, LOSS, 100, counter, counts)
        error_ms = np.percentile(errors_ms, 99)
        met &= not outages and (error_ms <= TARGET_MS or not counter)
        print(
            f"| {name} | {error_ms:.1f} ms | {link.breaks} | {len(outages)} | {bool(warnings)} |", flush=True
        )
    sys.exit(int(not met))
