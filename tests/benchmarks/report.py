"""`mindspell report`, from start to exit, on a simulated session of 30 minutes with 32 channels."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from mindspell.game.session.timeline.headless import run_headless

from ..profiles import TITLE, stage
from ..support import MINDSPELL, new_session

TARGET_S = 20
WORD, LEVEL = ["BEAUTIFUL"], '"speller-6x6"'
PROFILE = TITLE + stage("calibration", WORD, 8, LEVEL) + stage("training", WORD, 12, LEVEL, "runs = 20")

if __name__ == "__main__":
    times_s = []
    for rate_hz in (512, 2048):
        with tempfile.TemporaryDirectory() as os.environ["MINDSPELL_HOME"]:
            home = Path(os.environ["MINDSPELL_HOME"])
            (home / "long.toml").write_text(PROFILE)
            session = new_session(home, home / "long.toml", channels="biosemi32", rate=rate_hz)
            run_headless(session, lambda playing=session: playing.clock() > 1800 and playing.stop())
            began_s = time.perf_counter()
            subprocess.run([*MINDSPELL, "report", "--out", home / "a.html"], check=True, capture_output=True)
            times_s.append(time.perf_counter() - began_s)
            print(f"{rate_hz} Hz: {times_s[-1]:.1f} s, {(home / 'a.html').stat().st_size / 2**20:.1f} MB")
    sys.exit(int(max(times_s) > TARGET_S))
