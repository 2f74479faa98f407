"""A study's results, as in results.json."""

import io
import os
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _figure, _jvm
from ._answer import Answer, Gappy, Numbers, warn
from ._bounds import Bounds
from ._errors import needed
from ._settings import settings

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

# The columns of the answers that hold a list of numbers in each cell.
_LISTS = "true_changes", "true_rates", "changes", "rates"
# The columns of each table that hold text, even where it looks like a number.
_WORDS = {
    "results": ("parameter", "method", "alpha", "source", "flag", "status"),
    "measures": ("scenario", "method", "options", "measure", "parameter", "versus"),
    "timings": ("scenario", "method", "options"),
    "answers": ("scenario", "method", "options", "failed", *_LISTS),
}
Names = str | Iterable[str] | None


@dataclass(frozen=True)
class Context:
    """What an estimator is told on a scenario. changes is None without told-count."""

    length: int
    seed: int
    options: Mapping[str, Any]
    changes: int | None


@dataclass(frozen=True)
class Model:
    """length samples. Rate k is Gamma(alpha[k], beta), and changes are 1 to tau apart.

    The one that an estimator gets also has a seed and options. They are no fields, so
    that it stays equal to the prior, and can be the key of a cache.
    """

    length: int
    tau: int
    alpha: Numbers
    beta: float

    @property
    def changes(self) -> int:
        return len(self.alpha) - 1

    if TYPE_CHECKING:

        @property
        def seed(self) -> int:
            """For a randomised method; the same whenever this trial is run."""

        @property
        def options(self) -> Mapping[str, Any]:
            """The estimator's other keys in the study."""


@dataclass(frozen=True)
class Errors:
    """One estimator's errors at one point. Each tuple follows the parameters.

    trials is None if they rest on all of the point's.
    """

    matrix: tuple[Gappy, ...]
    mse: Gappy
    mse_std_error: Gappy
    rmse: Gappy
    rmse_low: Gappy
    rmse_high: Gappy
    few_errors: tuple[bool | None, ...]
    rmse_over_floor: Gappy
    under_floor: tuple[bool | None, ...]
    trials: int | None = None


@dataclass(frozen=True)
class Failure:
    task: str
    cause: str
    attempts: int
    trial: int | None
    estimator: str | None = None


@dataclass(frozen=True)
class Reason:
    reason: str
    trials: int
    first_trial: int


@dataclass(frozen=True)
class Trouble:
    """The trials of one point on which an estimator failed, or was tried again."""

    point: int
    method: str
    options: Mapping[str, Any]
    trials: int
    share: float
    reasons: tuple[Reason, ...]


@dataclass(frozen=True)
class Scenario:
    name: str
    swept: Mapping[str, Any]
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Measure:
    """A row of measures.csv."""

    point: int
    method: str
    options: Mapping[str, Any]
    measure: str
    parameter: str
    value: float
    std_error: float | None
    low: float | None
    high: float | None
    trials: int
    over_best: float | None
    versus: str | None = None
    verdict: str | None = None


@dataclass(frozen=True)
class Point:
    """It has a model with its bounds, or else a scenario."""

    point: int
    snr_db: float | None
    model: Model | None
    status: str
    bounds: Bounds | None
    trials: int
    estimators: Mapping[str, Errors]
    failures: tuple[Failure, ...]
    scenario: Scenario | None = None


@dataclass(frozen=True, repr=False)
class Result(Answer):
    """One point for each model or scenario, at each value of the sweep."""

    name: str
    state: str
    partial: bool
    sampling: str
    averaging: str
    seed: int
    study: str
    parameters: tuple[str, ...]
    points: tuple[Point, ...]
    margin: int | None = None
    measures: tuple[Measure, ...] = ()
    warnings: tuple[str, ...] = ()
    pairs: tuple[Measure, ...] = ()
    failed_trials: tuple[Trouble, ...] = ()
    retried_trials: tuple[Trouble, ...] = ()

    def to_pandas(self, table: str | None = None) -> "DataFrame":
        """One of the CSV files: results, measures or timings; or your estimators' answers.

        The default is results for a study of a model, and measures for one of scenarios.
        The answers have a tuple of numbers for each list of changes or rates.
        """
        if table is None:
            table = "results" if self.parameters else "measures"
        if table not in _WORDS:
            raise ValueError(f"There is no table {table!r}. Choose from: {', '.join(_WORDS)}.")
        if table != "answers":
            return _frame(io.StringIO(self._extras["tables"][table]), table)
        with tempfile.TemporaryDirectory() as folder:
            file = os.path.join(folder, "answers.csv")
            warn(self._ask("answers", {}, into=file)["warnings"])
            frame = _frame(file, table)
        for column in _LISTS:
            frame[column] = [_numbers(cell) for cell in frame[column]]
        # A trial that failed has no changes, which is not the same as finding none.
        for column in "changes", "rates":
            frame[column] = frame[column].where(frame["failed"].isna(), None)
        return frame

    def plot(
        self,
        *,
        curves: Names = None,
        measure: Names = None,
        title: str | None = None,
        style: str | None = None,
    ) -> "tuple[Axes, ...]":
        """Draws the run's figure: a model's errors and floors, and the measures.

        The options are the flags of `changebound report --help`.
        """
        options = dict(curves=curves, measure=measure, title=title, style=style)
        usual = all(value is None for value in options.values())
        return _figure.draw((self._extras if usual else self._ask("figure", options))["figure"])

    def table(
        self, format: str, *, curves: Names = None, measure: Names = None, title: str | None = None
    ) -> str:
        """A table for a paper, with standard errors. The format is latex or markdown."""
        options = dict(table=str(format), curves=curves, measure=measure, title=title)
        return str(self._ask("table", options)["table"])

    def _ask(self, call: str, options: Mapping[str, object], **more: str) -> Mapping[str, Any]:
        """Reads the run's directory, which must still hold these results."""
        chosen = settings(options, repeatable=("curves", "measure"))
        (reply,) = _jvm.ask({"call": call, "settings": chosen, **self._extras["stored"], **more})
        return reply.fields


def _frame(source: str | io.StringIO, table: str) -> "DataFrame":
    return needed("pandas", "to_pandas()").read_csv(
        source,
        dtype={"trials": "Int64", **dict.fromkeys(_WORDS[table], "str")},
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )


def _numbers(cell: object) -> tuple[float, ...]:
    """An empty cell has been read as missing."""
    words = cell.split() if isinstance(cell, str) else []
    return tuple(int(word) if word.isdigit() else float(word) for word in words)
