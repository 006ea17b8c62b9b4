"""One player's export: a zip file with all that is kept about them, which another computer can import."""

from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZipFile

from ....assets.language import _
from ...errors import EXPECTED_ERRORS
from ...files import OnProgress, files_under
from ..database.entries import Note, all_entries, heads
from ..database.store import Player, Store
from ..players.learning import DECODERS, Learning
from ..players.prescription import Prescriptions
from ..sessions.reading import EEG_PARTS, REMOVED, REPORT, Removal, SessionFiles
from ..sessions.record import StoredSession
from .archives import add_files, new_archive
from .manifest import MANIFEST, Manifest
from .tables import ENCODING, write_tables


def export_player(
    store: Store,
    player: Player,
    file: Path,
    progress: OnProgress,
    *,
    eeg: bool = True,
    notes: bool = True,
    passphrase: str | None = None,
) -> list[str]:
    """Write a player's manifest, tables and folder. Returns what had to be left out, in sentences."""
    stale = _("The export holds the last version of the profile that could be read. {cause}")
    remarks = [stale.format(cause=cause) for cause in Prescriptions(store, player).reconcile()]
    folder = store.player_folder(player)
    history = store.history(player)
    sessions = [each for each in reversed(history) if each.outcome and each.standing != "moved"]
    withheld = {each.folder for each in history} - {each.folder for each in sessions}
    # A stored report may quote notes. The other computer writes its own.
    paths = [path for path in files_under(folder) if path.parent not in withheld and path.name != REPORT]
    left_out = set() if eeg else _large_files(paths, Learning(store, player))
    with new_archive(file, passphrase) as archive:
        archive.writestr(MANIFEST, _manifest(store, player, notes).model_dump_json(exclude_none=True))
        counted = [session for session in sessions if session.counts]
        remarks += _add_tables(archive, store, player, counted, notes, lambda share: progress(share / 2))
        kept = [path for path in paths if path not in left_out]
        add_files(archive, folder.parent, kept, lambda share: progress((1 + share) / 2))
        for session in {path.parent for path in left_out if path.name in EEG_PARTS}:
            with suppress(*EXPECTED_ERRORS):
                files = SessionFiles(session)
                if not files.removal:
                    removal = Removal(what="left-out", seconds=files.seconds)
                    archive.writestr(f"{player.id}/{session.name}/{REMOVED}", removal.model_dump_json())
    return remarks


def _large_files(paths: list[Path], learning: Learning) -> set[Path]:
    """What a light export leaves out: the EEG, and the decoders that are no longer in use."""
    decoders = {path for path in paths if path.parent.name == DECODERS}
    return {path for path in paths if path.name in EEG_PARTS} | decoders - set(learning.all_in_use(DECODERS))


def _manifest(store: Store, player: Player, notes: bool) -> Manifest:
    with store.connection() as db:
        entries = all_entries(db, player.id)
    if not notes:
        # A note that was removed holds no text, and its removal should reach the other computer too.
        current = {note.about for note in heads(store.entries(player, Note)) if note.text}
        entries = [entry for entry in entries if not (isinstance(entry, Note) and entry.about in current)]
    moved = {session.id for session in store.history(player) if session.standing == "moved"}
    return Manifest(
        id=player.id,
        name=player.name,
        archived=player.archived,
        preferences=store.preferences(player.id),
        entries=entries,
        sessions=[
            record.as_placeholder() if record.id in moved else record
            for record in store.records(player).values()
            if record.outcome
        ],
    )


def _add_tables(
    archive: ZipFile,
    store: Store,
    player: Player,
    sessions: list[StoredSession],
    notes: bool,
    progress: OnProgress,
) -> list[str]:
    """Add the CSV tables. They pass through unnamed files, which vanish even if the game is killed."""
    with ExitStack() as stack:
        tables = {}

        def open_table(name: str) -> IO[str]:
            tables[name] = stack.enter_context(TemporaryFile("w+", encoding=ENCODING, newline=""))
            return tables[name]

        done = write_tables(store, sessions, [store.player(player.id)], open_table, progress, notes)
        for name, table in sorted(tables.items()):
            table.seek(0)
            with archive.open(f"tables/{name}", "w", force_zip64=True) as member:
                member.writelines(iter(partial(table.buffer.read, 2**20), b""))
    return done.remarks
