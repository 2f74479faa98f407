"""Finds the changes in counts or event times."""

import datetime
import numbers
import os
import typing
from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

from . import _jvm
from ._answer import answer, warn
from ._columns import Column, as_cell, as_json, column, columns, is_pandas, uneven_widths
from ._errors import needed
from ._labels import ColumnLabels, Labels, RowLabels
from ._segmentation import Segmentation
from ._settings import PathLike, absolute, is_several, settings

Data = PathLike | Iterable[Any]
# A column's heading or its number from 1; or, beside data in memory, its values.
ColumnLike = str | int | Iterable[Any]
Spans = str | Iterable[Any]

_BESIDE_THE_DATA = "labels", "exposure", "background_column"


@overload
def segment(data: Data, *, by: None = None, **options: Any) -> Segmentation:
    ...


@overload
def segment(data: Data, *, by: str | int, **options: Any) -> dict[Any, Segmentation]:
    ...


def segment(  # type: ignore[misc]
    data: Data,
    *,
    column: str | int | None = None,
    labels: ColumnLike | None = None,
    exposure: ColumnLike | None = None,
    background_column: ColumnLike | None = None,
    events: bool = False,
    waits: bool = False,
    cumulative: bool = False,
    where: str | Iterable[str] | Mapping[str, object] | None = None,
    by: str | int | None = None,
    sum: bool = False,
    skipped: Literal["missing", "zero"] | None = None,
    observed: Spans | None = None,
    unobserved: Spans | None = None,
    scale: float | None = None,
    round: bool = False,
    negative: Literal["stop", "missing"] | None = None,
    bin: str | float | datetime.timedelta | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    time_format: str | None = None,
    sheet: str | int | None = None,
    background: str | None = None,
    period: float | Iterable[float] | None = None,
    min_length: int | None = None,
    changes: int | Literal["auto"] | None = None,
    max_changes: int | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    tau: int | None = None,
    dispersion: float | None = None,
    plot: PathLike | None = None,
    fit: PathLike | None = None,
) -> Segmentation | dict[Any, Segmentation]:
    """Finds the changes in counts or event times, with their uncertainty.

    data is a list, a NumPy array, a pandas Series or DataFrame, or a file's path.
    A pandas index gives the times, and labels come back as its values.

    The options are the flags of `changebound segment --help`. The commonest:

    column      The column of counts, or of event times.
    events      Each value is the time of one event.
    exposure    The width of each bin: a column's name, or the widths themselves.
    where       Reads only some rows: "mag>=2", or dict(region="north").
    by          Segments each group of a column apart, and returns a dict of them.
    bin         Merges so many rows; or a width such as "15m", "1d" or "1mo".
    background  What the rate does between changes. "none" takes it as flat.
    changes     Their number, if you know it.
    """
    options = {key: value for key, value in locals().items() if key != "data"}
    source: _File | _Held
    source = _File(data) if isinstance(data, (str, os.PathLike)) else _Held(data, options)
    request = dict(source.request, call="segment", settings=settings(options))
    warn(source.warnings)
    found = {}
    for reply in _jvm.ask(request, source.attachment):
        fields = reply.fields
        warn(fields["warnings"])
        if "json" in fields:
            fields["json"]["file"] = source.request.get("name")
            names = source.labels(fields["labelTitle"], fields.get("lines"))
            extras = {"labels": names, "clock": fields["clock"], "fit": reply.attachment}
            one = answer(Segmentation, fields, names, **extras)
            found[None if one.group is None else source.groups(one.group)] = one
    return found[None] if by is None else found


class _File:
    attachment = b""
    groups = Labels()
    warnings: list[str] = []

    def __init__(self, path: PathLike) -> None:
        self.request: dict[str, object] = {"name": os.fspath(path), "file": absolute(path)}

    def labels(self, title: str, lines: list[int] | None) -> Labels:
        return Labels()


