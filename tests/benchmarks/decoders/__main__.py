"""Every figure on decoders: `python -m tests.benchmarks.decoders [PART]…`, by default all parts."""

import os
import sys

# Before numpy loads, so that timings are those of one core.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from ...support import RECORDINGS
from . import accuracy, attention, confidence, simulated, speed

PARTS = {
    "accuracy": accuracy.table,
    "choice": accuracy.leave_one_person_out,
    "field": attention.field,
    "staring": attention.staring,
    "latency": attention.latency,
    "looking": attention.looking_late,
    "errors": attention.errors,
    "known": attention.known_targets,
    "turns": attention.turns,
    "late": attention.lateness,
    "learning": attention.learning,
    "sure": confidence.stopping,
    "idle": confidence.abstaining,
    "forecast": confidence.forecasts,
    "returning": confidence.returning,
    "calibrations": simulated.calibrations,
    "speed": speed.table,
}

if __name__ == "__main__":
    if not RECORDINGS.is_dir():
        sys.exit(f"There are no recordings in {RECORDINGS}.")
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"There is no part {unknown.pop()}. Choose from: {', '.join(PARTS)}.")
    missed = []
    for part in sys.argv[1:] or PARTS:
        print(f"\n## {part}\n", flush=True)
        if PARTS[part]() is False:
            missed.append(part)
    sys.exit(f"A target was missed in: {', '.join(missed)}." if missed else 0)
