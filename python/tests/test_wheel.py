"""bench/install also builds the jar, from a git URL."""

import os
import shutil
import subprocess
import sys

from helpers import COUNTS, PACKAGE, ROOT


def test_the_wheel_works_alone_in_a_new_environment(tmp_path):
    def run(*words):
        variables = {key: x for key, x in os.environ.items() if key != "PYTHONPATH"}
        done = subprocess.run(words, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    shutil.copytree(PACKAGE, tmp_path / "source")
    shutil.copy(ROOT / "target/changebound.jar", tmp_path / "source/changebound")
    # Debian's hatchling lacks one of its dependencies, which only editable installs use.
    run(sys.executable, *"-m build -w --no-isolation --skip-dependency-check -o . source".split())
    (wheel,) = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "--no-index", "--no-deps", wheel)

    assert run("env/bin/changebound", "--version").split() == wheel.name.split("-")[:2]
    assert list(tmp_path.glob("env/lib/*/site-packages/changebound/py.typed"))
    script = f"""
import changebound as cb
fit = cb.segment({COUNTS})
print(fit.changes[0].last_row, "<table>" in fit._repr_html_())
for optional in fit.to_pandas, fit.plot:
    try:
        optional()
    except ImportError as missing:
        print(str(missing).split(": ")[1])
"""
    assert run("env/bin/python", "-c", script).splitlines() == [
        "12 True", "pip install pandas", "pip install matplotlib"
    ]
