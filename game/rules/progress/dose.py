"""How long a player has played, against the daily dose and the interval between rests.

Rests and the day's end come between runs where they can, between selections where a run is long, and only
as a last resort within a selection.
"""

from math import inf

from ..schema.profile import Profile

# How long after it is due a rest may come: at the end of a selection, and within one.
_REST_AFTER_SELECTION_S = 100
_REST_WITHIN_SELECTION_S = 110
# How far past the day's limit a selection may begin, and may go on.
_LAST_START_S = 120
_LAST_FLASH_S = 200
# A session that begins with its dose all but reached has this long to get through its opening.
_LEAST_OPENING_S = 120


class Dose:
    """The seconds of play: in the day's earlier sessions, in this one, and since the last rest."""

    def __init__(self, profile: Profile, earlier_s: float = 0) -> None:
        self.earlier_s = earlier_s
        self.session_s = 0.0
        self.since_rest_s = 0.0
        self._longest_s = 0.0
        self._daily_s = 60 * (profile.daily_minutes or inf)
        self._interval_s = 60 * (profile.break_every_minutes or inf)

    def add(self, seconds: float) -> None:
        """Count time at a flashing board."""
        self.session_s += seconds
        self.since_rest_s += seconds

    def add_task(self, seconds: float) -> None:
        """Count time at a task before or after training, which tires but is no part of the dose."""
        self.since_rest_s += seconds

    def rested(self) -> None:
        """Note that the player has rested."""
        self._longest_s = self.longest_stretch_s
        self.since_rest_s = 0

    @property
    def longest_stretch_s(self) -> float:
        """The longest time in this session without a rest."""
        return max(self._longest_s, self.since_rest_s)

    @property
    def rest_is_due(self) -> bool:
        """Whether the interval between rests has passed."""
        return self.since_rest_s >= self._interval_s

    def needs_rest_before(self, seconds: float) -> bool:
        """Whether a rest is due, and would come too late after this much more play."""
        return self.rest_is_due and self.since_rest_s + seconds > self._interval_s + _REST_AFTER_SELECTION_S

    @property
    def needs_rest_at_once(self) -> bool:
        """Whether a rest is so overdue that it must interrupt a selection."""
        return self.since_rest_s >= self._interval_s + _REST_WITHIN_SELECTION_S

    @property
    def is_reached(self) -> bool:
        """Whether the player has played the daily dose."""
        return self.earlier_s + self.session_s >= self._daily_s

    @property
    def left_s(self) -> float:
        """The seconds that are left of the daily dose."""
        return max(self._daily_s - self.earlier_s - self.session_s, 0)

    @property
    def allows_opening(self) -> bool:
        """Whether another run of calibration or evaluation may begin."""
        return not self.is_reached or self.session_s < _LEAST_OPENING_S

    @property
    def allows_selection(self) -> bool:
        """Whether another selection may begin. It may until shortly after the dose is reached."""
        return self._past_limit_s < _LAST_START_S

    @property
    def allows_flash(self) -> bool:
        """Whether a selection that is under way may go on flashing."""
        return self._past_limit_s < _LAST_FLASH_S

    @property
    def _past_limit_s(self) -> float:
        """The seconds played past the dose, or in this whole session if it began past the dose."""
        return self.session_s - max(self._daily_s - self.earlier_s, 0)