class _Held:
    """Data in memory. Options that hold a column's values are changed to name it."""

    def __init__(self, data: Any, options: dict[str, Any]) -> None:
        self._table = columns(data, timed=not (options["events"] or options["waits"]))
        has_index = is_pandas(data, "Series", "DataFrame")
        headings = [each.heading.lower() for each in self._table]
        if has_index and options["exposure"] is None and "exposure" not in headings:
            options["exposure"] = uneven_widths(data.index)
        self._spell_as_cells(options)
        self.warnings = self._number_own_columns(data, options)
        for key in _BESIDE_THE_DATA:
            if is_several(options[key]):
                self._table.append(self._beside(data, key, options[key]))
                options[key] = key
        self.attachment = as_json(self._table)
        by = str(options["by"]).lower()
        grouping = [x for n, x in enumerate(self._table, 1) if by in (x.heading.lower(), str(n))]
        self.groups = ColumnLabels(grouping[0]) if grouping else Labels()
        whole = options["where"] is None and options["by"] is None
        self._index = data.index if has_index else None
        self.request: dict[str, object] = {"wantsLines": has_index and not whole}

    def _spell_as_cells(self, options: dict[str, Any]) -> None:
        """Truth values and lengths of time are sent as numbers, so the options must be too."""
        if isinstance(options["where"], Mapping):
            options["where"] = {key: _as_cells(x) for key, x in options["where"].items()}
        for key in "observed", "unobserved":
            options[key] = _as_cells(options[key])
        elapsed = next((each for each in self._table if _holds_elapsed(each)), None)
        width = options["bin"]
        if elapsed and isinstance(width, str) and width[-1:].isalpha():
            width = needed("pandas", "A `bin` with a unit").Timedelta(width)
        if elapsed and as_cell(width) is not width:
            events = options["events"] or options["waits"] or len(self._table) == 1
            options["bin"] = as_cell(width) if events else _rows_in(width, elapsed)

    def _number_own_columns(self, data: Any, options: dict[str, Any]) -> list[str]:
        """The index is sent as a column too, but must not count as one."""
        headings = data.columns if is_pandas(data, "DataFrame") else []
        own = len(headings) or len(self._table)
        doubts = []
        for key in "column", "by", *_BESIDE_THE_DATA:
            number = options[key]
            if isinstance(number, numbers.Integral) and number not in headings and int(number) > 0:
                options[key] = int(number) + len(self._table) - own
                if int(number) < own:
                    doubts.append(
                        f"{key}={number} counts the columns from 1, unlike Python. "
                        f"To say that you meant so, write {key}='{options[key]}'."
                    )
        return doubts

    def _beside(self, data: Any, key: str, values: Any) -> Column:
        indexed = is_pandas(values, "Series") and is_pandas(data, "Series", "DataFrame")
        if indexed and not values.index.equals(data.index):
            raise ValueError(f"`{key}` has another index than `data`. Align the two.")
        added = column(key, values)
        if self._table and len(added.cells) != len(self._table[0].cells):
            rows = len(self._table[0].cells)
            raise ValueError(f"`{key}` has {len(added.cells)} values for {rows} rows.")
        return added

    def labels(self, title: str, lines: list[int] | None) -> Labels:
        """The title is a column's heading, or Java's own word for what it made.

        The lines are the numbers of the rows that were chosen, unless all were.
        """
        named = [each for each in self._table if each.heading == title]
        if not named and title == "Row":
            chosen = slice(None) if lines is None else [line - 1 for line in lines]
            return RowLabels(None if self._index is None else self._index[chosen])
        times = [each for each in self._table if _holds_times(each) or _holds_elapsed(each)]
        alone = self._table if len(self._table) == 1 else []
        found = named or alone or (times if title in ("Start of bin", "Label") else [])
        return ColumnLabels(found[0]) if found else RowLabels()


def _holds_times(each: Column) -> bool:
    first = each.values[0]
    return isinstance(first, datetime.date) or type(first).__name__ == "datetime64"


def _holds_elapsed(each: Column) -> bool:
    first = each.values[0] if each.cells else None
    return isinstance(first, datetime.timedelta) or type(first).__name__ == "timedelta64"


def _as_cells(value: Any) -> object:
    several = is_several(value) and not isinstance(value, (Mapping, set, frozenset))
    return [_as_cells(each) for each in value] if several else as_cell(value)


def _rows_in(width: Any, elapsed: Column) -> int:
    times = sorted({cell for cell in elapsed.cells if cell is not None and cell == cell})
    step = min((later - time for time, later in zip(times, times[1:])), default=1)
    rows = typing.cast(float, as_cell(width)) / step
    if rows < 0.5 or abs(rows - round(rows)) > 1e-6 * rows:
        raise ValueError(f"`bin` must be a multiple of the rows' {step:g} seconds, but is {width}.")
    return round(rows)
