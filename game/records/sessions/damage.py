"""Reads many sessions so that a damaged one is reported, and does not stop the others."""

from collections.abc import Iterable, Iterator

from ....assets.language import _, day_text
from ...errors import EXPECTED_ERRORS
from .reading import SessionFiles, removal_of
from .record import StoredSession


def left_out(session: StoredSession, cause: object) -> str:
    """A sentence that says why a session is left out."""
    sentence = _("The session {session} of {day} is left out. {cause}")
    return sentence.format(session=session.folder.name, day=day_text(session.started), cause=cause)


def incomplete(session: StoredSession, cause: str) -> str:
    """A sentence that says which part of a session is damaged."""
    sentence = _("The session {session} of {day} is not whole. {cause}")
    return sentence.format(session=session.folder.name, day=day_text(session.started), cause=cause)


def readable(
    sessions: Iterable[StoredSession], remarks: list[str], with_eeg: bool = False
) -> Iterator[tuple[StoredSession, SessionFiles]]:
    """Each session that counts and can be read, with its files. What is amiss is added to `remarks`."""
    for session in sessions:
        removal = removal_of(session.folder)
        if removal and removal.what == "session":
            continue
        if not session.counts:
            remarks.append(left_out(session, _("A therapist has excluded it.")))
            continue
        try:
            files = SessionFiles(session.folder)
            files.check()
        except EXPECTED_ERRORS as error:
            remarks.append(left_out(session, error))
            continue
        if with_eeg and not files.had_headset:
            continue
        if with_eeg and not files.has_eeg:
            remarks.append(left_out(session, " ".join(files.damage) or _("It holds no EEG.")))
            continue
        yield session, files
        remarks += [incomplete(session, cause) for cause in files.damage]
