"""Every message has its translation, and a faulty or a new catalog needs no change to the code."""

import ctypes
import plistlib
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from mindspell.assets import language
from mindspell.assets.catalog_files import forms, placeholders
from mindspell.assets.language import _, catalog_file, system_language, usual_language
from mindspell.assets.scripts import catalogs
from mindspell.drivers.plugins.installed import find_drivers
from mindspell.game.acquisition.headsets import describe_settings
from mindspell.game.profiles.loading import load_profile, parse_profile
from mindspell.game.profiles.lookup import built_in
from mindspell.game.rules.games.things import SPELLS
from mindspell.game.rules.schema.translated import translated
from profiles import CALIBRATION, TITLE
from pseudo_language import add_language

OWN_LETTERS = {"de": "ÄÖÜß", "es": "ÑÁÉÍÓÚ"}


def messages_of(catalog):
    return {message.id: message for message in catalog if message.id}


def playing(*levels, more=""):
    stages = (f'[[stages]]\nkind = "training"\nlevel = "{level}"\nrepetitions = 5\n' for level in levels)
    return parse_profile(TITLE + more + CALIBRATION + "".join(stages), Path("a.toml")).profile


@pytest.mark.slow
def test_the_template_has_the_games_messages():
    """If this fails, run `python -m assets.scripts catalogs`, and translate what is new."""
    assert messages_of(catalogs.template()).keys() == messages_of(catalogs.read(catalogs.TEMPLATE)).keys()


def test_the_template_has_every_drivers_help():
    template = catalogs.read(catalogs.TEMPLATE)
    for driver in find_drivers().working.values():
        texts = [driver.summary, *(setting.description for setting in describe_settings(driver))]
        assert [text for text in texts if text not in template] == []


@pytest.mark.parametrize("code", language.languages()[1:])
def test_every_message_is_translated_with_its_placeholders(code):
    translations = messages_of(catalogs.read(catalog_file(code)))
    assert translations.keys() == messages_of(catalogs.read(catalogs.TEMPLATE)).keys()
    assert [
        key for key, message in translations.items() if message.fuzzy or not all(forms(message.string))
    ] == []
    for message in translations.values():
        assert placeholders(forms(message.string)[-1]) == placeholders(forms(message.id)[-1]), message.id


@pytest.mark.parametrize("code", OWN_LETTERS)
def test_every_word_list_is_translated_on_a_board_that_holds_its_letters(code):
    spellers = [name for name, path in built_in("level").items() if '"speller"' in path.read_text("utf-8")]
    profile = playing(*(name for name in spellers if not name.startswith(("arvaneh", "epoc", "noble"))))
    with usual_language(code):
        stages = translated(profile).stages
        alphabet = _("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        assert all(set(_(spell.word)) <= set(alphabet) for spell in SPELLS.values())
    for english, stage in list(zip(profile.stages, stages, strict=True))[1:]:
        level = stage.level
        assert list(map(len, level.board)) == list(map(len, english.level.board))
        assert (level.words != english.level.words) == "".join(level.words).isalpha(), level.title
        if level.free_spelling:
            assert set(level.layout.symbols) >= {*alphabet, *OWN_LETTERS[code], *"_⌫✓"}


def test_a_study_and_a_therapists_own_words_stay_as_they_are():
    with usual_language("de"):
        for profile in (
            load_profile("noble-2023").profile,
            playing("speller-6x6", more='words = ["STAR"]\n'),
        ):
            assert translated(profile) == profile


def test_a_new_language_is_one_file_and_its_faulty_messages_stay_english(tmp_path, monkeypatch):
    translations = {
        "Back": "Tilbage",
        "Hello, {name}": "Hej, {navn}",
        "Folder: {folder}": "Mappe: {folder",
        "STAR RAIN NEST HERO ROSE HORN SHOE NOTE": "ALT FOR MANGE BOGSTAVER",
    }
    add_language(tmp_path / "locale", monkeypatch, translations, "da")
    monkeypatch.setenv("LANGUAGE", "da_DK")
    with usual_language():
        assert language.language_name(language.language()) == "Dansk"
        assert list(map(_, list(translations)[:3])) == ["Tilbage", "Hello, {name}", "Folder: {folder}"]
        assert translated(playing("speller-3x3")).stages[1].level.words[0] == "STAR"


@pytest.mark.parametrize(
    ("variables", "code"),
    [
        ({"LANG": "es_MX.UTF-8"}, "es"),
        ({"LANGUAGE": "fr:de", "LANG": "es_ES"}, "de"),
        ({"LC_ALL": "de_DE@euro", "LANG": "es_ES"}, "de"),
        ({"LANG": "fi_FI.UTF-8"}, "en"),
        ({"LANGUAGE": "en_GB:de"}, "en"),
    ],
)
def test_the_systems_language_is_read_from_the_environment(monkeypatch, variables, code):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    assert system_language() == code


@pytest.mark.parametrize(("system", "code"), [("win32", "de"), ("darwin", "es")])
def test_a_game_that_is_started_by_a_click_asks_the_desktop(monkeypatch, tmp_path, system, code):
    swiss_german = SimpleNamespace(kernel32=SimpleNamespace(GetUserDefaultUILanguage=lambda: 0x0807))
    settings = tmp_path / "Library" / "Preferences" / ".GlobalPreferences.plist"
    settings.parent.mkdir(parents=True)
    settings.write_bytes(plistlib.dumps({"AppleLanguages": ["ca-ES", "es-419"]}, fmt=plistlib.FMT_BINARY))
    with monkeypatch.context() as patch:
        patch.setenv("LANGUAGE", "C")
        patch.setattr(ctypes, "windll", swiss_german, raising=False)
        patch.setattr(Path, "home", lambda: tmp_path)
        patch.setattr(sys, "platform", system)
        assert system_language() == code
