import pytest
from mindspell.drivers import DriverError
from mindspell.drivers.plugins import find_drivers
from support import doc_example, simulate


@pytest.fixture
def install(tmp_path, monkeypatch):
    def install(name, source):
        folder = tmp_path / name
        (folder / f"{name}-1.dist-info").mkdir(parents=True)
        (folder / f"{name}-1.dist-info/METADATA").write_text(f"Name: {name}\nVersion: 1\n")
        (folder / f"{name}-1.dist-info/entry_points.txt").write_text(
            f"[mindspell.drivers]\n{name} = {name}\n"
        )
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
        monkeypatch.syspath_prepend(folder)

    return install


def test_the_manuals_plugin_plays_a_session(install, home):
    install("example_plugin", doc_example("drivers.md", "python"))
    session = simulate(home, "sato-size", driver=find_drivers().named("white-noise"), rate=128)
    assert session.outcome == "completed"
    assert [len(run.spelled) for run in session.runs] == [10, 10]


@pytest.mark.parametrize(
    ("name", "source", "cause"),
    [
        ("no_library", "import vendor_sdk_that_is_absent", "vendor_sdk_that_is_absent"),
        ("exits", "raise SystemExit('no licence')", "no licence"),
        ("no_hook", "", "must return subclasses of Driver"),
        ("twin", "from mindspell.drivers.replay import mindspell_drivers", "already offers replay"),
    ],
)
def test_a_broken_plugin_stops_no_other(install, name, source, cause):
    install(name, source)
    drivers = find_drivers()
    assert {"simulated", "replay"} <= drivers.working.keys()
    with pytest.raises(DriverError, match=cause):
        drivers.named(name)
