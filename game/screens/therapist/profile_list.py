"""The list of profiles to choose from, with the studies on a page of their own."""

from collections.abc import Callable, Sequence
from functools import partial

from ....assets.language import _
from ...errors import EXPECTED_ERRORS
from ...files import OnProgress, profiles_folder
from ...profiles.loading import LoadedProfile, load_profile
from ...profiles.lookup import built_in, own_profiles
from ..toolkit.jobs import JobScreen
from ..toolkit.menus import ChoiceScreen
from ..toolkit.page import Action, Button
from ..toolkit.window import GameWindow

_FIRST = ("campaign", "gentle-start", "child", "teenager", "older-adult", "standard", "hands-free")


def choose_profile(
    window: GameWindow,
    title: str,
    pick: Callable[[str], None],
    back: Action,
    problem: str = "",
    others: Sequence[Button] = (),
) -> None:
    def show(choices: dict[bool, list[Button]]) -> None:
        def studies() -> None:
            window.show_view(ChoiceScreen(_("Studies, for research"), choices[True], partial(show, choices)))

        buttons = [Button("studies", _("Studies"), studies), *others]
        window.show_view(ChoiceScreen(title, choices[False], back, problem, buttons))

    JobScreen(_("Reading the profiles"), partial(_choices, pick), show, back).run()


def ask_for_profile(
    window: GameWindow, use: Callable[[LoadedProfile], None], back: Action, problem: str = ""
) -> None:
    """Have a profile chosen, and load it."""

    def pick(name: str) -> None:
        JobScreen(_("Reading the profiles"), lambda progress: load_profile(name), use, back).run()

    choose_profile(window, _("Which profile?"), pick, back, problem)


def _choices(pick: Callable[[str], None], progress: OnProgress) -> dict[bool, list[Button]]:
    """The profiles by whether they are studies, the therapist's own first. A faulty one shows its fault."""
    choices: dict[bool, list[Button]] = {False: [], True: []}
    names = list(dict.fromkeys([*own_profiles(), *_FIRST, *built_in("profile")]))
    for number, name in enumerate(names):
        progress(number / len(names))
        try:
            profile = load_profile(name).profile
        except EXPECTED_ERRORS as error:
            label, detail, is_study = name, str(error).replace(str(profiles_folder()), ""), False
        else:
            label, detail, is_study = _(profile.title), _(profile.description), profile.study
        if name not in built_in("profile"):
            label = _("{profile}  (yours)").format(profile=label)
        choices[is_study].append(Button(f"profile:{name}", label, partial(pick, name), detail))
    return choices
