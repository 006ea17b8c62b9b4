"""Lays out what the installer installs: payload.py WINDOWS_PYTHON PACKAGES FOLDER."""

import compileall
import shutil
import sys
from pathlib import Path
from py_compile import PycInvalidationMode

from notices import notices
from PIL import Image

LIST = "Mindspell files.txt"
_ICON_SIZES = (16, 24, 32, 48, 64, 128, 256)
# Windows 10 answers for the api-ms libraries itself, and its file dialogs need no Tk.
_UNUSED_OF_PYTHON = (
    *("api-ms-*.dll", "tcl*.dll", "tk*.dll", "DLLs/_tkinter.pyd", "DLLs/*test*.pyd", "DLLs/xx*.pyd"),
    *(f"Lib/{name}" for name in ("ensurepip", "idlelib", "site-packages", "test", "tkinter", "turtledemo")),
)
# Arcade's `lib` is FFmpeg, which WAV files do not need. `direct_url.json` names the build's folder.
_UNUSED_OF_PACKAGES = (
    *("bin", ".lock", "*.pth", "*.dist-info/direct_url.json", "*.dist-info/uv_*.json"),
    *("brainflow/lib/*32.dll", "brainflow/lib/*x86.dll"),
    *("arcade/lib", "arcade/examples", "arcade/resources/assets"),
    *("**/tests", "**/*.so", "**/*.dylib", "**/*.lib", "**/*.a", "**/*.pdb"),
)


def lay_out(python: Path, packages: Path, folder: Path) -> None:
    runtime = folder / "runtime"
    runtime.mkdir(parents=True)
    _remove(packages, _UNUSED_OF_PACKAGES)
    text = notices(python, packages)
    (folder / "Mindspell third-party notices.txt").write_text(text, encoding="utf-8-sig", newline="\r\n")
    with Image.open(packages / "mindspell/assets/emblems/icon.webp") as icon:
        icon.resize((256, 256)).save(folder / "Mindspell.ico", sizes=[(size, size) for size in _ICON_SIZES])
    command = '@"%~dp0runtime\\python.exe" -m mindspell.game.cli %*\n'
    (folder / "mindspell.cmd").write_text(command, encoding="ascii", newline="\r\n")
    _copy_python(python, runtime)
    packages.rename(runtime / "Lib/site-packages")
    _compile(runtime)
    _list_files(folder)


def _copy_python(python: Path, runtime: Path) -> None:
    """Beside python.exe every package finds the libraries, and with them the Visual C++ runtime."""
    for file in (*python.glob("python*.exe"), *python.glob("*.dll"), *python.glob("Library/bin/*.dll")):
        shutil.copyfile(file, runtime / file.name)
    for name in ("DLLs", "Lib"):
        shutil.copytree(python / name, runtime / name, ignore=shutil.ignore_patterns("__pycache__", "*.pdb"))
    _remove(runtime, _UNUSED_OF_PYTHON)
    # With this file, Python and its child processes ignore the computer's other Pythons and their variables.
    search_path = runtime / f"python{sys.version_info.major}{sys.version_info.minor}._pth"
    search_path.write_text("DLLs\nLib\nLib\\site-packages\n", encoding="ascii")


def _remove(folder: Path, patterns: tuple[str, ...]) -> None:
    for path in [path for pattern in patterns for path in folder.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def _compile(runtime: Path) -> None:
    """Python takes these files whatever their dates, and so writes none that an uninstall would miss."""
    mode = PycInvalidationMode.UNCHECKED_HASH
    compileall.compile_dir(runtime, quiet=1, workers=0, stripdir=str(runtime), invalidation_mode=mode)


def _list_files(folder: Path) -> None:
    """Each file, and each folder after what it holds. An upgrade and an uninstall remove just these."""
    paths = sorted(folder.rglob("*"), reverse=True)
    lines = ["\\".join(path.relative_to(folder).parts) + ("\\" if path.is_dir() else "") for path in paths]
    (folder / LIST).write_text("".join(f"{line}\n" for line in lines), encoding="utf-16", newline="\r\n")


if __name__ == "__main__":
    lay_out(*map(Path, sys.argv[1:]))
