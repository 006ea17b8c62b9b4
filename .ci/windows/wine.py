"""A Windows computer of its own under Wine, whose user has an accented name."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

USER = "José Müller"
_PATIENCE_S = 240
_LOOPBACK_LSL = Path(__file__).parents[2] / "tests/lsl_api.cfg"
_OVERRIDES = (
    "mscoree,mshtml=",  # No offer to download Mono or Gecko.
    "winemenubuilder.exe,winedbg.exe=",  # No entries in this computer's menus, and no debugger that waits.
    "wbemprox,xinput1_4,xinput9_1_0=",  # In Wine 8 the first crashes Python, and the others stop pyglet.
    "ucrtbase=n,b",  # Microsoft's C runtime, where a program brings it.
)


class Windows:
    """Runs programs in one Wine prefix, on an X display."""

    def __init__(self, prefix: Path, display: str) -> None:
        self.drive = prefix / "drive_c"
        self.home = self.drive / "users" / USER
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(prefix.parent),
            "USER": USER,
            "LANG": "C.UTF-8",
            "DISPLAY": display,
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": ";".join(_OVERRIDES),
            "LSLAPICFG": f"Z:{_LOOPBACK_LSL.resolve(strict=True)}",
            "OPENBLAS_NUM_THREADS": "1",
        }

    def path(self, path: Path) -> str:
        """A file's name within Windows."""
        return "C:\\" + "\\".join(path.relative_to(self.drive).parts)

    def run(self, *command: str | Path, status: int = 0) -> str:
        """A program's output. It gets pipes, as under Wine 8 Python does not start with files."""
        done = subprocess.run(
            ["wine", *command], env=self.environment, input=b"", capture_output=True, timeout=_PATIENCE_S
        )
        printed = (done.stdout + done.stderr).decode(errors="replace")
        assert done.returncode == status, f"{command} ended with {done.returncode}, not {status}:\n{printed}"
        return done.stdout.decode(errors="replace")

    def start(self, *command: str | Path) -> subprocess.Popen[bytes]:
        """Start a program with nowhere to print, as the desktop does."""
        nowhere = subprocess.DEVNULL
        return subprocess.Popen(
            ["wine", *command], env=self.environment, stdin=nowhere, stdout=nowhere, stderr=nowhere
        )


@contextmanager
def new_windows(folder: Path, display: str) -> Iterator[Windows]:
    """Everything that still runs in it is ended afterwards."""
    windows = Windows(folder / "wine", display)
    (folder / "wine").mkdir()
    subprocess.run(["wineserver", "--persistent"], env=windows.environment, check=True)
    try:
        assert windows.start("winecfg", "-v", "win10").wait(_PATIENCE_S) == 0, "Wine does not start."
        # Wine links Documents and the like to a folder outside.
        for link in [path for path in windows.home.rglob("*") if path.is_symlink()]:
            link.unlink()
            link.mkdir()
        _supply_random_bytes(windows, folder)
        yield windows
    finally:
        subprocess.run(["wineserver", "--kill"], env=windows.environment, check=False)
        subprocess.run(["wineserver", "--wait"], env=windows.environment, check=False, timeout=_PATIENCE_S)


def _supply_random_bytes(windows: Windows, folder: Path) -> None:
    """Modules written in Rust use a library that Wine 8 lacks. This one passes their call on to Wine."""
    library = windows.drive / "windows/system32/bcryptprimitives.dll"
    if not library.exists():
        exports = folder / "exports.def"
        exports.write_text(f"LIBRARY {library.name}\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
        subprocess.run(["ld", "-m", "i386pep", "--shared", "-e", "0", exports, "-o", library], check=True)
