"""The changes in a series. Rows count from 1, in time order, with skipped periods."""

import dataclasses
import json
import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from . import _figure
from ._answer import Answer, Gappy, Label
from ._errors import needed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True)
class Change:
    """A step in the rate after last_row. Intervals hold 95%, and name last rows."""

    last_row: int
    last_label: Label
    next_label: Label
    probability_real: float
    probability: float
    mean_row: float
    interval: tuple[int, int]
    interval_labels: tuple[Label, Label]
    factor: float | None
    factor_interval: tuple[float | None, float | None]
    lasting: bool
    probability_moved: float = math.nan


@dataclass(frozen=True)
class Segment:
    first_row: int
    last_row: int
    rate: float | None
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class Rate:
    mean: float | None
    interval: tuple[float, float] | None


@dataclass(frozen=True)
class Episode:
    """A short dip or burst, after which the rate is back on its course."""

    first_row: int
    last_row: int
    first_label: Label
    last_label: Label
    probability_real: float
    factor: float | None
    factor_interval: tuple[float | None, float | None]


@dataclass(frozen=True)
class Outlier:
    row: int
    label: Label
    count: int


@dataclass(frozen=True)
class Place:
    last_row: int
    last_label: Label
    next_label: Label
    probability: float


@dataclass(frozen=True)
class Rival:
    kind: str
    description: str
    probability: float


@dataclass(frozen=True)
class Extreme:
    """The fitted rate of one row, without cycles."""

    row: int
    label: Label
    rate: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class Background:
    kind: str
    description: str
    rival: Rival | None
    lowest: Extreme | None = None
    highest: Extreme | None = None


@dataclass(frozen=True)
class Cycle:
    name: str
    period: float | None
    factors: Gappy


@dataclass(frozen=True)
class Component:
    weight: float
    alpha: float
    beta: float


@dataclass(frozen=True)
class Prior:
    alpha: float
    beta: float
    tau: int | None
    dispersion: float
    negative_binomial_size: float | None
    mixture: tuple[Component, ...]


@dataclass(frozen=True)
class LeftOut:
    reason: str
    lines: int
    first: int


@dataclass(frozen=True)
class Lines:
    unit: str
    total: int
    data: int
    headings: int
    left_out: tuple[LeftOut, ...]


_TABLES = {
    "changes": Change,
    "segments": Segment,
    "episodes": Episode,
    "outliers": Outlier,
}
_WHOLE_COLUMNS = {"row": int, "count": "Int64", "episode": int, "outlier": bool}


@dataclass(frozen=True, repr=False)
class Segmentation(Answer):
    """changes also holds the ends of the episodes, with lasting false."""

    file: str | None
    reading: str
    changes: tuple[Change, ...]
    segments: tuple[Segment, ...]
    rates: tuple[Rate, ...]
    rate_unit: str
    number_of_changes: Mapping[int, float]
    warnings: tuple[str, ...]
    rows: int
    missing_rows: int
    prior: Prior
    exact: bool
    method: str
    background: Background
    cycles: tuple[Cycle, ...]
    episodes: tuple[Episode, ...]
    outliers: tuple[Outlier, ...]
    likeliest_change: Place | None
    lines: Lines | None
    group: str | None = None

    def to_pandas(
        self,
        table: Literal["changes", "segments", "episodes", "outliers", "rows"] = "changes",
    ) -> "DataFrame":
        """One of the tables. "rows" is each row's fit, indexed by its label."""
        pandas = needed("pandas", "to_pandas()")
        if table in _TABLES:
            names = [field.name for field in dataclasses.fields(_TABLES[table])]
            rows = [[getattr(x, name) for name in names] for x in getattr(self, table)]
            return pandas.DataFrame(rows, columns=names)
        if table != "rows":
            raise ValueError(f"`table` must be one of {[*_TABLES, 'rows']}, not {table!r}.")
        _, head, numbers = self._fit()
        layout = json.loads(head)
        cells = needed("numpy", "to_pandas()").frombuffer(numbers, ">f8").astype(float)
        return pandas.DataFrame(
            cells.reshape(self.rows, -1),
            index=self._extras["labels"].index(layout["labels"]),
            columns=layout["columns"],
        ).astype(_WHOLE_COLUMNS)

    def plot(self) -> "tuple[Axes, ...]":
        """Draws the counts with their fit, and the probability of a change."""
        return _figure.draw(json.loads(self._fit()[0]), self._extras["clock"])

    def _fit(self) -> list[bytes]:
        """Unpacked only on demand; see PythonSegment.java."""
        return zlib.decompress(self._extras["fit"]).split(b"\n", 2)
