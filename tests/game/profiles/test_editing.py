"""Making and changing profiles, and reading them as people save them."""

import re

import pytest
from mindspell.game.errors import EXPECTED_ERRORS
from mindspell.game.profiles.editing import Draft, file_stem
from mindspell.game.profiles.loading import ProfileError, load_file, load_profile
from mindspell.game.profiles.lookup import built_in
from mindspell.game.session.timeline.scenes import Playing
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, TITLE, stage
from support import new_session

GREEK = ["ήλιος", "γάτα", "ψάρι", "θάλασσα"]
ACCENTED = 'title = "Café"\nwords = ["été", "Größe"]\n[training]\nfeedback = "alternating"\n' + CALIBRATION


@pytest.mark.parametrize("preset", built_in("profile"))
def test_a_copy_differs_only_in_its_title_and_keeps_the_comments(run, tmp_path, preset):
    run("profile", "new", 'My "own"', "--from", preset, "--out", out := tmp_path / "mine.toml")
    original, copy = load_profile(preset), load_profile(str(out))
    assert copy.profile == original.profile.model_copy(update={"title": 'My "own"'})
    # An editor that knows only Windows-1252 can save it.
    out.write_text(copy.text, encoding="cp1252")
    assert load_profile(str(out)).profile == copy.profile
    assert re.findall("#.*", copy.text) == re.findall("#.*", original.text)


def test_a_copy_stands_alone_and_overwrites_nothing(run, ask, write, home):
    files = [
        write("list.txt", "DOG\nCAT"),
        write(
            "level.toml",
            'kind = "speller"\ntitle = "Own"\nword_list = "list.txt"\n'
            'board = ["DOG", "CAT"]\nflash_ms = 100\ngap_ms = 100',
        ),
    ]
    source = write(
        "a.toml", TITLE + '[[stages]]\nkind = "calibration"\nlevel = "level.toml"\nrepetitions = 3'
    )
    run("profile", "new", "../Mine", "--from", source)
    for file in files:
        file.unlink()
    assert load_profile("mine").profile.stages[0].level.words == ("DOG", "CAT")
    assert (load_profile(str(home / "profiles/mine.toml")).reference, file_stem("NUL")) == ("mine", "nul-1")
    assert "already" in ask("profile", "new", "mine", status=1)["error"]
    assert "exists already" in ask("profile", "new", "x", "--out", source, status=1)["error"]
    assert ask("profile", "list")["profiles"][-1]["title"] == "../Mine"


def test_what_is_set_for_training_reaches_every_level_but_free_spelling():
    draft = Draft("campaign")
    for key, value in {
        "training.runs": 5,
        "training.controller.most": 9,
        "mode": "ordinary",
        "flash_ms": 200,
    }.items():
        draft.set(key, value)
    first, _, *training, free = draft.check().profile.stages
    assert {(s.run_count, s.controller.most, s.controller.fewest, s.level.flash_ms) for s in training} == {
        (5, 9, 2, 200)
    }
    assert (first.mode, free.run_count, free.controller.name) == ("ordinary", 1, "fixed")


def test_checks_before_and_after_are_added_in_the_studies_order_and_removed_again():
    draft = Draft("child")
    plain = draft.check().profile
    for key, name in (
        ("dots", "dots-noble"),
        ("workload", "nasa-tlx"),
        ("ratings", "ratings"),
        ("dots", "dots-short"),
    ):
        draft.set(key, name)
    profile = draft.check().profile
    assert [[each.title for each in tasks] for tasks in (profile.before, profile.after)] == [
        ["How you feel", "Moving dots, short"],
        ["Moving dots, short", "How you feel", "Workload"],
    ]
    for key in ("dots", "ratings", "workload"):
        draft.set(key, None)
    assert draft.check().profile == plain


def test_a_copy_takes_in_its_own_questionnaire_and_one_arm_is_copied_alone(run, write):
    asked = write("q.toml", 'kind = "questionnaire"\ntitle = "Q"\n[[questions]]\nkey = "a"\ntext = "Well?"')
    run("profile", "new", "mine", "--from", write("a.toml", TITLE + 'before = ["q.toml"]'))
    asked.unlink()
    assert load_profile("mine").profile.before[0].questions[0].text == "Well?"
    run("profile", "new", "one", "--from", "noble-2023-random")
    assert list(load_profile("one").arms) == ["random"]


