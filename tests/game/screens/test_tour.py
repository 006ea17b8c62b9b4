"""Every screen, drawn off screen, in English and in a lengthened language.

MINDSPELL_SCREENSHOTS names a folder for the pictures, and MINDSPELL_LANGUAGES more languages: `de,es`.
"""

import os
import re
from itertools import chain, combinations
from pathlib import Path

import pseudo_language
import pytest
import tour
from mindspell.assets import language
from mindspell.assets.speech import _recordings
from mindspell.game.rules.schema.profile import Framing, Profile
from support import CHECKOUT

LANGUAGES = ["en", pseudo_language.CODE, *filter(None, os.environ.get("MINDSPELL_LANGUAGES", "").split(","))]
# The smallest type on the whole screen of 1280×720.
SMALLEST_PIXELS = 15
TYPED = f"Mindspell Mine Adult Drilled Weak Unread Participant Photodiode Zoë Tired {tour.LONG_NAME}"


def words_that_stay():
    """What the tour types, the questionnaires, the languages, and the drivers' names, keys and values."""
    from mindspell.drivers.plugins.installed import find_drivers
    from mindspell.game.acquisition.headsets import describe_settings

    texts = [TYPED, *map(language.language_name, language.languages())]
    for driver in find_drivers().working.values():
        texts += [f"{each.key} {each.default} {each.choices}" for each in describe_settings(driver)]
        texts += [driver.title] * (driver.origin == "headset")
    for path in (CHECKOUT / "levels" / "tasks").glob("*.toml"):
        texts += [text := path.read_text(encoding="utf-8")] * ('"questionnaire"' in text)
    return set(re.findall(r"[^\W\d_]{3,}", " ".join(texts)))


@pytest.fixture
def clipped(offscreen, monkeypatch):
    """The texts that lost their end, or that run over their box."""
    from mindspell.game.screens.toolkit import canvas
    from mindspell.game.screens.toolkit.drawing import text

    found, shrunk, fitting = set(), text.shrunk, canvas.Canvas.fitting_lines

    def noting_lines(line, *arguments):
        shown, size = shrunk(line, *arguments)
        found.update([line] * (shown != line))
        return shown, size

    def noting_paragraphs(page, words, width, height, size):
        lines, size, step = fitting(page, words, width, height, size)
        found.update([words] * (len(lines) * step > height + step / 2))
        return lines, size, step

    monkeypatch.setattr(text, "shrunk", noting_lines)
    monkeypatch.setattr(canvas.Canvas, "fitting_lines", noting_paragraphs)
    return found


def inked(box):
    """A text's box without the room above and below its letters."""
    return box.resize(box.width, box.height - 0.4 * min(box.height, 36))


def keep_screenshot(offscreen, kind, name):
    if folder := os.environ.get("MINDSPELL_SCREENSHOTS"):
        offscreen.wait(0 if offscreen.title == language._("Playing") else 0.4)
        Path(folder, kind).mkdir(parents=True, exist_ok=True)
        offscreen.picture().save(Path(folder, kind, f"{name}.png"))


def faults_of_layout(page, texts):
    shown = [
        (words, line.rect)
        for on, words, line in texts
        if on is page and words and line.visible and line.sprite_lists
    ]
    if not shown:
        yield "no text"
    for words, box in shown:
        if not (0 <= box.left < box.right <= page.size[0] and 0 <= box.bottom < box.top <= page.size[1]):
            yield f"leaves the window: {words}"
    for (words, box), (other, beside) in combinations(shown, 2):
        if inked(box).overlaps(inked(beside)):
            yield f"overlap: {words} | {other}"


def arrow_keys_reach_every_button(page):
    reached, frontier = {0}, [0] * bool(page.buttons)
    while frontier:
        start = frontier.pop()
        for direction in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            page.focus_on(start)
            page.move_focus(*direction)
            frontier += {page.focus} - reached
            reached.add(page.focus)
    page.focus_on(0)
    return len(reached) == max(len(page.buttons), 1)


