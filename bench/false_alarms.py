"""Counts the false alarms of `segment` on daily Poisson counts, by length. Needs NumPy.

Each cell is the share of series with a change listed, and with one that is called 90% real.
Usage: python3 bench/false_alarms.py PATH_TO_changebound SEED
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from claims_suite import spread

SERIES = 300
LENGTHS = [(7, 14), (14, 30), (30, 150), (150, 1000)]


def weekends(r, days):
    return np.where(np.is_busday(days), 1, r.uniform(0.4, 0.8))


def trend(low, high):
    return lambda r, days: spread(r, low, high) ** np.linspace(0, r.choice([-1, 1]), len(days))


SHAPES = {
    "flat": lambda r, days: np.ones(len(days)),
    "quiet weekends": weekends,
    "trend by 1.1 to 2": trend(1.1, 2),
    "trend by 2 to 4": trend(2, 4),
}


def surest_changes(command, shape, lengths, r):
    """Of each series, the highest probability of a listed change; -1 if there is none."""
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, f"{i}.csv") for i in range(SERIES)]
        for file in files:
            days = np.datetime64("2024-01-01") + r.integers(7) + np.arange(int(spread(r, *lengths)))
            counts = r.poisson(spread(r, 2, 200) * shape(r, days))
            file.write_text("date,count\n" + "".join(map("{},{}\n".format, days, counts)))
        words = [command, "segment", *files, "--json"]
        done = subprocess.run(words, capture_output=True, text=True)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert len(answers) == SERIES, done.stderr
    # A few short rises stop as running totals, and are left out.
    return np.array([
        max((change["probabilityReal"] for change in answer["changes"]), default=-1)
        for answer in answers if "changes" in answer
    ])


def main(command, seed):
    r = np.random.default_rng(int(seed))
    print(f"{'rows':18}", *(f"{f'{low} to {high - 1}':>12}" for low, high in LENGTHS))
    for name, shape in SHAPES.items():
        found = [surest_changes(command, shape, lengths, r) for lengths in LENGTHS]
        print(f"{name:18}", *(f"{np.mean(x >= 0):7.0%};{np.mean(x > 0.9):4.0%}" for x in found))


if __name__ == "__main__":
    main(*sys.argv[1:])
