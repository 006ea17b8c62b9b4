import os
import subprocess
import sys

import pytest


@pytest.mark.slow
def test_jobs_run_in_parallel_for_an_account_with_an_accented_name(tmp_path):
    (temporary := tmp_path / "José").mkdir()
    code = "from mindspell.game.study.pool import *; print(in_parallel(pow, [(2, 3), (3, 2)], 2, float))"
    environment = os.environ | {"TMPDIR": str(temporary), "JOBLIB_TEMP_FOLDER": str(temporary)}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment, text=True) == "[8, 9]\n"
