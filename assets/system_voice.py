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
    """A voice with a plain name if there is one, as those with their language in brackets are novelties."""
    listed = _run(["say", "-v", "?"], {}).decode(errors="replace")
    names: list[str] = re.findall(rf"^(.+?)\s+{re.escape(language)}[_-]\w+\s+#", listed, re.MULTILINE)
    if not names:
        raise NoVoiceError(language)
    return min(names, key=lambda name: "(" in name)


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
