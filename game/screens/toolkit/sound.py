"""Plays the game's sounds, or nothing where there is no working audio device."""

from functools import cache

from pyglet import media

from .art import ASSETS


@cache
def _source(name: str) -> media.Source:
    return media.load(str(ASSETS / "sounds" / f"{name}.wav"), streaming=False)


class Speaker:
    def __init__(self) -> None:
        self.on = True
        device = media.get_audio_driver()  # type: ignore[no-untyped-call]
        self.works = device is not None and type(device).__name__ != "SilentDriver"
        self._players: list[media.Player] = []

    def play(self, name: str) -> None:
        if self.on and self.works:
            try:
                self._release([player for player in self._players if not player.playing])
                self._players.append(_source(name).play())
            except Exception:  # A device can be unplugged, and each system then fails in its own way.
                self.works = False

    def hush(self) -> None:
        try:
            self._release(self._players[:])
        except Exception:
            self.works = False

    def _release(self, players: list[media.Player]) -> None:
        for player in players:
            self._players.remove(player)
            player.pause()
            player.delete()
