"""Measures PELT from ruptures and from R's changepoint, beside the built-in baselines.

It needs ruptures, and Rscript with the packages changepoint and jsonlite.
"""

import shlex
from pathlib import Path

import changebound as cb
import numpy as np
import ruptures

HERE = Path(__file__).parent


def ruptures_pelt(counts: list[int], context: cb.Context) -> dict[str, list[int]]:
    level = 2 * np.sqrt(np.add(counts, 3 / 8))  # Anscombe's transform, of variance 1
    search = ruptures.KernelCPD("linear").fit(level)
    return {"changes": search.predict(pen=2 * np.log(context.length))}


result = cb.run(
    HERE / "scenarios.conf",
    out="runs/ruptures-and-changepoint",
    set=dict(estimators=["likelihood", "pelt"], trials=1000),
    estimators=dict(
        ruptures=ruptures_pelt,
        changepoint=shlex.join(["Rscript", str(HERE / "changepoint.R")]),
    ),
)
print(result)
