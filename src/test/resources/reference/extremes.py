#!/usr/bin/env python3
"""Writes extremes.json: integrals at the edges of the supported range, by brute force in NumPy.

Nothing here is shared with the Java code: these are plain trapezoid sums on dense grids in the
logarithms of the rates, with no dimension removed in closed form.
"""
import json

import numpy as np
from scipy.special import gammaln, logsumexp, pdtr, pdtrc


def log_rates(alpha, beta, others, nodes, depth=40):
    """A grid that spans the rate's prior and its neighbours', with the logarithms of its weights."""
    least, most = min(others), max(others)
    low = np.log(least / beta) - depth / least - 9 / least**0.5
    grid = np.linspace(low, np.log((most + 10 * most**0.5 + 40) / beta), nodes)
    weights = alpha * (grid + np.log(beta)) - beta * np.exp(grid) - gammaln(alpha)
    return np.exp(grid), weights + np.log(grid[1] - grid[0])


def log_phi(alpha, beta, h):
    (a, wa), (b, wb) = (log_rates(shape, beta, alpha, 9000) for shape in alpha)
    return logsumexp([logsumexp(w + wb - h * (x**0.5 - b**0.5) ** 2 / 2) for x, w in zip(a, wa)])


def overlap(alpha, beta, h):
    (a, wa), (b, wb) = (log_rates(shape, beta, alpha, n, 14) for shape, n in zip(alpha, (5003, 4001)))
    total = 0.0
    for x, w in zip(a, wa):
        low, high = h * np.minimum(x, b), h * np.maximum(x, b) * (1 + 1e-12)
        crossing = np.floor((high - low) / np.log(high / low))
        total += np.exp(w + wb) @ (pdtr(crossing, high) + pdtrc(crossing, low))
    return total


def coupling(alpha, beta, tau, g, h):
    """P22 between the changes of a K = 2 model, term by term from the definition of zeta."""
    (a, wa), (b, wb), (c, wc) = (log_rates(shape, beta, alpha, 900, 30) for shape in alpha)
    gap = lambda x, y: (x[:, None] ** 0.5 - y[None, :] ** 0.5) ** 2 / 2

    def zeta(g, h):
        total = 0.0
        for d in range(1, tau + 1):
            if 1 <= d - g <= tau and 1 <= d + h <= tau:
                n = max(g - h - d, 0) if g > 0 > h else 0
                first = np.exp(wa[:, None] + wb - (abs(g) - n) * gap(a, b))
                total += (first @ np.exp(wc - (abs(h) - n) * gap(b, c)) * np.exp(-n * gap(a, c))).sum()
        return (tau - abs(g)) / tau**2 * total

    return zeta(g, h) + zeta(-g, -h) - zeta(-g, h) - zeta(g, -h)


def cases(function, keys, rows):
    return [{**dict(zip(keys, row)), "value": float(function(*row))} for row in rows]


print(json.dumps({
    "logPhi": cases(log_phi, ("alpha", "beta", "h"), [
        ([2.001, 2.064], 0.2, 1), ([2.001, 2.064], 0.2, 78), ([3, 97.87], 0.2, 1), ([3, 97.87], 0.2, 78),
        ([2.001, 65.3], 50, 5), ([4000, 4126.5], 200, 40), ([150, 4893], 20, 3), ([3000, 2.5], 1000, 9)]),
    "overlap": cases(overlap, ("alpha", "beta", "h"), [
        ([0.3, 0.5], 0.5, 1), ([0.3, 0.5], 0.5, 30), ([1, 2], 5, 3), ([3, 97.87], 0.2, 1), ([3, 33], 0.2, 2),
        ([3, 6], 0.2, 9), ([3, 6], 1, 20), ([400, 800], 100, 12), ([400, 800], 100, 2)]),
    "coupling": cases(coupling, ("alpha", "beta", "tau", "g", "h"), [
        ([2.001, 2.01, 2.1], 1, 12, 7, 8), ([2.001, 2.01, 2.1], 30, 12, 3, 2), ([3, 19.9, 131.6], 1, 9, 4, 7),
        ([40, 3, 40], 0.5, 10, 5, 3), ([3000, 3100, 2900], 500, 15, 9, 11)]),
}, indent=1))
