"""The rules that judge a turn. A rule makes one judge for each turn, which reads its flashes as they come."""

from dataclasses import dataclass, replace
from typing import ClassVar

from ....decoding.decoders import Decoder, TrainedDecoder
from ....decoding.thresholds import STRICT_TURN_Z, TURN_Z
from ....decoding.validation import Calibration
from ...acquisition.pipeline import Response
from ...acquisition.responses import shows_blinks
from ...rules.flashing.attending import TargetTest
from ...rules.flashing.board import UNDO
from ...rules.flashing.charge import Charge, Charger
from ...rules.flashing.evidence import Reading, Tally
from ...rules.flashing.forecast import Forecast, forecast, forecast_for_known_target
from ...rules.flashing.ring import FEWEST_REPETITIONS
from ...rules.games.game import Turn
from ...rules.schema.stage import Stage


class Judge:
    """One turn's responses, tallied in order as they become ready. The best cell is chosen.

    `choices` has one entry for each repetition so far. With a trained decoder and a target there is a `test`,
    which measures how far the target stands out. Only a turn with a ring has a `charge`.
    """

    charge: Charge | None = None

    def __init__(self, turn: Turn, decoder: Decoder | None, reading: Reading, threshold_z: float) -> None:
        self.tally = Tally(turn.moves, reading)
        self.test: TargetTest | None = None
        if turn.target and isinstance(decoder, TrainedDecoder):
            self.test = TargetTest(turn.target, decoder.calibration.expected_d_prime, threshold_z)
        self.is_void = False
        self._target = turn.target
        self.responses: list[Response] = []
        self.choices: list[str | None] = []
        self._flashes_a_repetition = turn.flashes_a_repetition
        self._tallied = 0

    def catch_up(self) -> bool:
        """Tally the responses that are ready, and return whether that is all of them."""
        while self._tallied < len(self.responses) and (response := self.responses[self._tallied]).done:
            self.tally.add(response.event.cells, response.evidence)
            self._weigh(response)
            self._tallied += 1
            if self._tallied % self._flashes_a_repetition == 0:
                self.choices.append(self.choice())
        return self._tallied == len(self.responses)

    def _weigh(self, response: Response) -> None:
        if self.test:
            self.test.add(response.event.cells, response.value, response.precision)

    def awaits_target(self, now_s: float) -> bool:
        """Whether the epoch of a target's flash is over, and has not been tallied."""
        return any(
            self._target in response.event.cells and now_s > response.ends_s
            for response in self.responses[self._tallied :]
        )

    def choice(self) -> str | None:
        """The cell that would be chosen now, if any."""
        return self.tally.choice()

    def is_sure(self) -> bool:
        """Whether the flashing can stop early."""
        return self.tally.is_sure() and self.choice() is not None

    @property
    def is_taken_back(self) -> bool:
        """Whether the player has attended the cell that takes their pick back."""
        return False

    def end_try(self) -> None:
        """Do what takes too long for a frame that flashes."""

    def wants_another_try(self) -> bool:
        """Whether more flashes could decide the turn."""
        return False


class TargetJudge(Judge):
    """A judge that chooses the target if it passes its test. Blinks that follow the target void the turn."""

    def choice(self) -> str | None:
        best = self.tally.choice()
        if self.is_void:
            return None
        return self.test.choice(best) if self.test else best

    def end_try(self) -> None:
        self.is_void = shows_blinks(self.responses)

    def wants_another_try(self) -> bool:
        return bool(
            self.test and not self.test.is_settled_by(self.choice()) and self.test.deserves_another_try
        )


