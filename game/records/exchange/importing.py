"""Takes a player's export into this computer's data: the union of the two, with a list of what changed."""

import json
import sqlite3
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from ....assets.language import _, ngettext
from ...files import OnProgress, newer_error
from ..database import session_rows
from ..database.drafts import draft_folder
from ..database.entries import Prescription, add_entries, heads, read_entries
from ..database.store import LONGEST_NAME, Player, Store, tidy_name, write_entry
from ..players.learning import Learning
from ..players.notes import drop_stored_reports, notes_on
from ..players.prescription import Prescriptions
from ..sessions.record import read_record, write_record
from . import arrivals
from .archives import Archive, open_archive
from .changes import Snapshot, changes_between, safety_alerts
from .manifest import EXPORT_FORMAT, MANIFEST, Manifest
from .older_exports import PLAYERS_TABLE, OlderExport


@dataclass(frozen=True)
class Imported:
    """What an import did. `sessions` and `notes` count the new ones.

    `alerts` are sentences on the safety record, and `changes` on all else.
    A version of the profile is `offered` if it was not put in force because this computer prescribes.
    """

    player: Player
    is_new: bool
    sessions: int
    notes: int
    alerts: list[str]
    changes: list[str]
    offered: Prescription | None
    remarks: list[str]


def import_player(store: Store, file: Path, progress: OnProgress, passphrase: str | None = None) -> Imported:
    """Import an export of any version. It is checked and unpacked before anything here is touched."""
    refusal = _("{file} is not a player's export, or it is damaged.")
    remarks: list[str] = []
    with draft_folder(store.folder / "players") as draft:
        with open_archive(file, [MANIFEST, PLAYERS_TABLE], refusal, passphrase) as archive:
            manifest, older = _read_manifest(archive)
            player = Player(manifest.id, tidy_name(manifest.name))
            home = store.player_folder(player)
            moved = arrivals.moved_sessions(store, manifest)
            archive.unpack(arrivals.wanted(archive, home, moved), draft, progress)
            removed = arrivals.count_removed_recordings(archive, home)
        is_new = all(other.id != player.id for other in store.players())
        prescriptions = Prescriptions(store, player)
        if not is_new:
            prescriptions.reconcile()
        before = Snapshot.of(store, player)
        notes_before = set(notes_on(store, player))
        if older:
            known = list(store.records(player).values())
            remarks += older.complete(draft / player.id, known, before.versions.entries)
        kept, offered = before.versions.answer_to(
            [each for each in manifest.entries if each.kind == "prescription"]
        )
        with store.connection() as db, ExitStack() as undo:
            db.execute("BEGIN IMMEDIATE")
            _merge(db, manifest, is_new, moved)
            if kept:
                write_entry(db, player.id, kept, heads(read_entries(db, player.id, Prescription)))
            arrivals.move_in(draft / player.id, home, undo)
            db.commit()
            undo.pop_all()
    player = store.player(player.id)
    left_out = _("The player's profile is left out. {cause}")
    remarks += [left_out.format(cause=cause) for cause in prescriptions.reconcile()]
    _put_folder_in_order(store, player)
    after = Snapshot.of(store, player)
    if gone := notes_before - set(notes_on(store, player)):
        drop_stored_reports(store, player, [note.session for note in gone])
    store.keep_copy()
    if is_new and player.name != manifest.name:
        message = _("Somebody else here is called {name}, so this player is {new_name}.")
        remarks.append(message.format(name=manifest.name, new_name=player.name))
    if removed:
        message = ngettext(
            "The EEG of {count} session was removed on this computer, so it is not taken in again.",
            "The EEG of {count} sessions was removed on this computer, so it is not taken in again.",
            removed,
        )
        remarks.append(message.format(count=removed))
    return Imported(
        player,
        is_new,
        sessions=len(after.sessions.keys() - before.sessions.keys()),
        notes=len(after.notes.keys() - before.notes.keys()),
        alerts=safety_alerts(before, after, player.name),
        changes=changes_between(before, after, offered),
        offered=offered,
        remarks=remarks,
    )


def _read_manifest(archive: Archive) -> tuple[Manifest, OlderExport | None]:
    content = json.loads(archive.read(MANIFEST)) if archive.has(MANIFEST) else None
    if content and content["format"] > EXPORT_FORMAT:
        raise newer_error(archive.file)
    if content and content["format"] == EXPORT_FORMAT:
        return Manifest.model_validate(content), None
    older = OlderExport(archive, content)
    return older.manifest, older


def _merge(db: sqlite3.Connection, manifest: Manifest, is_new: bool, moved: set[str]) -> None:
    """Add what the database lacks. The name and the settings that are here stay."""
    if is_new:
        name = _free_name(db, manifest.name)
        db.execute(
            "INSERT INTO players (id, name, name_key, archived) VALUES (?, ?, ?, ?)",
            (manifest.id, name, name.casefold(), manifest.archived),
        )
    if manifest.preferences:
        # This computer's values win, key by key at every depth. So what was built on either stays built.
        db.execute(
            "INSERT INTO preferences VALUES (:owner, :theirs) "
            "ON CONFLICT (owner) DO UPDATE SET settings = json_patch(:theirs, settings)",
            {"owner": manifest.id, "theirs": json.dumps(manifest.preferences)},
        )
    add_entries(db, manifest.id, manifest.entries)
    for record in manifest.sessions:
        session_rows.complete(db, manifest.id, record.as_placeholder() if record.id in moved else record)


def _free_name(db: sqlite3.Connection, name: str) -> str:
    """The name, with a number if somebody else has it."""
    name = tidy_name(name)
    taken = {key for (key,) in db.execute("SELECT name_key FROM players")}
    numbered = (f"{name[: LONGEST_NAME - 6]} ({number})" for number in count(2))
    return next(free for free in chain([name], numbered) if free.casefold() not in taken)


def _put_folder_in_order(store: Store, player: Player) -> None:
    """Give each session's folder its merged record, and drop the learned files that are of no use."""
    records = store.records(player)
    learning = Learning(store, player)
    for session in store.history(player):
        if session.outcome and session.folder.is_dir() and read_record(session.folder) != records[session.id]:
            write_record(session.folder, records[session.id])
        if session.standing == "moved":
            learning.drop_all_learned_from(session)
    learning.drop_old_decoders()
