from ..records.recovery import open_store
from .output import JsonFlag, reporting


def sessions(as_json: JsonFlag = False) -> None:
    """List the recorded sessions and their folders, newest first."""
    with reporting(as_json) as report:
        store = open_store()
        found = store.sessions()
        report.facts["sessions"] = [
            {
                "id": session.folder.name,
                "player": session.player_name,
                "started": session.started.isoformat(),
                "profile": session.profile,
                "driver": session.driver,
                "simulated": session.origin == "simulation",
                "outcome": session.outcome,
                "folder": str(session.folder),
            }
            for session in found
        ]
        report.lines += [
            f"{session.started:%Y-%m-%d %H:%M}  {session.player_name}  {session.profile}  "
            f"{session.driver}  {session.outcome or 'running'}\n    {session.folder}"
            for session in found
        ] or [f"No session is recorded in {store.folder}."]
