"""What a player is told when the game cannot read them."""

from dataclasses import dataclass

from .respondent import Respondent
from .timeline.scenes import Advice
from .timeline.timeline import Steps, Timeline


@dataclass(frozen=True)
class Adviser:
    """Gives that advice. With a real headset, it then `shows_signal`."""

    timeline: Timeline
    respondent: Respondent
    shows_signal: bool

    def advise(self, plays_on: bool) -> Steps[None]:
        """Say what may help, and whether the game `plays_on` or calibrates again."""
        yield from self.respondent.read(Advice(plays_on))
        if self.shows_signal:
            yield from self.timeline.check_signal()