class RingJudge(Judge):
    """A judge that chooses the target once its ring is full. Blinks that follow the target void the turn.

    The cell that takes a pick back has a charge of its own, which luck seldom fills.
    """

    charge: Charge
    _target: str

    def __init__(self, turn: Turn, reading: Reading, charger: Charger, ring_factor: float) -> None:
        super().__init__(turn, None, reading, TURN_Z)
        assert turn.target
        self._charger = charger
        self._undo = Charge(charger.ring.in_doubt(), charger.others)
        self.charge = charger.begin(turn.target, ring_factor)

    def _weigh(self, response: Response) -> None:
        if UNDO in response.event.cells:
            self._undo.add(*response.late, is_target=True)
        else:
            self.charge.add(*response.late, is_target=self._target in response.event.cells)

    @property
    def is_taken_back(self) -> bool:
        return self._undo.is_full and not self.charge.is_full

    def choice(self) -> str | None:
        return self._target if self.charge.is_full and not self.is_void else None

    def is_sure(self) -> bool:
        is_decided = self.charge.is_full or self.is_taken_back
        return is_decided and len(self.responses) >= FEWEST_REPETITIONS * self._flashes_a_repetition

    def end_try(self) -> None:
        """Also test the late responses, by which a lapse is told."""
        charger = self._charger
        self.is_void = shows_blinks(self.responses)
        charger.end(self._target, self.charge, self.is_void)
        self.test = TargetTest(self._target, charger.ring.d_prime, TURN_Z)
        if charger.others.are_enough:
            deviations = charger.others.deviations([response.late for response in self.responses])
            for response, deviation in zip(self.responses, deviations, strict=True):
                self.test.add(response.event.cells, *deviation)


@dataclass(frozen=True)
class BestCell:
    """The published spellers' rule: the cell with the most evidence is chosen.

    With `abstain`, no cell is chosen unless one stands out. With `rivals_grow`, size feedback also lets
    other cells than the target grow past the middle size.
    """

    tests_target: ClassVar[bool] = False

    abstain: bool = True
    rivals_grow: bool = False
    tries: int = 1

    def for_run(self, stage: Stage, reads_player: bool) -> "BestCell":
        """The rule for one run with a trained decoder, which may not be known to read the player."""
        return self

    def untrained(self) -> "BestCell":
        """The rule for a run without a trained decoder, and so without probabilities."""
        return BestCell(abstain=False, rivals_grow=self.rivals_grow)

    def judge(self, turn: Turn, decoder: Decoder | None, reading: Reading, has_drifted: bool) -> Judge:
        """The judge of one turn."""
        return Judge(turn, decoder, reading, TURN_Z)

    def forecast(self, calibration: Calibration, stage: Stage, less_d_prime: float = 0) -> Forecast:
        """The share of a stage's turns that would succeed, if targets stood out by so much less."""
        return forecast(calibration, stage.level.groups, stage.repetitions, self.abstain, less_d_prime)


@dataclass(frozen=True)
class TargetAgainstIdling(BestCell):
    """The drills' rule: a known target is tested against attending nothing, over up to so many `tries`.

    The test is `strict` while the decoder is not known to read the player, and after the player has drifted.
    """

    tests_target: ClassVar[bool] = True

    strict: bool = False

    def for_run(self, stage: Stage, reads_player: bool) -> BestCell:
        if not stage.level.has_right_answers:
            return BestCell()
        # Another try would tell the player how the first one went.
        return replace(self, tries=self.tries if stage.shows_every_result else 1, strict=not reads_player)

    def judge(self, turn: Turn, decoder: Decoder | None, reading: Reading, has_drifted: bool) -> Judge:
        return TargetJudge(turn, decoder, reading, STRICT_TURN_Z if self.strict or has_drifted else TURN_Z)

    def forecast(self, calibration: Calibration, stage: Stage, less_d_prime: float = 0) -> Forecast:
        if not stage.level.has_right_answers:
            return super().forecast(calibration, stage, less_d_prime)
        groups = stage.level.groups
        return forecast_for_known_target(calibration, groups, stage.repetitions, self.tries, less_d_prime)


@dataclass(frozen=True, kw_only=True)
class FillTheRing(BestCell):
    """The games' rule: the move fires when its ring is full. Each run has a `charger` of its own."""

    tests_target: ClassVar[bool] = True

    charger: Charger
    ring_factor: float = 1

    def judge(self, turn: Turn, decoder: Decoder | None, reading: Reading, has_drifted: bool) -> Judge:
        return RingJudge(turn, reading, self.charger, self.ring_factor)
