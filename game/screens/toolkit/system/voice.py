"""Says instructions aloud, one at a time, or stays silent where there is no voice."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from .....assets.language import ENGLISH, language
from .....assets.speech import Speech, speech_of
from .....assets.system_voice import NoVoiceError

# A voice that takes longer than this to begin is not waited for.
_PATIENCE_S = 3
# Starts a sound, and returns what stops it, or None if it cannot be heard.
Play = Callable[[Speech], Callable[[], None] | None]


@dataclass
class _Utterance:
    """What is being made into sound, or once it has a `stop`, is being heard. It is over at `until_s`."""

    speech: Future[Speech]
    is_label: bool
    until_s: float | None = None
    stop: Callable[[], None] | None = None


class Voice:
    """The game's voice, which makes speech on another thread. The languages in `lacking` have none."""

    def __init__(self, play: Play) -> None:
        self.on = False
        self.lacking: set[str] = set()
        self.play = play
        self._heard: set[str] = set()
        self._utterance: _Utterance | None = None
        self._worker = ThreadPoolExecutor(1, thread_name_prefix="voice")

    @property
    def is_speaking(self) -> bool:
        return self._utterance is not None

    def say(self, text: str, is_label: bool = False) -> None:
        """Say this in place of whatever is being said."""
        self.hush()
        if self.on and text and language() not in self.lacking:
            speech = self._worker.submit(speech_of, text, language())
            speech.add_done_callback(partial(self._note_failure, language()))
            self._utterance = _Utterance(speech, is_label)

    def name(self, label: str) -> None:
        """Say a button's label, unless that would cut an instruction short."""
        if not self._utterance or self._utterance.is_label:
            self.say(label, is_label=True)

    def unheard(self, text: str) -> str:
        """The text the first time, and nothing from then until `forget`."""
        is_new = text not in self._heard
        self._heard.add(text)
        return text if is_new else ""

    def forget(self) -> None:
        self._heard.clear()

    def hush(self) -> None:
        utterance, self._utterance = self._utterance, None
        if utterance:
            utterance.speech.cancel()
            if utterance.stop:
                utterance.stop()

    def update(self, now_s: float) -> None:
        if not (utterance := self._utterance):
            return
        if utterance.until_s is None:
            utterance.until_s = now_s + _PATIENCE_S
        if utterance.speech.done() and not utterance.stop:
            self._start(utterance, now_s)
        elif now_s >= utterance.until_s:
            self.hush()

    def _start(self, utterance: _Utterance, now_s: float) -> None:
        """Any failure of a voice leaves the text alone on the screen."""
        speech = None if utterance.speech.exception() else utterance.speech.result()
        utterance.stop = self.play(speech) if speech else None
        if speech and utterance.stop:
            # The audio device plays a little behind.
            utterance.until_s = now_s + speech.seconds + 0.25
        else:
            self.hush()

    def _note_failure(self, code: str, speech: Future[Speech]) -> None:
        # English has its recordings, whatever the system lacks.
        if code != ENGLISH and not speech.cancelled() and isinstance(speech.exception(), NoVoiceError):
            self.lacking.add(code)
