"""The folder of the plugins that were added from wheels.

It lies apart from the program, so that an upgrade keeps it, and from the data, so that no backup brings code.
"""

import os
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

# Each plugin has a folder named NAME@VERSION@TOKEN, which counts only while this file is in it.
IN_USE = "mindspell-plugin.txt"
FOLDERS = "*@*@" + "[0-9a-f]" * 8


@dataclass(frozen=True)
class AddedPlugin:
    """A wheel that was unpacked into a folder of its own."""

    name: str
    version: str
    folder: Path


def plugins_folder() -> Path:
    chosen = os.environ.get("MINDSPELL_PLUGINS")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("mindspell-plugins", False)


def added_plugins() -> list[AddedPlugin]:
    folders = sorted(marker.parent for marker in plugins_folder().glob(f"{FOLDERS}/{IN_USE}"))
    return [AddedPlugin(folder.name.split("@")[0], folder.name.split("@")[1], folder) for folder in folders]
