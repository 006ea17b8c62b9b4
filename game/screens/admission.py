"""The gate before anything flashes for a player: their answer about seizures, and any hold."""

from functools import partial
from typing import Literal

from ...assets.language import _, use_language
from ..records.database.store import Player, Store
from ..records.players.preferences import Preferences
from ..records.players.safety import SafetyRecord
from .setup.language import own_language_button
from .setup.warning import NoPlayScreen, SeizureQuestionScreen
from .toolkit.jobs import store_setting
from .toolkit.page import Action
from .toolkit.window import GameWindow


def if_safe(window: GameWindow, store: Store, player: Player, go_on: Action, back: Action) -> None:
    """Go on if the player may play. Otherwise ask the question about seizures, or say why they may not."""
    record = SafetyRecord(store, player)
    safety = record.status()
    if safety.may_play:
        go_on()
        return
    preferences = Preferences(store, player)

    def again() -> None:
        use_language(preferences.language)
        if_safe(window, store, player, go_on, back)

    def answer(status: Literal["no", "yes"]) -> None:
        store_setting(partial(record.answer, status), again)

    language = own_language_button(window, preferences, again)

    def refuse(title: str, text: str) -> None:
        window.show_view(NoPlayScreen(title, text.format(name=player.name), back, language))

    if safety.photosensitive == "yes":
        text = _(
            "The game keeps to published limits on flashing, but that does not make it safe for everyone, "
            "and no setting does.\n\n"
            "Please do not play until a doctor who knows {name} has agreed to it. Your therapist then "
            "records that in the game. If you chose this answer by mistake, tell your therapist."
        )
        refuse(_("Please ask a doctor"), text)
    elif safety.on_hold:
        text = _(
            "The therapist has paused the training for {name}. Everything that you have earned is kept.\n\n"
            "Please talk to your therapist before you play again."
        )
        refuse(_("Training is on hold"), text)
    else:
        window.show_view(SeizureQuestionScreen(player.name, answer, back, language))