@pytest.mark.parametrize("offscreen", [(1280, 720)], indirect=True)
@pytest.mark.parametrize("code", [each for each in LANGUAGES if each != pseudo_language.CODE])
@pytest.mark.slow
def test_in_the_right_half_every_page_of_a_player_fits_and_keeps_its_text_large(
    offscreen, home, texts, clipped, code, monkeypatch
):
    from mindspell.game.screens.toolkit.drawing import art

    def click(*names, click=offscreen.click):
        """The warning comes again, in the player's half."""
        for name in names:
            click(name)
            if offscreen.title == language._("Warning"):
                click("I understand")

    monkeypatch.setattr(offscreen, "click", click)
    monkeypatch.setattr(Profile, "framing", Framing(width=0.5, right=0.25))
    language.set_usual_language(code)
    faults, sizes, line = {}, {}, art.line
    monkeypatch.setattr(
        art,
        "line",
        lambda text, size, *more: sizes.update({" ".join(text.split()): size}) or line(text, size, *more),
    )
    for name in chain(*(part(offscreen, home) for part in tour.PLAYERS_PARTS)):
        offscreen.frame()
        page = offscreen.screen.page
        if page.is_narrow:
            keep_screenshot(offscreen, f"{code}-half", name)
            shown = [(words, each) for on, words, each in texts if on is page and words and each.visible]
            found = list(faults_of_layout(page, texts))
            found += [f"clipped: {text}" for text in clipped if tour.LONG_NAME not in text]
            found += [
                f"on the left: {words}" for words, each in shown if each.sprite_lists and each.left < 638
            ]
            found += [f"small: {words}" for words, _each in shown if sizes.get(words, 99) < SMALLEST_PIXELS]
            faults = dict.fromkeys(found, name) | faults
        texts[:] = [text for text in texts if text[0] is page]
        clipped.clear()
    assert not faults, "\n".join(f"{name}: {fault}" for fault, name in faults.items())


@pytest.mark.parametrize("offscreen", [(1024, 768)], indirect=True)
@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.slow
def test_by_mouse_alone_every_screen_is_reached_and_its_text_is_translated_and_fits(
    offscreen, home, texts, clipped, code, tmp_path, monkeypatch
):
    pseudo_language.add_pseudo_language(tmp_path / "locale", monkeypatch)
    language.set_usual_language(code)
    stays, faults, spoken = words_that_stay(), {}, set()
    voice = offscreen.window.speaker.voice
    monkeypatch.setattr(
        voice, "say", lambda text, is_label=False: spoken.update([text] * (voice.on and not is_label))
    )
    for name in chain(*(part(offscreen, home) for part in tour.PARTS)):
        # The last step may have led to a scene that has not been drawn yet.
        offscreen.frame()
        keep_screenshot(offscreen, code, name)
        page = offscreen.screen.page
        found = list(faults_of_layout(page, texts))
        found += [
            f"clipped: {text}" for text in clipped if tour.LONG_NAME not in text and str(home) not in text
        ]
        if code == pseudo_language.CODE:
            # Without paths. A field shows only the start of what can be edited in it.
            shown = (re.sub(r"\S*/\S*|^«[^»]*…$", "", text) for text in offscreen.texts)
            found += [f"English: {text}" for text in shown if pseudo_language.untranslated(text) - stays]
        if code == "en":
            found += [f"not recorded: {text}" for text in spoken if not all(_recordings(text))]
        if not arrow_keys_reach_every_button(page):
            found.append(f"the arrow keys miss a button on {name}")
        faults = dict.fromkeys(found, name) | faults
        texts[:] = [text for text in texts if text[0] is page]
        clipped.clear()
    assert not faults, "\n".join(f"{name}: {fault}" for fault, name in faults.items())
    assert len(spoken) > 40
