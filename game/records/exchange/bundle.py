"""One player's export: a zip file with all that is kept about them, which another computer can import."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from pydantic import BaseModel

from ...errors import EXPECTED_ERRORS
from ...files import OnProgress, files_under, new_file
from ...profiles.editing import Draft
from ...profiles.lookup import built_in, find_profile
from ..database.rows import PlayerRows, rows_of
from ..database.store import Player, Store
from ..players.roster import ASSIGNED
from ..sessions.reading import EEG_PARTS, REMOVED, Removal, SessionFiles
from .archives import add_files
from .tables import export_csv

BUNDLE_FORMAT = 2
MANIFEST = "mindspell-player.json"
# The player's decoders and baselines, of which the later file stands.
LEARNED = ("decoders", "baselines")


class OwnProfile(BaseModel):
    """A therapist's own profile, as one file that stands alone."""

    name: str
    text: str


class Manifest(BaseModel):
    """The player's rows, their profile if it is not built in, and when that was last `changed`.

    `saved` is when each decoder and baseline was written, by its path in the player's folder.
    """

    format: int = BUNDLE_FORMAT
    player: PlayerRows
    own_profile: OwnProfile | None = None
    changed: float = 0
    saved: dict[str, float] = {}


def own_profile_file(reference: str | None) -> Path | None:
    """The file of a profile that is a therapist's own, if that can be found."""
    with suppress(*EXPECTED_ERRORS):
        if reference and (path := find_profile(reference)[0]) not in built_in("profile").values():
            return path if path.is_file() else None
    return None


def profile_changed(reference: str | None, preferences: dict[str, float]) -> float:
    """When a player's profile was last assigned or edited."""
    file = own_profile_file(reference)
    return max(preferences.get(ASSIGNED, 0), file.stat().st_mtime if file else 0)


def export_player(
    store: Store, player: Player, file: Path, progress: OnProgress, *, eeg: bool = True, notes: bool = True
) -> list[str]:
    """Write a player's tables, folder and rows. Returns what had to be left out, in sentences."""
    folder = store.player_folder(player)
    sessions = [session for session in reversed(store.sessions(player)) if session.outcome]
    running = {session.folder for session in store.sessions(player) if not session.outcome}
    paths = [path for path in files_under(folder) if path.parent not in running]
    manifest = _manifest(store, player, notes)
    manifest.saved = {
        path.relative_to(folder).as_posix(): path.stat().st_mtime
        for path in paths
        if path.parent.name in LEARNED
    }
    # The report over time quotes the notes.
    paths = [path for path in paths if notes or path != folder / "report.html"]
    left_out = [path for path in paths if path.name in EEG_PARTS and not eeg]
    with (
        new_file(file) as draft,
        ZipFile(draft, "w", ZIP_DEFLATED, strict_timestamps=False) as archive,
        TemporaryDirectory() as scratch,
    ):
        archive.writestr(MANIFEST, manifest.model_dump_json())
        tables = Path(scratch, "tables")
        done = export_csv(store, sessions, [player], tables, lambda share: progress(share / 2), notes=notes)
        add_files(archive, tables.parent, sorted(tables.iterdir()), lambda share: None)
        kept = sorted(set(paths) - set(left_out))
        add_files(archive, folder.parent, kept, lambda share: progress((1 + share) / 2))
        for session in {path.parent for path in left_out if not (path.parent / REMOVED).exists()}:
            with suppress(*EXPECTED_ERRORS):
                removal = Removal(what="left-out", seconds=SessionFiles(session).seconds)
                archive.writestr(f"{player.id}/{session.name}/{REMOVED}", removal.model_dump_json())
    return done.remarks


def _manifest(store: Store, player: Player, notes: bool) -> Manifest:
    rows = rows_of(store, player.id)
    rows.sessions = [session for session in rows.sessions if session.outcome]
    rows.notes = rows.notes if notes else []
    manifest = Manifest(player=rows, changed=profile_changed(rows.profile, rows.preferences))
    if file := own_profile_file(rows.profile):
        reference = rows.profile or ""
        # A path means nothing on another computer.
        rows.profile = None
        with suppress(*EXPECTED_ERRORS):
            manifest.own_profile = OwnProfile(name=file.stem, text=Draft(reference).text)
    return manifest
