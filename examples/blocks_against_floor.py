"""Measures astropy's Bayesian Blocks against the floor. It needs astropy and matplotlib."""

import numpy as np
from astropy.stats import bayesian_blocks

import changebound as cb


def blocks(counts: list[int], model: cb.Model) -> list[float | None]:
    level = 2 * np.sqrt(np.add(counts, 3 / 8))  # Anscombe's transform, of variance 1
    edges = bayesian_blocks(np.arange(model.length) + 0.5, level, 1, fitness="measures")[1:-1]
    return [None, None, np.median(edges) if len(edges) else model.length / 2]


study = dict(
    name="blocks",
    model=dict(length=80, alpha=3, beta=0.2),
    sweep=dict(snr_db=[-10, -5, 0, 5]),
    estimators=["posterior-mean"],
    averaging="posterior",
    trials=2000,
)
result = cb.run(study, estimators=dict(blocks=blocks))
print(result)
result.plot()[0].figure.savefig("blocks.png")
