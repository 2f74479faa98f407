"""Compares the progress that the terminal shows with the time gone, on eight unlike studies.

Usage: python3 bench/progress.py [SEED [STUDY...]]
The seed draws each study's size and priors.
"""

import os
import random
import re
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
UNITS = {"s": 1, "min": 60, "hours": 3600, "days": 86400}
DURATION = r"([\d.,]+) (s|min|hours|days)"
SLOW_COMMAND = """
import json, random, sys, time
time.sleep(0.5)
for line in sys.stdin:
    time.sleep(random.expovariate(1 / float(sys.argv[1])))
    print(json.dumps([None, None, len(json.loads(line)["counts"]) // 2]), flush=True)
"""


@dataclass
class Shown:
    """One drawing of the progress line."""

    seconds: float
    percent: int
    left: list[float]


def studies(seed: int) -> dict[str, list[str]]:
    draw = random.Random(seed)

    def between(least: int, most: int) -> int:
        return draw.randint(least, most)

    def run(*keys: str) -> list[str]:
        return ["run", "--no-dashboard", *(f"--set={key}" for key in keys)]

    def bound(changes: int, tau: int) -> list[str]:
        alpha = ",".join(f"{draw.uniform(3, 9):.2f}" for _ in range(changes + 1))
        return f"bound --length {changes * tau + 1} --alpha {alpha} --beta 0.2".split()

    def slow(name: str, seconds: float) -> str:
        return f"--estimator={name}=" + shlex.join(["python3", "-c", SLOW_COMMAND, str(seconds)])

    def model() -> list[str]:
        return [f"seed={seed}", f"model.length={between(60, 100)}"]

    lengths = [100, between(300, 600), between(1500, 2500)]
    scenarios = ",".join(f"{{name=T{t}, length={t}, rates=[2,4], at=[50]}}" for t in lengths)
    return {
        "trials": run(*model(), f"trials={between(4, 8)}00000"),
        "precision": run(*model()) + [f"--precision=0.00{between(35, 50)}"],
        "three changes": run(
            *model(), "model.changes=3", f"sweep.snr-db=[-20,-10,{between(-5, 5)}]", "trials=20000"
        ),
        "slow commands": run(
            *model(), "sweep.snr-db=[-5,0,5]", "estimators=[map,a,b]", f"trials={between(150, 200)}"
        )
        + [slow("a", 0.01), slow("b", 0.08)],
        "scenarios": run(
            "model=null",
            "sweep=null",
            f"scenarios=[{scenarios}]",
            "estimators=[pelt,likelihood,segment]",
            f"trials={between(150, 250)}",
        ),
        "bound, usual": bound(between(8, 12), between(15, 25)),
        "bound, B* by search": bound(between(16, 20), between(30, 40)) + ["--bounds=covering"],
        "bound, B* over all h": bound(5, between(23, 25)) + ["--bounds=covering,single,limit"],
    }


def watch(arguments: list[str]) -> tuple[list[Shown], float]:
    """The progress lines of one command, and its whole time."""
    shown = []
    with tempfile.TemporaryDirectory() as folder:
        start = time.monotonic()
        process = subprocess.Popen(
            [ROOT / "bin/changebound", *arguments],
            cwd=folder,
            env={**os.environ, "JAVA_OPTS": "-Dchangebound.terminal=true", "TERM": "xterm"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        )
        assert process.stderr
        said = ""
        while chunk := os.read(process.stderr.fileno(), 65536).decode(errors="replace"):
            said += chunk
            for percent, rest in re.findall(r"(\d+)%  ([^\r\n]*)", chunk):
                times = re.findall(DURATION, rest) if " left" in rest else []
                left = [float(number.replace(",", "")) * UNITS[unit] for number, unit in times]
                shown.append(Shown(time.monotonic() - start, int(percent), left))
        if process.wait() != 0:
            sys.exit(said)
        return shown, time.monotonic() - start


def is_true(line: Shown, total: float) -> bool:
    """A single time claims a factor of two. Times are shown to the second."""
    least, most = line.left if len(line.left) == 2 else (line.left[0] / 2, line.left[0] * 2)
    return least - 1 <= total - line.seconds <= most + 1


def main() -> None:
    chosen = studies(int(sys.argv[1]) if len(sys.argv) > 1 else 77)
    # The first start on a machine reads the jar from disk.
    watch(["run", "--no-dashboard", "--set=trials=100", "--set=sweep.snr-db=[0]"])
    print(f"{'study':22} seconds  worst gap  largest fall  time left from  which held")
    for name in sys.argv[2:] or chosen:
        shown, total = watch(chosen[name])
        gap = max((line.percent - 100 * line.seconds / total for line in shown), key=abs)
        fall = max(max(x.percent for x in shown[: i + 1]) - y.percent for i, y in enumerate(shown))
        timed = [line for line in shown if line.left]
        first = timed[0].seconds / total if timed else 1
        held = sum(is_true(line, total) for line in timed) / max(len(timed), 1)
        print(f"{name:22} {total:7.1f} {gap:+10.0f} {fall:13} {first:15.0%} {held:11.0%}")


if __name__ == "__main__":
    main()
