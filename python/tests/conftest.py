import subprocess
import sys

import pytest


@pytest.fixture
def command():
    """Runs the command that the package installs."""

    def run(*words):
        return subprocess.run(
            [sys.executable, "-m", "fprec", *words], check=False, capture_output=True, text=True
        )

    return run
