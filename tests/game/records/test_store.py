import sqlite3
from contextlib import closing

import pytest
from mindspell.game.errors import GameError
from mindspell.game.records.database.store import Store


def test_a_player_is_found_again_however_the_name_is_typed(home):
    created = Store(home).player_named("Café ../Two")
    assert Store(home).player_named("  CAFE\u0301   ../two ") == created
    assert Store(home).players() == [created]


@pytest.mark.parametrize("name", ["", "  ", "x" * 41, "a\0b"])
def test_an_unusable_name_is_refused(home, name):
    with pytest.raises(GameError, match="1 to 40 printable"):
        Store(home).player_named(name)


def test_a_newer_database_is_refused(home):
    Store(home)
    with closing(sqlite3.connect(home / "mindspell.sqlite")) as db:
        db.execute("PRAGMA user_version = 99")
    with pytest.raises(GameError, match="newer Mindspell"):
        Store(home)


def test_a_damaged_database_is_named_and_left_alone(tmp_path, write):
    damaged = write("mindspell.sqlite", "not a database " * 20)
    with pytest.raises(GameError, match=r"mindspell\.sqlite: file is not a database"):
        Store(tmp_path)
    assert damaged.read_text() == "not a database " * 20


def test_a_home_that_is_a_file_is_named(write):
    with pytest.raises(GameError, match=r"Cannot keep data in .*taken"):
        Store(write("taken", ""))
