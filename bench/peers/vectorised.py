"""Speed peer: a vectorised CUSUM estimator in a NumPy script that draws its own series.

The paper's model at 0 dB, on one core. Usage: python3 vectorised.py TRIALS
"""

import sys
import time

import numpy as np

LENGTH, ALPHA, BETA = 80, (3, 6), 0.2
# The quickest of 250, 1,000, 4,000 and 16,000.
ROWS = 16000


def cusum(counts, model):
    """Both rates, and the place where the running total is furthest from a straight line."""
    length = counts.shape[1]
    sums = counts.cumsum(axis=1)
    total = sums[:, -1]
    strays = np.abs(sums[:, :-1] * length - np.outer(total, np.arange(1, length)))
    change = strays.argmax(axis=1) + 1
    before = sums[np.arange(len(sums)), change - 1]
    return np.column_stack([before / change, (total - before) / (length - change), change])


if __name__ == "__main__":
    random = np.random.default_rng(1)
    batches = int(sys.argv[1]) // ROWS
    squares = np.zeros(3)
    start = time.perf_counter()
    for _ in range(batches):
        rates = random.gamma(ALPHA, 1 / BETA, (ROWS, 2))
        change = random.integers(1, LENGTH, (ROWS, 1))
        counts = random.poisson(np.where(np.arange(LENGTH) < change, rates[:, :1], rates[:, 1:]))
        squares += ((cusum(counts, None) - np.hstack([rates, change])) ** 2).sum(axis=0)
    trials = batches * ROWS
    print("rmse", np.sqrt(squares / trials), "trials_per_s", trials / (time.perf_counter() - start))