def test_levels_move_while_the_worlds_stay():
    draft = Draft("campaign")
    draft.swap_stages(6)
    draft.remove_stage(1)
    draft.add_level("size-4", after=1)
    profile = draft.check().profile
    assert profile.stage_names[1:8:3] == ["Meadow friends", "Mushroom ring", "The busy bee"]
    assert profile.stage_names[2] == "Make it grow"
    assert [world.scenery for world in profile.stage_worlds[1:8]] == ["meadow"] * 6 + ["reef"]


def test_words_in_another_alphabet_refill_the_letter_boards_and_are_spelled(home, write, tmp_path):
    levels = [("calibration", "calibration"), ("training", "speller-6x6"), ("training", "word-spells")]
    stages = [
        f'[[stages]]\nkind = "{kind}"\nlevel = "{level}"\nrepetitions = 6\nruns = 1\n'
        for kind, level in levels
    ]
    draft = Draft(str(write("own.toml", 'title = "Own"\ngame_minutes = 0.5\n' + "".join(stages))))
    draft.set("words", GREEK)
    draft.save(tmp_path / "greek.toml", replace=False)
    cast = set()

    def note(session):
        if isinstance(scene := session.scene, Playing) and scene.look.game == "word-spells":
            cast.update(puzzle.word for puzzle in scene.state.puzzles)

    config = new_session(home, tmp_path / "greek.toml", demo=False, noise=0.5, rate=64).config
    copied = play_day(config, 0, react=note).runs[1]
    capitals = {word.upper() for word in GREEK}
    assert copied.spelled == copied.target in capitals and cast and cast <= capitals
    draft = Draft("campaign")
    draft.set("words", GREEK)
    profile = draft.check().profile
    assert profile.stages[3].level.words and profile.games[3].words
    assert profile.stages[-1].level.layout.symbols[-2:] == ("⌫", "✓")


@pytest.mark.parametrize(
    ("encoding", "change"),
    [
        ("utf-8-sig", str),
        ("utf-16", str),
        ("utf-16-le", str),
        ("cp1252", lambda text: text.replace("\n", " \r\n\t")),
        (
            "utf-8",
            lambda text: re.sub(
                r'(?m)^\w+|^\[.*|"calibration"|"alternating"|"speller"', lambda m: m[0].upper(), text
            ),
        ),
        (
            "utf-8",
            lambda text: text.replace('"calibration"', '" calibration "'),
        ),
    ],
)
def test_a_profile_reads_the_same_however_it_was_saved(write, encoding, change):
    expected = load_profile(str(write("a.toml", ACCENTED))).profile
    assert load_profile(str(write("b.toml", change(ACCENTED), encoding))).profile == expected
    assert Draft(str(write("c.toml", change(ACCENTED), encoding))).check().profile == expected


def test_another_code_page_is_asked_for_and_never_guessed(ask, write):
    write("words.txt", "кот дом мама рыба солнце".replace(" ", "\n"), "cp1251")
    file = write("a.toml", 'title = "Слова"\nword_list = "words.txt"\n' + CALIBRATION)
    assert re.search("words.txt, line 1: .* --encoding", ask("profile", "check", file, status=1)["error"])
    found = ask("profile", "check", file, "--encoding", "cp1251")
    assert (found["title"], found["words"][:2]) == ("Слова", ["кот", "дом"])
    assert "no encoding named" in ask("profile", "check", file, "--encoding", "cp12511", status=1)["error"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("daily_minuts = 5", "daily_minuts: unknown key (did you mean 'daily_minutes'?)"),
        ('theme = "high-contrst"', "(did you mean 'high-contrast'?)"),
        ('[training.controller]\nname = "arvane"', "training.controller.name: should be"),
        ("[training]\nruns = 1000", "training.runs: should be less than or equal to 100"),
        ("sessions_a_week = 8", "sessions_a_week: should be less than or equal to 7"),
        ('words = ["DOG"]\nalphabet = "DOE"', "'DOG' needs 'G', not in the alphabet"),
        ('words = ["ABCDEFGHIJ"]', "has 10 different letters, and no board has over 9"),
        ("flash_ms = 20\ngap_ms = 20", "stages[1].level: too fast for flash safety"),
        ("description = “Mine”", "(at line 2, column 15). TOML needs straight quotes"),
        ("tutorial = TRUE", "(at line 2, column 12)"),
        ("tutorial\u00a0= true", "(at line 2, column 9)"),
        ("training = 5", "training: should be a table of keys"),
        pytest.param('"\\' * 100_000, "not valid TOML", id="endless-string"),
        ('TITLE = "Again"', "'title' stands twice"),
    ],
)
def test_a_fault_names_its_file_and_key(write, keys, message):
    with pytest.raises(EXPECTED_ERRORS, match=r"a\.toml.*" + re.escape(message)):
        load_file(str(write("a.toml", f"{TITLE}{keys}\n{CALIBRATION}")))


