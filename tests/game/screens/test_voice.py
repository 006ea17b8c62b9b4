"""Spoken instructions: a child who cannot read is told what to do, and hears nothing while cells flash."""

import shutil
import sys
from io import BytesIO

import pytest
import soundfile
from mindspell.assets import speech, system_voice
from mindspell.assets.language import catalog
from mindspell.assets.recordings import RECORDINGS
from mindspell.assets.scripts.voice import phrases
from mindspell.game.records.database.store import Store
from mindspell.game.records.players.preferences import Preferences
from mindspell.game.session.timeline.scenes import Playing, RunOver
from profiles import CALIBRATION, LDA, TITLE, games, stage
from support import require

HEADSET = {"channels": "Cz,Pz", "rate": 64, "noise": 0.3}


class Listener:
    """Stands for the audio device, on the virtual clock. `heard` are the texts that were not cut short."""

    def __init__(self, offscreen, monkeypatch):
        from mindspell.game.screens.toolkit.system import voice

        self.heard, self.is_sounding = [], False
        self._offscreen, self._texts = offscreen, {}
        speech.speech_of.cache_clear()
        monkeypatch.setattr(voice, "speech_of", self._noting)
        offscreen.window.speaker.voice.play = self._play

    def _noting(self, text, language):
        self._texts[made := speech.speech_of(text, language)] = text.strip()
        return made

    def _play(self, made):
        ends_s = self._offscreen.clock() + made.seconds
        self.is_sounding = True

        def stop():
            self.is_sounding = False
            self.heard += [self._texts[made]] * (self._offscreen.clock() >= ends_s)

        return stop

    def frame(self):
        self._offscreen.frame(0.1)

    def hear_out(self):
        self.frame()
        while self._offscreen.window.speaker.voice.is_speaking:
            self.frame()


@pytest.fixture
def listener(offscreen, monkeypatch):
    return Listener(offscreen, monkeypatch)


def play_to_the_result(offscreen, listener):
    """As someone who listens, and then presses Enter. Returns how often cells flashed during speech."""
    overlaps = 0
    while not isinstance(scene := offscreen.scene, RunOver):
        timeline = offscreen.screen.timeline
        is_playing = isinstance(scene, Playing) and scene.phase != "choose"
        listener.frame() if is_playing else listener.hear_out()
        overlaps += listener.is_sounding and getattr(offscreen.scene, "phase", "") == "flashing"
        if is_playing and scene.phase == "flashing":
            offscreen.hurry_until(lambda scene: getattr(scene, "phase", "") != "flashing")
        elif not is_playing:
            timeline.proceed()
            offscreen.frame()
    listener.hear_out()
    return overlaps


@pytest.mark.parametrize("offscreen", [(320, 180)], indirect=True)
@pytest.mark.slow
def test_a_child_hears_what_to_do_each_target_and_each_result_but_nothing_during_flashes(
    offscreen, home, write, listener
):
    offscreen.start(home, "Child", write("a.toml", games("word-spells", more="reads = false\n")), **HEADSET)
    offscreen.click("understood", "no")
    listener.hear_out()
    offscreen.key("ENTER")
    assert play_to_the_result(offscreen, listener) == 0
    heard = listener.heard
    assert heard[0].startswith("Press Enter") and heard[1].startswith("Pick one who is asleep")
    sleeper = heard[2].removeprefix("Watch ").partition(".")[0]
    assert heard[2].endswith("count each time it lights up.") and heard[3] == f"You have woken {sleeper}."
    assert sum(text.startswith("Watch the ") for text in heard) == 4
    assert sum(text.startswith("Watch it, and count") for text in heard) == len(offscreen.scene.marks)
    assert sum("Pick the picture" in text for text in heard) == 1
    sentence, stars = heard[-1].split(" You have earned ")
    assert sentence in offscreen.texts
    assert stars == {1: "one star.", 2: "two stars.", 3: "three stars."}[offscreen.scene.reward.stars]


def test_buttons_say_their_names_and_the_voice_can_be_switched_off(offscreen, home, listener):
    offscreen.start(home, "Child", "child", **HEADSET)
    offscreen.click("understood", "no", "not-now")
    listener.hear_out()
    offscreen.key("RIGHT")
    listener.hear_out()
    assert listener.heard[-1] == "Map"
    offscreen.click("settings", "voice", "back")
    listener.heard.clear()
    listener.hear_out()
    assert listener.heard == []


def test_a_study_is_not_spoken(offscreen, home, write, listener):
    offscreen.start(home, "A", write("a.toml", f"{TITLE}study = true\n{LDA}{CALIBRATION}"), **HEADSET)
    offscreen.click("understood", "no", "play")
    offscreen.until("Briefing")
    listener.hear_out()
    assert listener.heard == []


