"""The choice of a language."""

from collections.abc import Callable
from functools import partial

from ....assets.catalog_files import CatalogError
from ....assets.language import _, aloud, language, language_name, languages, load_catalog
from ...errors import GameError
from ...records.players.preferences import Preferences
from ..toolkit.jobs import JobScreen, store_setting
from ..toolkit.menus import ChoiceScreen
from ..toolkit.page import Action, Button
from ..toolkit.window import GameWindow

_NAMED = 3
KeepLanguage = Callable[[str | None], None]


def language_button(window: GameWindow, keep: KeepLanguage, usual: str, back: Action) -> Button:
    """A button that leads to the languages. It names the first few, for whoever cannot read its label."""
    names = map(language_name, list(dict.fromkeys([language(), *languages()]))[:_NAMED])
    return Button(
        "language", aloud("Language"), partial(choose_language, window, keep, usual, back), " · ".join(names)
    )


def own_language_button(window: GameWindow, preferences: Preferences, back: Action) -> Button:
    """The button for a player's own language."""
    return language_button(
        window, lambda code: preferences.change(language=code), _("As this computer"), back
    )


def _load(code: str | None) -> None:
    if code:
        try:
            load_catalog(code)
        except CatalogError as error:
            message = _("Cannot read {path}: {strerror}.")
            raise GameError(message.format(path=error.place, strerror=error)) from error


def choose_language(window: GameWindow, keep: KeepLanguage, usual: str, back: Action) -> None:
    """`keep` stores a language's code, or None for the choice labelled `usual`. `back` puts it into use."""

    def pick(code: str | None) -> None:
        def store(_loaded: None) -> None:
            store_setting(partial(keep, code), back)

        JobScreen(_("Getting ready"), lambda progress: _load(code), store, back).run()

    choices = [Button(f"language:{code}", language_name(code), partial(pick, code)) for code in languages()]
    choices.append(Button("language:usual", usual, partial(pick, None)))
    window.show_view(ChoiceScreen(aloud("Language"), choices, back))
