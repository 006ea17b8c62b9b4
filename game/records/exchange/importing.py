"""Takes a player's export into this computer's data, adding what that lacks and deleting nothing."""

import json
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path, PurePosixPath

from ....assets.language import _
from ...errors import EXPECTED_ERRORS
from ...files import OnProgress, new_file, newer_error, profiles_folder, storage_errors, sync
from ...profiles.editing import file_stem
from ...profiles.loading import parse_profile
from ...profiles.lookup import built_in
from ..database.rows import merge, rows_of
from ..database.store import Player, Store
from ..players.roster import ASSIGNED, Roster
from ..sessions.reading import EEG_PARTS, REMOVED, removal_of
from ..sessions.rebuilding import rebuild
from .archives import open_archive
from .bundle import BUNDLE_FORMAT, MANIFEST, Manifest, OwnProfile, own_profile_file, profile_changed
from .version_1_bundle import PLAYERS_TABLE, find_own_profile, manifest_of

# File systems keep times only this finely.
_SAME_TIME_S = 2


@dataclass
class Imported:
    """The `player` as they are here, who may be new, and the counts of what was added."""

    player: Player
    is_new: bool
    sessions: int
    notes: int
    remarks: list[str] = field(default_factory=list)


def import_player(store: Store, file: Path, progress: OnProgress) -> Imported:
    """Import an export of any version. It is checked and unpacked before anything here is touched."""
    remarks: list[str] = []
    with ExitStack() as stack:
        refusal = _("{file} is not a player's export, or it is damaged.")
        with open_archive(file, [MANIFEST, PLAYERS_TABLE], refusal) as archive:
            if archive.has(MANIFEST):
                if json.loads(text := archive.read(MANIFEST))["format"] > BUNDLE_FORMAT:
                    raise newer_error(file)
                manifest = Manifest.model_validate_json(text)
            else:
                manifest = manifest_of(archive)
            player_id = manifest.player.id
            home = store.folder / "players" / player_id
            own = [path for path in archive.members if path.parts[0] == player_id and len(path.parts) == 3]
            wanted = [path for path in own if _is_wanted(path, home, manifest)]
            draft = stack.enter_context(_draft_beside(home))
            archive.unpack(wanted, draft, progress)
        before = next((player for player in store.players() if player.id == player_id), None)
        notes_before = len(Roster(store).notes(before)) if before else 0
        if manifest.format == 1:
            _complete(manifest, store, before, draft / player_id, remarks)
        with store.connection() as db, ExitStack() as undo:
            db.execute("BEGIN IMMEDIATE")
            added = merge(db, manifest.player)
            _move_in(wanted, draft, home, manifest, undo)
            db.commit()
            undo.pop_all()
    _take_profile(store, manifest, before, remarks)
    store.keep_copy()
    player = Roster(store).find_id(player_id)
    if not before and player.name != manifest.player.name:
        message = _("Somebody else here is called {name}, so this player is {new_name}.")
        remarks.append(message.format(name=manifest.player.name, new_name=player.name))
    return Imported(
        player, not before, len(added), max(len(Roster(store).notes(player)) - notes_before, 0), remarks
    )


def _is_wanted(path: PurePosixPath, home: Path, manifest: Manifest) -> bool:
    """Whether a file is a later decoder or baseline, or is lacking here and was not removed on purpose."""
    _player, folder, name = path.parts
    here = home / folder / name
    if (saved := manifest.saved.get(f"{folder}/{name}")) is not None:
        return not here.exists() or saved > here.stat().st_mtime + _SAME_TIME_S
    if name == REMOVED:
        return not here.parent.exists()
    removal = removal_of(here.parent)
    is_removed = removal and (removal.what == "session" or (removal.what == "eeg" and name in EEG_PARTS))
    return not (here.exists() or is_removed)


@contextmanager
def _draft_beside(home: Path) -> Iterator[Path]:
    draft = home.with_name(f".draft-{secrets.token_hex(4)}")
    try:
        with storage_errors(draft):
            draft.mkdir(parents=True)
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _complete(
    manifest: Manifest, store: Store, before: Player | None, unpacked: Path, remarks: list[str]
) -> None:
    """Give a manifest of version 1 the sessions that are new here, and its own profile."""
    known = rows_of(store, before.id).sessions if before else []
    ids = {session.id for session in known}
    folders = [facts.parent for facts in unpacked.glob("*/session.json") if facts.parent.name not in ids]
    manifest.player.sessions = rebuild(folders, known, remarks)
    find_own_profile(manifest, folders)


def _move_in(
    paths: list[PurePosixPath], draft: Path, home: Path, manifest: Manifest, undo: ExitStack
) -> None:
    """Move unpacked files into the player's folder. `undo` puts everything back as it was."""
    for path in paths:
        here = home.parent / path
        for folder in (home, here.parent):
            if not folder.exists():
                folder.mkdir()
                undo.callback(folder.rmdir)
        if here.exists():
            replaced = here.replace(draft / secrets.token_hex(8))
            undo.callback(replaced.replace, here)
        if saved := manifest.saved.get("/".join(path.parts[1:])):
            os.utime(draft / path, (saved, saved))
        (draft / path).replace(here)
        undo.callback(here.unlink)
    folders = {home / path.parts[1] for path in paths}
    for folder in folders:
        removal = removal_of(folder)
        if removal and removal.what == "left-out" and (folder / EEG_PARTS[0]).exists():
            (folder / REMOVED).unlink()
    for folder in (*folders, home, home.parent):
        sync(folder)


def _take_profile(store: Store, manifest: Manifest, before: Player | None, remarks: list[str]) -> None:
    """Give the player the export's profile, unless theirs here was assigned or edited later."""
    player = Roster(store).find_id(manifest.player.id)
    if before and before.profile:
        changed_here = profile_changed(before.profile, store.preferences(before.id))
        if manifest.changed <= changed_here + 1e-3:
            return
    reference = manifest.player.profile
    if manifest.own_profile:
        try:
            reference = _place_profile(store, player, manifest.own_profile, manifest.changed)
        except EXPECTED_ERRORS as error:
            remarks.append(_("The player's profile is left out. {cause}").format(cause=error))
    if reference:
        Roster(store).assign(player, reference)
        store.set_preferences(player.id, **{ASSIGNED: manifest.changed})


def _place_profile(store: Store, player: Player, profile: OwnProfile, changed: float) -> str:
    """Put a profile among the therapist's own, and return its name.

    It replaces a file only if this player alone has that. The text that is replaced stays beside it.
    """
    stem = file_stem(profile.name)
    others = {own_profile_file(other.profile) for other in store.players() if other.id != player.id}
    own = own_profile_file(player.profile)
    for name in chain([stem], (f"{stem}-{number}" for number in count(2))):
        path = profiles_folder() / f"{name}.toml"
        if path.is_file() and path.read_bytes() == profile.text.encode():
            return name
        if name not in built_in("profile") and (not path.exists() or (path == own and path not in others)):
            break
    parse_profile(profile.text, path)
    with new_file(path, replace=True) as draft:
        draft.write_bytes(profile.text.encode())
        if changed:
            os.utime(draft, (changed, changed))
        if path.exists():
            shutil.copyfile(path, path.with_suffix(".before-import"))
    return name
