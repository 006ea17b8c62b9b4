import numpy as np
import pytest
from recipes import Followed


def test_the_recipe_gives_a_format_with_its_electrodes_units_flashes_and_errors(tmp_path):
    file = tmp_path / "mine.npz"
    np.savez(
        file,
        signals=np.random.default_rng(0).normal(0, 20e-6, (4, 2500)),
        labels=["Fz", "Cz", "ECG", "Pz"],
        rate_hz=250,
        onsets_s=[1, 2, 3, 4],
        codes=["start", "target", "non-target", "non-target"],
    )
    followed = Followed("file-format", tmp_path)
    assert followed.changed == {"drivers/files/npz.py", "drivers/recording.py"}
    found = followed.ask("inspect", file)
    assert (found["format"], found["seconds"], found["flashes"]) == ("NumPy", 10, 3)
    assert (found["channels"], found["other_channels"]) == (["Fz", "Cz", "Pz"], ["ECG"])
    assert found["spread_uv"] == pytest.approx(20, rel=0.05)
    file.write_bytes(file.read_bytes()[:1000])
    with pytest.raises(AssertionError, match=r"mine\.npz cannot be read as NumPy"):
        followed.ask("inspect", file)
