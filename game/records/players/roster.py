"""The list of players: finding, adding, renaming and archiving them."""

from ....assets.language import _
from ...errors import GameError, suggestion
from ..database.store import Player, Store, tidy_name


class Roster:
    """The players of a data folder, as a therapist looks after them."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def find(self, name: str) -> Player:
        """Find a player by name or id, without creating anybody."""
        players = self._store.players()
        wanted = tidy_name(name).casefold()
        by_name = {player.name.casefold(): player for player in players}
        if player := by_name.get(wanted) or next((player for player in players if player.id == wanted), None):
            return player
        message = _("There is no player named {name!r}{suggestion}.")
        raise GameError(message.format(name=name, suggestion=suggestion(name, [p.name for p in players])))

    def add(self, name: str) -> Player:
        """Create a player. A name that is taken raises a `GameError`."""
        self._check_free(name, None)
        return self._store.player_named(name)

    def rename(self, player: Player, name: str) -> None:
        """Rename a player. A name that is taken raises a `GameError`."""
        self._check_free(name := tidy_name(name), player.id)
        self._change(
            "UPDATE players SET name = ?, name_key = ? WHERE id = ?", name, name.casefold(), player.id
        )

    def archive(self, player: Player, archived: bool) -> None:
        """Archive a player, or bring them back."""
        self._change("UPDATE players SET archived = ? WHERE id = ?", archived, player.id)

    def _change(self, statement: str, *values: object) -> None:
        with self._store.connection() as db:
            db.execute(statement, values)
        self._store.keep_copy()

    def _check_free(self, name: str, own_id: str | None) -> None:
        wanted = tidy_name(name).casefold()
        for other in self._store.players():
            if other.name.casefold() == wanted and other.id != own_id:
                if other.archived:
                    message = _("That name is taken: there is already an archived player named {name!r}.")
                else:
                    message = _("That name is taken: there is already a player named {name!r}.")
                raise GameError(message.format(name=other.name))
