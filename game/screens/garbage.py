"""Keeps Python's collections of garbage short, as no frame is drawn during one."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_A_LIBRARY_OF_MODULES = 50


@contextmanager
def no_collections() -> Iterator[None]:
    """Within this, nothing is collected. It speeds up imports, which make many objects and little garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def short_collections() -> Iterator[None]:
    """Within this, the objects of imported libraries are left out of later collections.

    They are never garbage, and searching them takes up to 0.4 s. Whatever else is alive at that moment is
    left out with them, and leaks if it ends in a cycle. So it is done only after a large import, of which
    there are few.
    """
    modules_before = len(sys.modules)

    def freeze_libraries(phase: str, collection: dict[str, int]) -> None:
        nonlocal modules_before
        if phase == "stop" and len(sys.modules) >= modules_before + _A_LIBRARY_OF_MODULES:
            modules_before = len(sys.modules)
            gc.freeze()

    gc.freeze()
    gc.callbacks.append(freeze_libraries)
    try:
        yield
    finally:
        gc.callbacks.remove(freeze_libraries)
        gc.unfreeze()
