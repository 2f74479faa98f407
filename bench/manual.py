"""Runs the commands of the README and the manual in reading order, in one new clone.

Each must succeed, and print the output that is shown after it. A page's Python runs as one script.
Usage: python3 bench/manual.py    (it clones what is committed)
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BLOCK = re.compile(r"```(sh|python)\n(.*?)\n```\n(?:\n```\n(.*?)\n```\n)?", re.DOTALL)
# The tests have their own command, and a second machine is not at hand.
LEFT_OUT = re.compile(r"^mvn |\bhead:|\bnode1:")


def pages(clone: Path) -> list[str]:
    """The README, and then the pages in the order of its table."""
    table = (clone / "README.md").read_text().split("## Manual")[1]
    listed = re.findall(r"\((docs/\w+\.md)\)", table)
    unlisted = {f"docs/{page.name}" for page in clone.glob("docs/*.md")} - set(listed)
    if unlisted:
        sys.exit(f"The README does not list {sorted(unlisted)}.")
    return ["README.md", *listed]


def first_missing(shown: str, printed: str) -> str | None:
    rest = iter(printed.splitlines())
    for line in shown.splitlines():
        if line.strip() not in ("", "...") and line not in rest:
            return line
    return None


def examples(page: str) -> list[tuple[list[str], str]]:
    """The words of each command, and what it is shown to print."""
    shell, python, printed = [], "", ""
    for language, code, shown in BLOCK.findall(page):
        if language == "python":
            python, printed = f"{python}{code}\n", f"{printed}{shown}\n"
        elif lines := [x for x in code.splitlines() if not LEFT_OUT.search(x)]:
            shell.append((["bash", "-eo", "pipefail", "-c", "\n".join(lines)], shown))
    return shell + ([([sys.executable, "-c", python], printed)] if python else [])


def fault_of(words: list[str], shown: str, clone: Path) -> str | None:
    path = f"{clone / 'bin'}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        words,
        cwd=clone,
        env={**os.environ, "PATH": path, "PYTHONPATH": str(clone / "python"), "MPLBACKEND": "Agg"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    if done.returncode != 0:
        return f"exit code {done.returncode}: {done.stderr.strip()}"
    missing = first_missing(shown, done.stdout)
    return missing and f"it does not print {missing!r}, but:\n{done.stdout}"


def main() -> int:
    faults = 0
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch) / "changebound"
        checkout = Path(__file__).resolve().parent.parent
        subprocess.run(["git", "clone", "--quiet", checkout, clone], check=True)
        for page in pages(clone):
            for words, shown in examples((clone / page).read_text()):
                start = time.monotonic()
                fault = fault_of(words, shown, clone)
                seconds = time.monotonic() - start
                print(f"{seconds:5.1f} s  {page}: {words[-1].splitlines()[0][:70]}", flush=True)
                if fault:
                    faults += 1
                    print(f"FAILED: {fault}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
