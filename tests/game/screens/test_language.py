"""All that a player or a therapist reads goes through gettext, and nothing depends on its wording."""

import calendar
import gettext
import re
from itertools import chain

import pytest
import tour
from mindspell.assets import language
from profiles import CALIBRATION, GATE, LDA, SIZE, TITLE, dots, stage
from support import CHECKOUT, simulate

NAMES = ("Mindspell", "Mine", "Drilled", *re.findall(r"[A-Za-z]{3,}", tour.LONG_NAME))
OPENS = "⟦"
CLOSES = "⟧"


class Bracketing(gettext.NullTranslations):
    """A language that is English in brackets."""

    def gettext(self, message):
        return f"{OPENS}{message}{CLOSES}"

    def ngettext(self, singular, plural, count):
        return self.gettext(singular if count == 1 else plural)


@pytest.fixture
def bracketed():
    language.use_catalog(Bracketing())
    yield
    language.use_catalog(None)


def untranslated(text):
    """The words that stand outside every bracket."""
    count = 1
    while count:
        text, count = re.subn(f"{OPENS}[^{OPENS}{CLOSES}]*{CLOSES}", " ", text)
    return re.findall(r"[A-Za-z]{3,}", text)


def words_of_the_data():
    """The words of levels, profiles and drivers' settings, which are not the game's own text."""
    from mindspell.drivers.plugins import find_drivers
    from mindspell.game.acquisition.headsets import describe_settings, title_of

    drivers = find_drivers().working.values()
    texts = [f"{title_of(driver)} {describe_settings(driver)}" for driver in drivers]
    names = "title|intro|hint|ending|story|description|text|low|high|words|world|alphabet"
    keys = rf"^(?:{names}) = .*|title = \".*?\""
    for path in (CHECKOUT / "levels").rglob("*.toml"):
        texts += re.findall(keys, path.read_text(encoding="utf-8"), re.MULTILINE)
    return {word.casefold() for word in re.findall(r"[A-Za-z]{3,}", " ".join(texts))}


@pytest.mark.slow
def test_every_screen_works_in_another_language_and_shows_no_sentence_of_its_own_in_english(
    offscreen, home, bracketed
):
    offscreen.wording = Bracketing().gettext
    known = words_of_the_data() | {word.casefold() for word in (*NAMES, *calendar.month_abbr)}
    left = {}
    for name in chain(*(part(offscreen, home) for part in tour.PARTS)):
        for text in offscreen.texts:
            if {word.casefold() for word in untranslated(text)} - known:
                left[text] = name
    assert left == {}


@pytest.mark.slow
def test_a_report_has_no_sentence_in_english(run, home, write, tmp_path, bracketed):
    training = stage("training", ["ABCD" * 5], 3, SIZE, 'feedback = "alternating"')
    profile = write("a.toml", f"{TITLE}{LDA}before = [{dots()}]\n{CALIBRATION}{GATE}{training}")
    simulate(home, profile, rate=128)
    for which in ([], ["--player", "Tester"]):
        run("report", *which, "--out", tmp_path / "a.html")
        body = (tmp_path / "a.html").read_text(encoding="utf-8").partition("</head>")[2]
        assert set(untranslated(re.sub(r"<[^>]*>", " ", body))) <= {
            "Tester",
            "Test",
            "Dots",
            "Grow",
            *calendar.month_abbr,
        }
