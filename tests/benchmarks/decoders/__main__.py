"""Every figure on decoders: `python -m tests.benchmarks.decoders [PART]…`, by default all parts."""

# First, as it keeps numpy to one core.
from ..courses import run_parts

# isort: split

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
    run_parts(PARTS)
