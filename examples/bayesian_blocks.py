"""astropy's Bayesian Blocks, at its defaults, as an estimator of one change.

It may find any number of changes. The one that fits best alone is taken, or the middle of the
prior if there is none.
"""
import json
import sys

import numpy as np
from astropy.stats import bayesian_blocks

for line in sys.stdin:
    series = json.loads(line)
    counts, length, tau = np.array(series["counts"], float), series["length"], series["tau"]
    # Its first and last cells are half as wide as the rest, so each gets half of its count. It takes
    # whole counts only, and the logarithm of each block's, so none may be zero.
    cells = np.maximum(np.concatenate([counts[:1] // 2, counts[1:-1], counts[-1:] // 2]), 1)
    edges = bayesian_blocks(np.arange(length) + 0.5, cells, fitness="events")
    places = [t for t in np.rint(edges[1:-1]).astype(int) if 1 <= t <= tau]
    sums = np.cumsum(counts)

    def fit(t):
        parts = (sums[t - 1], t), (sums[-1] - sums[t - 1], length - t)
        return sum(n * np.log(n / width) for n, width in parts if n > 0)

    print(json.dumps([None, None, float(max(places, key=fit, default=(1 + tau) / 2))]), flush=True)
