"""Puts the change where the running total strays furthest from a straight line."""
import itertools, json, sys

for line in sys.stdin:
    counts = json.loads(line)["counts"]
    length, total = len(counts), sum(counts)
    sums = [0, *itertools.accumulate(counts)]
    change = max(range(1, length), key=lambda t: abs(sums[t] * length - total * t))
    before, after = sums[change] / change, (total - sums[change]) / (length - change)
    print(json.dumps([before, after, change]), flush=True)
