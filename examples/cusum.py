#!/usr/bin/env python3
"""An estimator in another language: reads the output of `simulate`, writes the input of `score`.

It is the method of CusumEstimator.java, and gives the same estimates.
"""
import csv
import itertools
import sys


def estimate(counts: list[int]) -> tuple[float, float, int]:
    """The change is where the running total strays furthest from a straight line."""
    length, total = len(counts), sum(counts)
    sums = [0, *itertools.accumulate(counts)]
    change = max(range(1, length), key=lambda t: abs(sums[t] * length - total * t))
    return sums[change] / change, (total - sums[change]) / (length - change), change


def main() -> None:
    out = csv.writer(sys.stdout)
    out.writerow(["point", "trial", "lambda1", "lambda2", "t1"])
    for row in csv.DictReader(sys.stdin):
        counts = [int(row[f"x{t}"]) for t in range(1, int(row["length"]) + 1)]
        out.writerow([row["point"], row["trial"], *estimate(counts)])


if __name__ == "__main__":
    main()
