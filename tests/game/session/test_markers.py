"""What the LSL markers give away, and where their stream listens."""

import json
import sys
from dataclasses import replace
from pathlib import Path

import pylsl
import pytest
from mindspell.drivers.files.markers import Marker, flashes_by_source
from mindspell.drivers.recording import read_recording
from mindspell.game.session.timeline.scenes import Playing
from mindspell.game.simulation.players import play_day
from profiles import CALIBRATION, LDA, SPELLER, TITLE, games, random_stage, stage
from recording_files import Content, xdf
from support import new_session, read_log

RANDOM = random_stage("calibration", 3, 5)
FREE = '[[stages]]\nkind = "training"\nlevel = "write-in-the-sky"\nrepetitions = 4\n'
LEVEL_WITH_A_NAME = SPELLER.replace(" }", ', words = ["FOX"] }')
OWN_WORDS = {
    "stage": TITLE + LDA + CALIBRATION + stage("training", ["FOX"], 4),
    "level": TITLE + LDA + CALIBRATION + stage("training", [], 4, LEVEL_WITH_A_NAME),
    "profile": TITLE + LDA + 'words = ["ANNA"]\n' + RANDOM + stage("training", ["DO"], 4),
    "word spells": games("word-spells", minutes=0.5, more='words = ["ANNA"]\n'),
}


@pytest.fixture
def play(home, monkeypatch):
    """Plays a profile with markers on, and gives the session and all that was handed to the outlet."""
    sent = []
    monkeypatch.setattr(pylsl.StreamOutlet, "push_sample", lambda _, sample, at_s: sent.extend(sample))

    def played(profile, react=lambda session: None):
        config = new_session(home, profile, channels="Cz,Pz,Oz", rate=64, noise=0.3).config
        session = play_day(replace(config, markers=True), 0, react=react)
        return session, [json.loads(marker) for marker in sent]

    return played


def symbols_in(markers):
    named = [[marker["cue"], marker.get("chosen"), *marker.get("cells", ())] for marker in markers]
    return {symbol for symbols in named for symbol in symbols if symbol}


def test_free_spelling_is_sent_without_its_cells_and_choices(play, write):
    session, markers = play(write("a.toml", TITLE + LDA + RANDOM + FREE))
    assert any(made["chosen"] for made in read_log(session.folder, "selection")[3:])
    free = [marker for marker in markers if marker["selection"] > 3]
    assert {tuple(marker) for marker in free} == {
        ("type", "trial_type", "selection", "cells", "cue"),
        ("type", "selection", "cue", "chosen"),
    }
    assert symbols_in(free) == set()
    assert symbols_in(markers) == set("DOGFAXCUT")


@pytest.mark.parametrize("where", OWN_WORDS)
def test_own_words_are_sent_without_symbols_and_their_flashes_are_still_read(play, write, where):
    session, markers = play(write("a.toml", OWN_WORDS[where]))
    assert session.outcome == "completed"
    assert symbols_in(markers) == set()
    recorded = read_recording(session.folder / "session_eeg.vhdr").flashes
    (read,) = flashes_by_source([Marker(1, json.dumps(marker)) for marker in markers]).values()
    assert read == [replace(flash, onset_s=1, duration_s=None, cells=(), cue=None) for flash in recorded]


def test_an_xdf_file_without_symbols_gives_an_auc_and_no_letters(play, write, ask, tmp_path):
    session, markers = play(write("a.toml", OWN_WORDS["stage"]))
    recording = read_recording(session.folder / "session_eeg.vhdr")
    flashes = [json.dumps(marker) for marker in markers if marker["type"] == "flash"]
    stamped = [(flash.onset_s, said) for flash, said in zip(recording.flashes, flashes, strict=True)]
    xdf(path := tmp_path / "a.xdf", Content(["Cz", "Pz", "Oz"], recording.samples_uv, 64, stamped))
    replayed = ask("replay", path, path, "--headless", "--decoder", "lda")
    assert replayed["auc"] > 0.8
    assert not any(replayed["selections"])


def test_a_built_in_profiles_words_are_sent(play):
    session, markers = play("demo")
    made = read_log(session.folder, "selection")
    choices = [(marker["cue"], marker["chosen"]) for marker in markers if marker["type"] == "choice"]
    assert choices == [(each["cue"], each.get("chosen")) for each in made]
    assert any(chosen for _cue, chosen in choices)


def test_a_file_that_is_named_like_a_built_in_profile_is_not_taken_for_it(play, write):
    _session, markers = play(write("demo.toml", OWN_WORDS["stage"]))
    assert markers and symbols_in(markers) == set()


def own_sockets():
    """The kind, address and port of each of this process's sockets that has no peer."""
    held = {str(link.readlink()) for link in list(Path("/proc/self/fd").iterdir()) if link.is_symlink()}
    found = set()
    for kind in ("tcp", "udp", "tcp6", "udp6"):
        table = Path("/proc/self/net", kind)
        for row in map(str.split, table.read_text().splitlines()[1:] if table.exists() else []):
            address, port = row[1].split(":")
            if f"socket:[{row[9]}]" in held and row[2].endswith(":0000"):
                found.add((kind, ".".join(map(str, bytes.fromhex(address)[::-1])), int(port, 16)))
    return found


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists a process's sockets in /proc")
def test_the_stream_listens_where_the_manual_says_and_only_during_the_session(play, write):
    before, during = own_sockets(), set()

    def look(session):
        if isinstance(session.scene, Playing) and not during:
            during.update(own_sockets() - before)

    play(write("a.toml", TITLE + LDA + RANDOM), look)
    assert {
        (kind, address, "discovery" if port == 16571 else 16572 <= port <= 16603)
        for kind, address, port in during
    } == {
        ("udp", "127.0.0.1", "discovery"),
        ("udp", "0.0.0.0", True),
        ("tcp", "0.0.0.0", True),
    }
    assert own_sockets() <= before
