"""What a decoder learns from while it is in use. Play and replay go by the same rule."""

from ....decoding.decoders import TrainedDecoder
from ....decoding.thresholds import LEARNING_Z
from ...acquisition.pipeline import Response
from ...acquisition.responses import flash_contrast, shows_blinks
from ..turns.plan import TurnOutcome, valid_responses


class LearningRule:
    """The rule of a decoder that `adapts`: it finds its own lag, and learns from attended turns."""

    adapts = True

    def flashes_to_learn(self, decoder: TrainedDecoder, turns: list[TurnOutcome]) -> list[Response]:
        """The responses of these turns that join the decoder's flashes.

        A decoder that does not read the player yet takes them all. Any other takes none, unless a turn
        succeeded and the targets stood out without blinks. It then leaves out lapses and void turns.
        """
        responses = [response for turn in turns for response in turn.responses]
        if not decoder.reads_player:
            return responses
        contrast = flash_contrast(valid_responses(turns))
        stood_out = contrast and contrast.z >= LEARNING_Z and any(turn.succeeded for turn in turns)
        if not stood_out or shows_blinks(responses):
            return []
        return valid_responses([turn for turn in turns if not turn.is_lapse])


class AsCalibrated(LearningRule):
    """A study's rule: the lag is 0, every flash of calibration is kept, and play teaches nothing."""

    adapts = False

    def flashes_to_learn(self, decoder: TrainedDecoder, turns: list[TurnOutcome]) -> list[Response]:
        return []
