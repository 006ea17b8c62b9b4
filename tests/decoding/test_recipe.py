import pytest
from recipes import Followed


@pytest.mark.slow
def test_the_recipe_gives_a_decoder_that_reads_a_real_recording(tmp_path, recordings):
    files = [recordings / "guger-s4" / f"{part}_eeg.vhdr" for part in ("calibration", "test")]
    found = Followed("decoder", tmp_path).ask("replay", *files, "--decoder", "template", "--headless")
    assert found["decoder"] == "template"
    assert found["auc"] > 0.7
