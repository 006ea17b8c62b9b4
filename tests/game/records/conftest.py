import pytest
from computers import clear_a_level, write_profile
from data_folders import at


@pytest.fixture
def clinic(run, home):
    """Tester has an own profile, a note and one lantern."""
    write_profile(home)
    run("players", "add", "Tester")
    run("players", "assign", "Tester", "mornings")
    run("players", "note", "Tester", "Slept badly")
    clear_a_level(home, 0)
    return home


@pytest.fixture
def laptop(tmp_path):
    return tmp_path / "laptop"


@pytest.fixture
def send(run, ask, tmp_path):
    """Exports Tester on one computer, and imports them on another."""

    def send(source, goal, *options):
        file = tmp_path / "sent.zip"
        file.unlink(missing_ok=True)
        with at(source):
            run("players", "export", "Tester", "--out", file, *options)
        with at(goal):
            return ask("players", "import", file)

    return send