def test_the_slow_flashes_of_a_briefing_wait_for_the_voice(offscreen, home, write, listener):
    profile = write("a.toml", TITLE + LDA + CALIBRATION + stage("training", ["DO"], 4))
    offscreen.start(home, "A", profile, **HEADSET)
    offscreen.click("understood", "no", "play")
    offscreen.until("Briefing")
    listener.frame()
    offscreen.wait(0.4)
    before = offscreen.picture().tobytes()
    for _ in range(8):
        offscreen.wait(0.3)
        assert listener.is_sounding and offscreen.picture().tobytes() == before


def speaking_german(offscreen, home):
    store = Store(home)
    Preferences(store, store.player_named("Kind")).change(language="de")
    offscreen.start(home, "Kind", "child", **HEADSET)
    offscreen.click("understood", "no", "not-now")


def test_german_is_spoken_by_the_systems_voice(offscreen, home, listener):
    require(shutil.which("espeak-ng"), "espeak-ng is not installed")
    speaking_german(offscreen, home)
    listener.hear_out()
    assert listener.heard == [catalog("de").gettext("Press Enter, or click the bright button, to play.")]


def test_without_a_voice_the_text_stands_alone_and_the_settings_say_so(
    offscreen, home, listener, monkeypatch
):
    monkeypatch.setenv("PATH", "")
    speaking_german(offscreen, home)
    listener.hear_out()
    offscreen.click("settings")
    lacking = catalog("de").gettext("On, but this computer has no voice for {language}")
    assert listener.heard == [] and lacking.format(language="Deutsch") in offscreen.texts


def test_without_the_systems_voice_english_says_what_is_recorded(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert speech.speech_of("Zebras juggle. That fits.", "en") == speech.speech_of("That fits.", "en")


@pytest.mark.parametrize(("system", "program"), [("darwin", "say"), ("win32", "powershell")])
def test_macos_and_windows_are_asked_for_a_voice_of_the_language(system, program, tmp_path, monkeypatch):
    """The program is a stand-in, which has a German voice only, and writes what it was given as the sound."""
    require(sys.platform == "linux", "the stand-in is a shell script")
    (tmp_path / program).write_text(
        '#!/bin/sh\nif [ "$2" = "?" ]; then\n'
        'echo "Eddy (German (Germany)) de_DE    # Hallo"; echo "Anna      de_DE    # Hallo"\n'
        'elif [ "$2" = Anna ]; then /bin/cp "$4" "$6"\n'
        'elif [ "$1 $VOICE_LANGUAGE" = "-NoProfile de" ]; then /bin/cp "$VOICE_TEXT" "$VOICE_SOUND"\n'
        "else exit 1; fi\n"
    )
    (tmp_path / program).chmod(0o755)
    monkeypatch.setattr(system_voice.shutil, "which", lambda name: str(tmp_path / name))
    monkeypatch.setattr(system_voice, "sys", type("sys", (), {"platform": system}))
    assert system_voice.render("Grüß dich; $(x)", "de").decode() == "Grüß dich; $(x)"
    with pytest.raises(system_voice.NoVoiceError):
        system_voice.render("Hola", "es")


@pytest.mark.parametrize(
    ("language", "installed", "chosen"),
    [
        ("en", "Albert en_US, Bad News en_US, Daniel en_GB, Samantha en_US", "Samantha"),
        ("en", "Albert en_US, Bulles en_US, Samantha (Anglais (É.-U.)) en_US", "Samantha (Anglais (É.-U.))"),
        ("en", "Albert en_US, Eddy (English (UK)) en_GB, Karen en_AU", "Karen"),
        ("es", "Eddy (Spanish (Spain)) es_ES, Mónica (Spanish (Spain)) es_ES", "Mónica (Spanish (Spain))"),
    ],
)
def test_macos_speaks_with_a_natural_voice_and_no_novelty(language, installed, chosen, monkeypatch):
    listed = "".join(f"{voice}    # Hello!\n" for voice in installed.split(", "))
    monkeypatch.setattr(system_voice, "_run", lambda command, variables: listed.encode())
    assert system_voice._mac_voice.__wrapped__(language) == chosen


def test_speech_plays_and_stops_on_the_audio_device(offscreen):
    from mindspell.game.screens.toolkit.system.sound import Speaker

    made = speech.speech_of("You have hatched the duck.", "en")
    assert 1 < made.seconds < 4 and soundfile.read(BytesIO(made.wav))[0].std() > 0.03
    speaker = Speaker()
    speaker.works = True
    speaker.loop("music-meadow")
    stop = speaker.voice.play(made)
    assert speaker._loops["music-meadow"].volume < 1
    stop()
    assert speaker.works and speaker._loops["music-meadow"].volume == 1
    speaker.hush()


@pytest.mark.slow
def test_every_spoken_message_has_its_recording():
    """If this fails, run `python -m assets.scripts.voice`."""
    assert phrases().keys() == {path.name for path in RECORDINGS.glob("*.ogg")}
