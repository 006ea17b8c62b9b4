"""The tests' helpers import each other by their bare names, as pytest puts their folder on the path."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
