"""Plays the game's sounds, or nothing where there is no working audio device."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from io import BytesIO

from pyglet import media
from pyglet.media.codecs import AudioData, AudioFormat

from .....assets.speech import Speech
from ..drawing.art import ASSETS
from .voice import Voice

_MUSIC_UNDER_SPEECH = 0.35
# The sceneries that have another's music.
_SHARED_MUSIC = dict.fromkeys(("orchard", "village", "beach", "downs"), "sea")
_SHARED_MUSIC |= {"market": "harbour", "headland": "gardens"}


def music_for(scenery: str) -> str:
    """The name of a scenery's music."""
    place = scenery.removesuffix("-lit")
    return f"music-{_SHARED_MUSIC.get(place, place)}"


class Music(media.StreamingSource):
    """A piece that is decoded as it plays, and has no end. pyglet itself reads no Ogg on every system."""

    def __init__(self, name: str) -> None:
        import soundfile

        self._file = soundfile.SoundFile(BytesIO((ASSETS / "sounds" / f"{name}.ogg").read_bytes()))
        self.audio_format = AudioFormat(self._file.channels, 16, self._file.samplerate)  # type: ignore[assignment]

    def get_audio_data(self, num_bytes: int, compensation_time: float = 0.0) -> AudioData:
        if self._file.tell() >= self._file.frames:
            self._file.seek(0)
        frames = max(int(num_bytes) // (2 * self._file.channels), 1)
        data = self._file.read(frames, dtype="int16").tobytes()
        return AudioData(data, len(data))


@cache
def _source(name: str) -> media.Source:
    return media.load(str(ASSETS / "sounds" / f"{name}.wav"), streaming=False)


class Speaker:
    """Sounds that play once, the voice, and one piece of music, which goes on from where it was stopped."""

    def __init__(self) -> None:
        self.on = True
        self.music_on = True
        self.looping: str | None = None
        self._loops: dict[str, media.Player] = {}
        device = media.get_audio_driver()  # type: ignore[no-untyped-call]
        self.works = device is not None and type(device).__name__ != "SilentDriver"
        self._players: list[media.Player] = []
        self.voice = Voice(self._speak)

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        """Within this, any error marks the audio device as not working."""
        try:
            yield
        except Exception:  # A device can be unplugged, and each system then fails in its own way.
            self.works = False

    def play(self, name: str) -> None:
        if self.on and self.works:
            with self._noting_failure():
                self._release([player for player in self._players if not player.playing])
                self._players.append(_source(name).play())

    def _speak(self, speech: Speech) -> Callable[[], None] | None:
        if self.works:
            with self._noting_failure():
                player = media.load("speech.wav", BytesIO(speech.wav), streaming=False).play()
                self._set_music_volume(_MUSIC_UNDER_SPEECH)
                return partial(self._stop_speaking, player)
        return None

    def _stop_speaking(self, player: media.Player) -> None:
        with self._noting_failure():
            player.pause()
            player.delete()
            self._set_music_volume(1)

    def _set_music_volume(self, volume: float) -> None:
        for player in self._loops.values():
            player.volume = volume

    def loop(self, name: str | None) -> None:
        """Have this music playing, or none."""
        name = name if self.on and self.music_on else None
        before = self.looping
        self.looping = name
        if name == before or not self.works:
            return
        with self._noting_failure():
            if before:
                self._loops[before].pause()
            if name:
                self._looper(name).play()

    def _looper(self, name: str) -> media.Player:
        if name not in self._loops:
            player = self._loops[name] = media.Player()
            player.queue(Music(name))
        return self._loops[name]

    def hush(self) -> None:
        self.loop(None)
        self.voice.hush()
        with self._noting_failure():
            self._release(self._players[:])

    def _release(self, players: list[media.Player]) -> None:
        for player in players:
            self._players.remove(player)
            player.pause()
            player.delete()
