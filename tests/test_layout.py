"""The source stays easy to find one's way in."""

import ast
from collections import Counter

import pytest
from support import CHECKOUT

SOURCE = [
    path for name in ("assets", "decoding", "drivers", "game") for path in (CHECKOUT / name).rglob("*.py")
]


def public_definitions(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.name.startswith("_"):
            yield node
            yield from public_definitions(node.body) if isinstance(node, ast.ClassDef) else ()


def test_no_folder_but_cli_has_over_18_modules():
    counts = Counter(path.parent for path in SOURCE if path.name != "__init__.py")
    assert [folder.name for folder, count in counts.items() if count > 18] == ["cli"]


@pytest.mark.parametrize("folder", ["decoding", "game/session", "game/records", "game/rules"])
def test_nine_in_ten_public_names_have_a_docstring(folder):
    trees = [ast.parse(path.read_bytes()) for path in (CHECKOUT / folder).rglob("*.py")]
    documented = [bool(ast.get_docstring(node)) for tree in trees for node in public_definitions(tree.body)]
    assert sum(documented) >= 0.9 * len(documented) > 50
