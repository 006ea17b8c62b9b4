"""Looks into data folders and exports, and moves between two computers' data."""

import csv
import os
from contextlib import contextmanager
from unittest.mock import patch
from zipfile import ZipFile


def everything_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def members_of(file):
    with ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zip_up(file, members):
    with ZipFile(file, "w", compression=8) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file


@contextmanager
def at(folder):
    """Commands and profiles use this data folder, as another computer's would."""
    with patch.dict(os.environ, MINDSPELL_HOME=str(folder)):
        yield folder
