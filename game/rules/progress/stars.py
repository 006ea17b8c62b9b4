"""Stars for a run: one for attending, and two more by how its amplitude compares with the baseline."""

from dataclasses import dataclass

from ....decoding.contrast import Contrast
from ....decoding.measures.amplitude import Component
from ....decoding.thresholds import SECOND_STAR_Z, STAR_NOISE_Z

# The amplitude ratios that earn the second star, and the third.
STAR_MARKS = (0.75, 1.2)
# Under this amplitude ratio, a run is taken to lack the response.
_PRESENT_RATIO = 0.5
# The weight of the newest run in the baseline's moving average, and the most that it counts as differing.
# So a real gain stays above the baseline for about a week.
_NEWEST_WEIGHT = 0.1
_LARGEST_STEP = 0.2


@dataclass(frozen=True)
class Reward:
    """A run's stars, and the amplitude of this `component` as a share of the player's baseline.

    There is no component until the game knows the baseline. A player who `only_looked` was read, but
    showed no P300.
    """

    stars: int
    amplitude_ratio: float
    component: Component | None = None
    only_looked: bool = False


def reward_for(
    attended: bool, amplitude: Contrast | None, baseline: float | None, component: Component
) -> Reward:
    """The reward for a run whose response had this amplitude, in the same unit as the baseline."""
    if not (amplitude and baseline):
        return Reward(int(attended), 0)
    ratio = round(max(amplitude.difference / baseline, 0), 2)
    if not attended:
        return Reward(0, ratio, component)
    noise = STAR_NOISE_Z * amplitude.error
    if amplitude.difference + noise < STAR_MARKS[0] * baseline or amplitude.z < SECOND_STAR_Z:
        return Reward(1, ratio, component)
    is_above = ratio >= STAR_MARKS[1] and amplitude.difference - baseline >= noise
    return Reward(3 if is_above else 2, ratio, component)


def next_baseline(baseline: float, amplitude: Contrast, reward: Reward, before: Reward | None) -> float:
    """The baseline after a run. It moves only if this run and the one before it both had the response.

    So neither idling nor staring lowers it, even where noise makes a single such run look real.
    """
    if not all(run and run.stars and run.amplitude_ratio >= _PRESENT_RATIO for run in (reward, before)):
        return baseline
    step = min(max(amplitude.difference / baseline - 1, -_LARGEST_STEP), _LARGEST_STEP)
    return baseline * (1 + _NEWEST_WEIGHT * step)
