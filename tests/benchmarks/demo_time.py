"""The headless Noble study from process start to exit: `python -m tests.benchmarks.demo_time`."""

import json
import os
import subprocess
import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

from ..support import MINDSPELL

TARGET_S = 20


def seconds(seed):
    command = [*MINDSPELL, "demo", "--headless", "--json", "--profile", "noble-2023-ilc", "--seed", str(seed)]
    with TemporaryDirectory() as home:
        began = time.perf_counter()
        printed = subprocess.check_output(command, env=os.environ | {"MINDSPELL_HOME": home})
        took = time.perf_counter() - began
    assert json.loads(printed)["outcome"] == "completed"
    return took


def main():
    times = [seconds(seed) for seed in range(1, 6)]
    print(f"median {median(times):.1f} s, slowest {max(times):.1f} s, target {TARGET_S} s")
    return 0 if max(times) < TARGET_S else "The target was missed."


if __name__ == "__main__":
    sys.exit(main())
