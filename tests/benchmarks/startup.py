"""How long `mindspell` takes from its start until its first screen is up, under Xvfb."""

import os
import statistics
import sys
import tempfile
import time

from ..x11 import BUTTON, Desktop, virtual_display

TARGET_S = 2

if __name__ == "__main__":
    times_s = []
    with virtual_display() as display, tempfile.TemporaryDirectory() as os.environ["MINDSPELL_HOME"]:
        desktop = Desktop(display, os.environ["MINDSPELL_HOME"])
        for _ in range(7):
            with desktop.running():
                began_s = time.perf_counter()
                desktop.until(lambda: desktop.find(BUTTON, top=0.8), "the first screen")
                times_s.append(time.perf_counter() - began_s)
            time.sleep(0.5)
    print(f"Median {statistics.median(times_s):.2f} s, slowest {max(times_s):.2f} s")
    sys.exit(int(max(times_s) > TARGET_S))
