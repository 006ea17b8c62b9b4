"""Has the system's own voice read a text into a WAV file, which the game can then start and stop at will."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

_WITHIN_S = 20
# It takes the text from a file and the rest from the environment, so that nothing is read as code.
_POWERSHELL = (
    "$ErrorActionPreference = 'Stop'; Add-Type -AssemblyName System.Speech; "
    "$reader = New-Object System.Speech.Synthesis.SpeechSynthesizer; "
    "$voices = @($reader.GetInstalledVoices() | Where-Object { $_.Enabled -and "
    "$_.VoiceInfo.Culture.TwoLetterISOLanguageName -eq $env:VOICE_LANGUAGE }); "
    "if ($voices.Count -eq 0) { exit 1 }; $reader.SelectVoice($voices[0].VoiceInfo.Name); "
    "$reader.SetOutputToWaveFile($env:VOICE_SOUND); "
    "$reader.Speak([IO.File]::ReadAllText($env:VOICE_TEXT)); $reader.Dispose()"
)
_MAC_AMERICAN = (
    "Alex",
    "Allison",
    "Ava",
    "Evan",
    "Joelle",
    "Nathan",
    "Noelle",
    "Samantha",
    "Susan",
    "Tom",
    "Zoe",
)
# These come in most languages, and sound like a machine.
_MAC_SYNTHETIC = ("Eddy", "Flo", "Grandma", "Grandpa", "Jacques", "Reed", "Rocko", "Sandy", "Shelley")


class NoVoiceError(Exception):
    """The system cannot speak this language."""


def render(text: str, language: str) -> bytes:
    language = language.partition("_")[0]
    with TemporaryDirectory() as folder:
        script = Path(folder, "text.txt")
        sound = Path(folder, "speech.wav")
        script.write_text(text, encoding="utf-8")
        variables = {"VOICE_LANGUAGE": language, "VOICE_TEXT": str(script), "VOICE_SOUND": str(sound)}
        _run(_command(language, str(script), str(sound)), variables)
        if not sound.is_file():
            raise NoVoiceError(language)
        return sound.read_bytes()


def _command(language: str, script: str, sound: str) -> list[str]:
    system: str = sys.platform
    if system == "win32":
        return ["powershell", "-NoProfile", "-NonInteractive", "-Command", _POWERSHELL]
    if system == "darwin":
        return ["say", "-v", _mac_voice(language), "-f", script, "-o", sound, "--data-format=LEI16@22050"]
    return ["espeak-ng", "-v", language, "-s", "150", "-b", "1", "-f", script, "-w", sound]


@cache
def _mac_voice(language: str) -> str:
    """The most natural of the installed voices for a language. `say` lists them by the alphabet."""
    listed = _run(["say", "-v", "?"], {}).decode(errors="replace")
    line = rf"^(.+?)\s+({re.escape(language)}[_-]\w+)\s+#"
    voices: list[tuple[str, str]] = re.findall(line, listed, re.MULTILINE)
    if not voices:
        raise NoVoiceError(language)
    return min(voices, key=lambda voice: _mac_rank(*voice))[0]


def _mac_rank(listed_name: str, locale: str) -> int:
    """0 for the best voices. Any name may be followed by a language or a quality in brackets."""
    name = listed_name.partition("(")[0].strip()
    if name in _MAC_SYNTHETIC:
        return 2
    if name in _MAC_AMERICAN:
        return 0
    # The novelties, such as Albert and Bells, are all American, and some have translated names.
    return 3 if locale.replace("-", "_") == "en_US" else 1


def _run(command: list[str], variables: dict[str, str]) -> bytes:
    if not (program := shutil.which(command[0])):
        raise NoVoiceError(command[0])
    try:
        return subprocess.run(
            [program, *command[1:]],
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_WITHIN_S,
            check=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ).stdout
    except (OSError, subprocess.SubprocessError) as error:
        raise NoVoiceError(command[0]) from error
