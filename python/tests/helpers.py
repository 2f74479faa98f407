import dataclasses
import json
import re
import subprocess
import time
from pathlib import Path

from changebound import _java

PACKAGE = Path(__file__).resolve().parent.parent
ROOT = PACKAGE.parent

# One change, after the twelfth.
COUNTS = [3, 5, 2, 4, 3, 4, 2, 6, 3, 1, 4, 5] + [22, 25, 19, 24, 28, 17, 21, 26, 23, 30, 20, 18]


def command(*arguments):
    words = [*_java.command("cli.Main"), *map(str, arguments)]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def output(process):
    out, err = process.communicate(timeout=120)
    assert process.returncode == 0, err
    return out


def assert_has_every_field(answer, document):
    """Each of the JSON's values is there under its name in snake case."""
    if dataclasses.is_dataclass(answer):
        for key, value in document.items():
            name = re.sub("([A-Z])", r"_\1", key).lower()
            assert_has_every_field(getattr(answer, name), value)
    elif isinstance(document, list):
        assert isinstance(answer, tuple) and len(answer) == len(document)
        for ours, theirs in zip(answer, document):
            assert_has_every_field(ours, theirs)
    elif isinstance(document, dict):
        assert list(map(str, answer)) == list(document)
        for ours, theirs in zip(answer.values(), document.values()):
            assert_has_every_field(ours, theirs)
    else:
        assert answer == document


def assert_is_the_commands(answer, *arguments):
    assert_has_every_field(answer, json.loads(command(*arguments, "--json")))


def wait_for(condition):
    give_up = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.05)


def is_alive(pid):
    """One that nobody has reaped yet is still listed, but has no command."""
    try:
        return bool(Path(f"/proc/{pid}/cmdline").read_bytes())
    except OSError:
        return False


def descendants(pid):
    children = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == pid:
                children.append(int(stat.parent.name))
        except OSError:
            pass
    return children + [each for child in children for each in descendants(child)]
