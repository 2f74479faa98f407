"""A study's results, as in results.json."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _figure
from ._answer import Answer, Gappy, Numbers
from ._bounds import Bounds
from ._errors import needed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_WORDS = "parameter", "method", "alpha", "source", "flag", "status"


@dataclass(frozen=True)
class Model:
    """length samples. Rate k is Gamma(alpha[k], beta), and changes are 1 to tau apart."""

    length: int
    tau: int
    alpha: Numbers
    beta: float


@dataclass(frozen=True)
class Errors:
    """One estimator's errors at one point. Each tuple follows the parameters."""

    matrix: tuple[Gappy, ...]
    mse: Gappy
    mse_std_error: Gappy
    rmse: Gappy
    rmse_low: Gappy
    rmse_high: Gappy
    few_errors: tuple[bool | None, ...]
    rmse_over_floor: Gappy
    under_floor: tuple[bool | None, ...]


@dataclass(frozen=True)
class Failure:
    task: str
    cause: str
    attempts: int
    trial: int | None


@dataclass(frozen=True)
class Point:
    point: int
    snr_db: float | None
    model: Model
    status: str
    bounds: Bounds
    trials: int
    estimators: Mapping[str, Errors]
    failures: tuple[Failure, ...]


@dataclass(frozen=True, repr=False)
class Result(Answer):
    """One point for each model of the sweep."""

    name: str
    state: str
    partial: bool
    sampling: str
    averaging: str
    seed: int
    study: str
    parameters: tuple[str, ...]
    points: tuple[Point, ...]

    def to_pandas(self) -> "DataFrame":
        """results.csv: one row for each point, parameter and method."""
        return needed("pandas", "to_pandas()").read_csv(
            io.StringIO(self._extras["csv"]),
            dtype={"trials": "Int64", **dict.fromkeys(_WORDS, "str")},
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )

    def plot(self) -> "tuple[Axes, ...]":
        """Draws each change's error along the sweep, and its ratio to the floor."""
        return _figure.draw(self._extras["figure"])
