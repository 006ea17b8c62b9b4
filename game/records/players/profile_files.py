"""Converts between a version of a prescription and a profile's file on this computer."""

from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from ....assets.language import _
from ....drivers.textfile import read_text
from ...errors import EXPECTED_ERRORS, GameError
from ...files import new_file, profiles_folder
from ...profiles.editing import Draft, file_stem
from ...profiles.loading import load_profile, parse_profile
from ...profiles.lookup import built_in, find_profile
from ..database.entries import Prescription


def is_built_in(reference: str) -> bool:
    """Whether this names a profile that comes with the game, or an arm of one."""
    with suppress(*EXPECTED_ERRORS):
        return find_profile(reference)[0] in built_in("profile").values()
    return False


def own_file(reference: str | None) -> Path | None:
    """The file of a therapist's own profile, or None for one that is built in or missing."""
    with suppress(*EXPECTED_ERRORS):
        if reference and not is_built_in(reference) and (path := find_profile(reference)[0]).is_file():
            return path
    return None


def version_of(reference: str) -> Prescription:
    """A profile as a version to store. A therapist's own text includes any files that it refers to."""
    loaded = load_profile(reference)
    profile = loaded.profile
    file = own_file(reference)
    return Prescription(
        name=loaded.study if file else loaded.reference,
        text=Draft(str(file)).text if file else None,
        arm=loaded.arm if file else None,
        title=profile.title,
        daily_minutes=profile.daily_minutes,
    )


def holds(reference: str, version: Prescription) -> bool:
    """Whether the profile under this reference has the same content as the version."""
    file = own_file(reference)
    if not (file and version.text):
        return not file and (reference, None) == version.content
    is_same_text = version.text == read_text(file, limit_mb=1) or version.text == Draft(str(file)).text
    return is_same_text and find_profile(reference)[1] == version.arm


def place(version: Prescription, replaceable: Path | None) -> str:
    """Put a version among the therapist's own profiles, and return the reference that loads it.

    It takes the place of no file but `replaceable`, and otherwise gets a number after its name.
    """
    if version.text is None:
        if not is_built_in(version.name):
            raise GameError(_("The profile {name!r} is not on this computer.").format(name=version.name))
        return version.name
    stem = file_stem(version.name)
    for name in chain([stem], (f"{stem}-{number}" for number in count(2))):
        path = profiles_folder() / f"{name}.toml"
        if path.is_file() and path.read_bytes() == version.text.encode():
            break
        if name not in built_in("profile") and (path == replaceable or not path.exists()):
            parse_profile(version.text, path)
            with new_file(path, replace=True) as draft:
                draft.write_bytes(version.text.encode())
            break
    return f"{name}-{version.arm}" if version.arm else name
