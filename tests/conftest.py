import os
import subprocess
import sys

import pytest


@pytest.fixture
def grade(tmp_path):
    """Run the real command in a folder of its own."""

    def run(*arguments, cwd=tmp_path, input=None, env=None):
        return subprocess.run(
            [sys.executable, "-m", "grader", *map(str, arguments)],
            cwd=cwd,
            input=input,
            env={**os.environ, "PYTHONUTF8": "1", "COLUMNS": "200", **(env or {})},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )

    return run
