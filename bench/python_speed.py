"""Times the Python package beside the command line, and beside a NumPy script.

Usage: bench/run python    (it needs NumPy and cloudpickle)
"""

import itertools
import json
import multiprocessing
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import changebound as cb
import cloudpickle
from peers import vectorised

ROOT = Path(__file__).resolve().parent.parent
TRIALS = 600_000
BATCHED_TRIALS = 8_000_000


def cusum(counts: list[int], model: cb.Model) -> list[float]:
    """examples/estimator.py, word for word."""
    length, total = len(counts), sum(counts)
    sums = [0, *itertools.accumulate(counts)]
    change = max(range(1, length), key=lambda t: abs(sums[t] * length - total * t))
    before, after = sums[change] / change, (total - sums[change]) / (length - change)
    return [before, after, change]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def launch(*arguments: object) -> None:
    words = [str(word) for word in (ROOT / "bin/changebound", *arguments)]
    subprocess.run(words, check=True, capture_output=True)


def time_segment(pause: float) -> None:
    file = ROOT / "examples/counts.csv"
    counts = [int(count) for count in re.findall(r",(\d+)\n", file.read_text())]
    whole = statistics.median(1000 * seconds(lambda: launch("segment", file)) for _ in range(5))
    first = 1000 * seconds(lambda: cb.segment(counts))
    time.sleep(pause)
    calls = [1000 * seconds(lambda: cb.segment(counts)) for _ in range(200)]
    print(f"segment, {len(counts)} rows: the command {whole:.0f} ms, the first call {first:.0f}")
    for name, some in (f"the next 20, after {pause} s", calls[:20]), ("180 more", calls[20:]):
        print(f"  {name}: median {statistics.median(some):.0f}, most {max(some):.0f}")


def time_estimator(scratch: Path) -> None:
    model = dict(length=80, alpha=[3, 6], beta=0.2)
    study = dict(model=model, estimators=["mine"], bounds=[], trials=TRIALS)
    file = scratch / "study.conf"
    file.write_text(json.dumps({"study": study}))
    script = "mine=" + shlex.join([sys.executable, str(ROOT / "examples/estimator.py")])
    for turn in range(3):
        ours = seconds(lambda: cb.run(file, out=scratch / f"a{turn}", estimators={"mine": cusum}))
        out = scratch / f"b{turn}"
        theirs = seconds(lambda: launch("run", file, "--out", out, "--estimator", script))
        print(f"a callable: {TRIALS / ours:,.0f} trials/s, {theirs / ours:.2f} times the command")


def script_rate(copies: int) -> float:
    words = [sys.executable, vectorised.__file__, str(BATCHED_TRIALS // 8)]
    scripts = [subprocess.Popen(words, stdout=subprocess.PIPE) for _ in range(copies)]
    return sum(float(script.communicate()[0].split()[-1]) for script in scripts)


def time_batched(scratch: Path) -> None:
    """Whole calls on two workers, against two copies of the script without their start."""
    cloudpickle.register_pickle_by_value(vectorised)
    model = dict(length=vectorised.LENGTH, alpha=vectorised.ALPHA, beta=vectorised.BETA)
    study = dict(model=model, estimators=[], bounds=[], trials=BATCHED_TRIALS)
    mine = {"mine": cb.batched(vectorised.cusum)}
    for turn in range(5):
        out = scratch / f"c{turn}"
        rate = BATCHED_TRIALS / seconds(lambda: cb.run(study, out=out, estimators=mine, workers=2))
        print(f"batched: {rate:,.0f} trials/s, {rate / script_rate(2):.2f} times the NumPy script")


if __name__ == "__main__":
    launch("--version")
    for pause in 0, 5:
        # A new process, for a new JVM.
        fresh = multiprocessing.Process(target=time_segment, args=[pause])
        fresh.start()
        fresh.join()
    with tempfile.TemporaryDirectory() as folder:
        time_estimator(Path(folder))
        time_batched(Path(folder))
