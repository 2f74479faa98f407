import os
import subprocess
import sys
import textwrap

import pytest
from helpers import PACKAGE, ROOT

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture
def python(tmp_path):
    """Starts scripts in new interpreters, each leading a process group as in a terminal."""
    started = []

    def start(script, *arguments, **variables):
        process = subprocess.Popen(
            [sys.executable, "-c", textwrap.dedent(script), *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(PACKAGE), **variables},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def visits():
    return ROOT / "examples/visits.csv"
