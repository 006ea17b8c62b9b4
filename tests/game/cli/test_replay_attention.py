"""What a replay says of real recordings that are weak, late, or without a P300."""

import numpy as np
import pytest
from altered import delayed, without_p300
from mindspell.drivers import Chunk
from mindspell.drivers.recording import read_recording
from mindspell.game.records.sessions.recorder import Recorder


@pytest.fixture
def replay(ask, tmp_path):
    """Replays a folder's two recordings, either of which a function may alter."""

    def written(path, alter):
        if not alter:
            return path
        recording = alter(read_recording(path))
        folder = tmp_path / f"{path.stem}-{len(list(tmp_path.iterdir()))}"
        folder.mkdir()
        recorder = Recorder(folder, recording.info, False, {})
        recorder.add_samples(Chunk(recording.samples_uv, np.zeros(recording.samples_uv.shape[1])))
        for event in recording.events:
            recorder.add_event(event)
        recorder.close()
        return folder / "session_eeg.vhdr"

    def replay(folder, *options, calibration=None, test=None):
        first = written(folder / "calibration_eeg.vhdr", calibration)
        return ask("replay", first, written(folder / "test_eeg.vhdr", test), "--headless", *options)

    return replay


@pytest.mark.slow
def test_without_its_late_response_a_recording_keeps_its_focus_and_loses_its_p300_focus(replay, recordings):
    whole, staring = replay(recordings / "mobilab"), replay(recordings / "mobilab", test=without_p300)
    assert whole["warnings"] == []
    assert whole["p300_focus"] > 0.5
    assert staring["focus"] > 0.5 * whole["focus"]
    assert staring["p300_focus"] <= 0.3 * whole["p300_focus"]


@pytest.mark.slow
def test_a_signal_that_comes_late_is_read_as_well_and_said_to(replay, recordings):
    def late(recording):
        return delayed(recording, 0.4)

    result = replay(recordings / "mobilab", calibration=late, test=late)
    assert result["auc"] > replay(recordings / "mobilab")["auc"] - 0.015
    assert any("about 0.4 s late" in warning for warning in result["warnings"])


@pytest.mark.slow
def test_looking_alone_on_a_signal_that_is_60_ms_late_is_no_p300(replay, recordings):
    def late(recording):
        return delayed(recording, 0.06)

    def looking(recording):
        return late(without_p300(recording))

    attending = replay(recordings / "keys-c", calibration=late, test=late)
    only_looking = replay(recordings / "keys-c", calibration=looking, test=looking)
    assert only_looking["p300_focus"] <= 0.3 * attending["p300_focus"]
    assert any("no measurable P300" in warning for warning in only_looking["warnings"])


@pytest.mark.slow
def test_the_p300_is_measured_alike_whichever_decoder_reads_the_cells(replay, recordings):
    by_default, by_lda = (replay(recordings / "keys-c", "--decoder", name) for name in ("blend", "lda"))
    assert by_lda["auc"] != by_default["auc"]
    assert (by_lda["p300_focus"], by_lda["turns"]) == (by_default["p300_focus"], by_default["turns"])


def test_one_bad_contact_is_not_taken_for_the_players_blinks(replay, field):
    result = replay(field / "muse2-s1")
    assert result["auc"] >= 0.8
    assert not any("Blinks" in warning for warning in result["warnings"])


def test_a_calibration_at_chance_is_warned_of(replay, recordings):
    result = replay(recordings / "mobilab", calibration=lambda recording: delayed(recording, 5))
    assert result["held_out_auc"] < 0.6
    assert any("at chance" in warning for warning in result["warnings"])


@pytest.mark.slow
def test_flashes_without_evidence_are_warned_of(replay, recordings):
    def half_flat(recording):
        recording.samples_uv[:, recording.samples_uv.shape[1] // 2 :] = float("nan")
        return recording

    assert any(
        "gave no evidence" in warning
        for warning in replay(recordings / "mobilab", test=half_flat)["warnings"]
    )


@pytest.mark.slow
def test_learning_betters_a_short_calibration_but_not_the_first_selection(replay, recordings, tmp_path):
    results, scores = [], []
    for options in ([], ["--learn"]):
        path = tmp_path / "scores.tsv"
        results.append(
            replay(recordings / "guger-s10", "--calibration-targets", 30, "--scores", path, *options)
        )
        scores.append(path.read_text(encoding="utf-8").splitlines())
    assert results[1]["auc"] > results[0]["auc"] + 0.01
    # Each of this person's selections has 180 flashes.
    assert scores[1][:181] == scores[0][:181]
    assert scores[1][-1] != scores[0][-1]


@pytest.mark.slow
def test_real_flashes_fill_a_new_players_ring_and_seldom_without_their_p300(replay, recordings):
    people = [recordings / name for name in ("guger-s4", "guger-s8", "keys-a", "keys-c", "mobilab")]

    def share_filled(**altered):
        turns = [replay(person, **altered)["turns"] for person in people]
        return sum(each["filled"] for each in turns) / sum(each["played"] for each in turns)

    assert share_filled() >= 0.65
    assert share_filled(test=without_p300) <= 0.15


def test_a_calibration_without_a_p300_fills_no_ring(replay, recordings):
    turns = replay(recordings / "keys-a", calibration=without_p300)["turns"]
    assert turns["played"] > 0 == turns["filled"]


def test_a_lag_that_only_blinks_would_justify_is_not_taken(replay, field):
    """In this recording, large deflections follow nearly half of the targets."""
    assert not [warning for warning in replay(field / "muse2-s1")["warnings"] if "late" in warning]
