"""The isle and the harbour as places: what a click does, and what stars build."""

import numpy as np
import pytest
from mindspell.game.records.database.store import Store
from mindspell.game.records.players.preferences import Preferences
from mindspell.game.records.players.safety import SafetyRecord
from mindspell.game.rules.games.things import CREATURES, THINGS
from mindspell.game.session.timeline import scenes
from tour import having_lit, having_won, is_a, phase

HEADSET = {"channels": "Cz,Pz,Oz", "rate": 64, "noise": 0.4}


def at_the_warning(offscreen, home, profile):
    store = Store(home)
    SafetyRecord(store, store.player_named("Tester")).answer("no")
    offscreen.start(home, "Tester", profile, **HEADSET)


def at_home(offscreen, home, profile=None):
    at_the_warning(offscreen, home, profile)
    offscreen.click("I understand", *["Not now"] * bool(profile))


def place_of(offscreen, thing):
    control = offscreen.control(f"thing:{thing}")
    return control.x, control.y


def brightness(offscreen):
    offscreen.wait(0.5)
    return np.asarray(offscreen.picture(), float)[100:290].mean()


@pytest.mark.parametrize(("profile", "site", "price"), [("campaign", "well", 3), ("older-adult", "crane", 5)])
def test_stars_build_a_site_once_which_lights_its_region(offscreen, home, profile, site, price):
    having_lit(home, "Tester", 1)
    at_home(offscreen, home, profile)
    dark = brightness(offscreen)
    offscreen.click(f"site:{site}")
    assert "6" in offscreen.texts
    build = offscreen.control("build")
    offscreen.click("build")
    offscreen.screen.on_mouse_press(*offscreen.point(build.x, build.y), 1, 0)
    at_home(offscreen, home, profile)
    assert brightness(offscreen) > 1.1 * dark
    offscreen.click(f"site:{site}")
    assert {"Your stars have built this.", str(6 - price)} <= set(offscreen.texts)


def test_a_site_cannot_be_built_without_its_stars(offscreen, home):
    having_lit(home, "Tester", 1)
    at_home(offscreen, home)
    offscreen.click("site:glasshouse")
    assert "This costs 14 stars, and you have 6." in offscreen.texts
    assert [button.id for button in offscreen.screen.page.buttons] == ["back"]


def test_a_creature_takes_a_name_and_a_present_comes_along_and_is_a_sleeper_next_morning(offscreen, home):
    having_lit(home, "Tester", 1)
    having_won(home, "Tester", "🐙")
    at_home(offscreen, home)
    offscreen.click("thing:octopus", "name")
    offscreen.type("  Inky {0} ")
    offscreen.click("OK", "treat", "come-along")
    at_home(offscreen, home)
    offscreen.click("thing:octopus")
    assert {"Inky {0}", "4", "Stay at home"} <= set(offscreen.texts)
    offscreen.click("Back", "Play")
    offscreen.hurry_until(phase("choose"))
    assert offscreen.window.companion == "🐙" and "🐙" in offscreen.scene.options


def test_a_thing_stays_where_it_is_put_by_mouse_or_by_keys(offscreen, home):
    having_won(home, "Tester", "🍄🐸")
    at_home(offscreen, home)
    frog = place_of(offscreen, "frog")
    offscreen.click("thing:mushroom", "move")
    offscreen.look()
    offscreen.screen.on_mouse_press(*offscreen.point(300, 400), 1, 0)
    offscreen.wait(0.3)
    offscreen.click("thing:frog", "move")
    offscreen.key("UP", "ENTER")
    offscreen.click("thing:frog", "move")
    offscreen.key("LEFT", "ESCAPE")
    at_home(offscreen, home)
    assert place_of(offscreen, "mushroom") == (300, 400)
    assert place_of(offscreen, "frog") == pytest.approx((frog[0], frog[1] - 24), abs=1)
    offscreen.click("thing:frog", "put-back", "Back")
    assert place_of(offscreen, "frog") == frog


@pytest.mark.parametrize("profile", ["campaign", "standard"])
def test_in_a_full_home_each_thing_is_in_one_region_and_takes_its_own_click(offscreen, home, profile):
    having_won(home, "Tester", THINGS)
    at_home(offscreen, home, profile)
    found = []
    for _region in range(4):
        page = offscreen.screen.page
        controls = [control for control in page.buttons if control.id.startswith("thing:")]
        found += [page.control_at(page.at(control.x, control.y)).id for control in controls]
        offscreen.click("region:forward")
    assert len(set(found)) == len(found) == len(THINGS)


def test_what_was_built_on_two_computers_merges(home, tmp_path, run, monkeypatch):
    def preferences(folder):
        return Preferences(Store(folder), Store(folder).player_named("Tester"))

    preferences(home).buy("headset", "isle/well")
    run("players", "export", "Tester", "--out", tmp_path / "first.zip")
    monkeypatch.setenv("MINDSPELL_HOME", str(other := tmp_path / "other"))
    run("players", "import", tmp_path / "first.zip")
    preferences(other).buy("headset", "isle/bakery")
    run("players", "export", "Tester", "--out", tmp_path / "back.zip")
    monkeypatch.setenv("MINDSPELL_HOME", str(home))
    preferences(home).buy("headset", "isle/campfire")
    run("players", "import", tmp_path / "back.zip")
    assert preferences(home).bought("headset") == {"isle/well", "isle/bakery", "isle/campfire"}


@pytest.mark.parametrize("profile", ["teenager", "older-adult"])
def test_an_adults_first_day_shows_a_harbour_and_no_creature(offscreen, home, monkeypatch, profile):
    from mindspell.game.rules.flashing.pictures import PICTURES
    from mindspell.game.screens.toolkit.drawing import art

    drawn, drawing = set(), art.drawing
    at_the_warning(offscreen, home, profile)
    monkeypatch.setattr(art, "drawing", lambda paths, side: drawn.update(paths) or drawing(paths, side))
    offscreen.click("I understand", "Not now")
    assert (offscreen.title, offscreen.screen.page.scenery) == ("Your harbour", "harbour")
    assert brightness(offscreen) > 20
    offscreen.click("Play")
    said = []
    for reached in (
        phase("result"),
        is_a(scenes.WorldBegins),
        is_a(scenes.Choosing),
        phase("result"),
        is_a(scenes.RunOver),
    ):
        offscreen.hurry_until(reached)
        offscreen.wait(0.2)
        said += offscreen.texts
    names = {path.partition("/")[2].partition("-")[0] for path in drawn if not path.startswith("pieces")}
    assert len(names) > 10 and not names & {"wisp_glad", *map(PICTURES.get, CREATURES)}
    assert "emblems/wisp" not in drawn and not [text for text in said if "Wisp" in text or "isle" in text]
