import os
import platform
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass
from importlib.metadata import version

from ...drivers import API_VERSION
from ...drivers.devices.ant import missing_support
from ...drivers.devices.board import load_brainflow
from ...drivers.devices.lsl.library import import_pylsl
from ...drivers.plugins.installed import find_drivers
from ..errors import EXPECTED_ERRORS
from ..files import data_folder
from ..screens.launch import NoWindowError, open_window
from .output import JsonFlag, reporting


@dataclass(frozen=True)
class Finding:
    name: str
    ok: bool
    detail: str


def doctor(as_json: JsonFlag = False) -> None:
    """Report what this computer has: Python, OpenGL, the display's rate, native libraries and plugins."""
    with reporting(as_json) as report:
        findings = list(_findings())
        report.facts["findings"] = list(map(asdict, findings))
        report.lines += [f"{'ok' if f.ok else 'PROBLEM':<8} {f.name:<13} {f.detail}" for f in findings]


def _findings() -> Iterator[Finding]:
    yield Finding("Mindspell", True, f"{version('mindspell')}, driver API {API_VERSION}")
    yield Finding("Python", True, f"{platform.python_version()} on {platform.platform()}")
    checks: dict[str, Callable[[], Iterable[Finding]]] = {
        "OpenGL": _display,
        "BrainFlow": _brainflow,
        "ANT eego": _eego,
        "LSL": _lsl,
        "Plugins": _plugins,
        "Data folder": _data_folder,
    }
    for name, check in checks.items():
        try:
            yield from check()
        except EXPECTED_ERRORS as error:
            yield Finding(name, False, str(error))
        except (Exception, SystemExit) as error:  # Whatever is wrong, telling it is this command's job.
            yield Finding(name, False, f"{type(error).__name__}: {error}")


def _brainflow() -> Iterator[Finding]:
    """Importing it proves nothing: its library loads at the first call."""
    yield Finding("BrainFlow", True, str(load_brainflow().BoardShim.get_version()))


def _eego() -> Iterator[Finding]:
    lacking = missing_support()
    yield Finding("ANT eego", not lacking, lacking or "this system can run ANT's library")


def _lsl() -> Iterator[Finding]:
    yield Finding("LSL", True, "liblsl {}.{}".format(*divmod(import_pylsl().library_version(), 100)))


def _plugins() -> Iterator[Finding]:
    drivers = find_drivers()
    yield Finding("Plugins", True, ", ".join(drivers.working))
    yield from (Finding("Plugins", False, f"{name}: {reason}") for name, reason in drivers.broken.items())


def _data_folder() -> Iterator[Finding]:
    folder = data_folder()
    nearest = next(place for place in (folder, *folder.parents) if os.path.lexists(place))
    usable = nearest.is_dir() and os.access(nearest, os.W_OK)
    yield Finding("Data folder", usable, f"{folder}{'' if usable else ' cannot be written'}")


def _display() -> list[Finding]:
    try:
        # Some systems wait for the display only on a full screen, which is how the game is played.
        with open_window(fullscreen=True) as window:
            window.pacer.measure(window.clear)
            synced = window.pacer.synced
            rate = f"{1 / window.pacer.frame_s:.1f} Hz, measured"
            unsynced = "unknown: drawing does not wait for the display, so the game paces itself at 60 Hz"
            return [
                Finding("OpenGL", True, window.graphics),
                Finding("Display rate", synced, rate if synced else unsynced),
            ]
    except NoWindowError as error:
        return [
            Finding("OpenGL", False, str(error)),
            Finding("Display rate", False, "unknown without a window"),
        ]
