"""A turn as it is planned, and as it came out."""

from dataclasses import dataclass
from typing import Literal

from ....decoding.decoders import Decoder
from ....decoding.settings import DecoderSettings
from ...acquisition.pipeline import P300Measure, Response
from ...rules.flashing.board import BoardSide
from ...rules.flashing.evidence import Reading
from ...rules.flashing.run import Choices
from ...rules.schema.stage import Stage
from .rules import BestCell

# The board rests after a cue, so that the cue's response is over before the first flash.
AFTER_CUE_S = 0.5


@dataclass(frozen=True, kw_only=True)
class TurnPlan:
    """How each turn of a run is flashed, read and judged. Calibration has no decoder: it gathers epochs.

    Epochs begin `lag_s` after their flash. The `frozen` decoder only scores, for the record. The
    `p300_measure` charges any ring, and rates the run, in epochs that the `late_settings` cut. A turn that
    `asks_count` may be followed by the counting question. An `aside` is no turn of a run.
    """

    stage: Stage
    repetitions: int
    settings: DecoderSettings
    rule: BestCell
    decoder: Decoder | None = None
    frozen: Decoder | None = None
    late_settings: DecoderSettings | None = None
    p300_measure: P300Measure | None = None
    in_spot: bool = False
    lag_s: float = 0
    wants_extended_epochs: bool = False
    asks_count: bool = False
    guardian: str | None = None
    aside: Literal["pick", "lesson"] | None = None

    @property
    def reading(self) -> Reading:
        """How the decoder's evidence is read."""
        return Reading(self.settings.needs_calibration, self.rule.abstain, self.stage.stop_when_sure)

    def turn_s(self, flashes_a_repetition: int) -> float:
        """About how long a turn of one try takes, if it uses all its repetitions."""
        level = self.stage.level
        flashing_s = self.repetitions * flashes_a_repetition * (level.flash_ms + level.gap_ms) / 1000
        return level.cue_s + AFTER_CUE_S + flashing_s + level.result_s


@dataclass(frozen=True, kw_only=True)
class TurnOutcome:
    """A turn that was played through.

    It `is_lapse` if the target clearly was not attended, and `is_void` if blinks followed the target.
    It `is_early` if its ring filled in half of its repetitions. A target on a board stood on a `side`.
    """

    responses: list[Response]
    succeeded: bool
    is_lapse: bool
    is_void: bool
    is_early: bool = False
    choices: Choices = ()
    seconds: float = 0
    side: BoardSide | None = None


def valid_responses(turns: list[TurnOutcome]) -> list[Response]:
    """The responses of the turns that are not void."""
    return [response for turn in turns if not turn.is_void for response in turn.responses]
