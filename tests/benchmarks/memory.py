"""The process's memory through 70 minutes of the campaign, with every frame drawn, on a virtual clock."""

import ctypes
import resource
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from mindspell.game.screens.garbage import short_collections
from mindspell.game.simulation.demo import Demo

from ..offscreen import FRAME_S, open_offscreen
from ..support import new_session

MINUTES, WARM_AFTER, MOST_GROWTH_MB = 70, 10, 25


def resident_mb():
    """Without what has been freed. glibc keeps some 30 MB of that at one minute, and not at the next."""
    ctypes.CDLL("libc.so.6").malloc_trim(0)
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


if __name__ == "__main__":
    sizes_mb = []
    with tempfile.TemporaryDirectory() as home, short_collections(), open_offscreen((1280, 720)) as offscreen:
        config = new_session(Path(home), "campaign", attention=0.7).config
        endless = replace(
            config.loaded,
            profile=config.loaded.profile.model_copy(update={"daily_minutes": None, "pace_days": None}),
        )
        session = Demo(replace(config, loaded=endless), 1, offscreen.clock, FRAME_S)
        offscreen.play(session)
        for _ in range(MINUTES):
            for frame in range(3600):
                offscreen.frame()
                if frame % 6 == 0:
                    session.worker.catch_up()
            assert not session.outcome, session.outcome
            sizes_mb.append(resident_mb())
    print(f"{len(session.runs)} runs. MB after every tenth minute:", *map(round, sizes_mb[9::10]))
    growth_mb = np.median(sizes_mb[-10:]) - np.median(sizes_mb[WARM_AFTER - 5 : WARM_AFTER + 5])
    print(f"Growth over the hour after minute {WARM_AFTER}: {growth_mb:+.0f} MB")
    sys.exit(int(growth_mb > MOST_GROWTH_MB))