@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [
        ("daily_minutes", 999, ("daily_minutes",)),
        ("training.controller.most", "many", ("training", "controller", "most")),
        ("training.repetitions", 1, ("stages", 1)),
        ("words", ["DOG"], ("words",)),
        ("gap_ms", 10, ("stages", 0, "level")),
        ("before", ["speler"], ("before", 0)),
    ],
)
def test_a_fault_carries_its_key(write, key, value, expected):
    training = stage("training", ["CAT"], 5)
    keys = 'alphabet = "CAT"\n[training.controller]\nfewest = 2\n'
    draft = Draft(str(write("a.toml", TITLE + keys + CALIBRATION + training)))
    draft.set(key, value)
    with pytest.raises(ProfileError) as raised:
        draft.check()
    assert raised.value.faults[0].key == expected


def test_moving_stages_keeps_a_blank_line_between_them_and_leaves_texts_alone(write):
    description = 'description = """One\n[[stages]]"""\n'
    draft = Draft(str(write("a.toml", TITLE + description + CALIBRATION)))
    draft.add_level("speller-3x3", 0)
    draft.add_level("speller-3x3", 1)
    draft.swap_stages(1)
    assert draft.get("description") == "One\n[[stages]]"
    assert len(re.findall(r"\S\n\n\[\[stages]]\nkind = \"training\"", draft.text)) == 2


def test_a_preview_shows_weaker_players_needing_more_and_keeps_nothing(ask, write, home):
    training = stage(
        "training", ["DOG"], 6, more='runs = 4\npass_stars = 1\ncontroller.name = "success-rate"'
    )
    profile = write("a.toml", TITLE + LDA + stage("calibration", ["CAT"], 12) + training)
    result = ask("profile", "preview", profile, "--sessions", 1)
    (weak,), _, (strong,) = result["players"].values()
    assert weak["repetitions"][-1] > 6 > strong["repetitions"][-1]
    assert weak["minutes"] > strong["minutes"] > 1
    assert result["simulated"] and not home.exists()


@pytest.mark.slow
def test_a_preview_of_ones_own_player_counts_their_training_and_changes_them_on_the_second_day(ask, write):
    training = stage("training", ["DOG"], 6, more="runs = 2\npass_accuracy = 0")
    profile = write("a.toml", TITLE + stage("calibration", ["CATDOG"], 6) + training)
    result = ask("profile", "preview", profile, "--set", "noise=0.4", "--later", "attention=0")
    first, second = result["players"].pop("custom")
    assert not result["players"]
    assert [first[key] for key in ("runs", "runs_won", "selections", "successes")] == [2, 2, 6, 6]
    assert first["stars"] >= 2 and first["focus"] > first["p300_focus"] > 1
    # Six letters of 36 flashes at 0.2 s, each with its cue and the wait for its last response.
    assert 6 * (7.2 + 2) < 60 * first["opening_minutes"] < 6 * (7.2 + 3.5)
    assert first["opening_minutes"] < first["longest_stretch_minutes"] <= first["minutes"]
    assert (second["successes"], second["stars"]) == (0, 0)
    assert (
        "--later takes KEY=VALUE" in ask("profile", "preview", profile, "--later", "p300", status=1)["error"]
    )
