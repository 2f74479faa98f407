"""Turns the labels that Java prints back into the caller's own values."""

import datetime
import functools
import sys
from typing import Any

from ._columns import Column, is_pandas
from ._errors import needed


class Labels:
    """Of a file, which has only text."""

    def __call__(self, label: str) -> object:
        return label

    def index(self, labels: list[str]) -> Any:
        return needed("pandas", "to_pandas()").Index(list(map(self, labels)))


class RowLabels(Labels):
    """Of rows that have only their numbers from 1, and perhaps a pandas index."""

    def __init__(self, index: Any = None) -> None:
        self._index = index

    def __call__(self, label: str) -> object:
        value = _number_or_text(label)
        if self._index is None or not isinstance(value, int):
            return value
        return _plain(self._index[value - 1])


class ColumnLabels(Labels):
    """Of a column. A skipped period or a bin gets a new value of the column's type."""

    def __init__(self, column: Column) -> None:
        self._column = column

    def __call__(self, label: str) -> object:
        row = self._row(label)
        return self._made(label) if row is None else _plain(self._column.values[row])

    def index(self, labels: list[str]) -> Any:
        values, rows = self._column.values, list(map(self._row, labels))
        if is_pandas(values, "Index") and None not in rows:
            return values.take(rows)
        return super().index(labels).rename(getattr(values, "name", None))

    @functools.cached_property
    def _rows(self) -> dict[object, int]:
        return {cell: row for row, cell in enumerate(self._column.cells)}

    def _row(self, label: str) -> int | None:
        row = self._rows.get(label)
        return self._rows.get(_number_or_text(label)) if row is None else row

    def _made(self, label: str) -> object:
        cells = enumerate(self._column.cells)
        like = self._column.values[next((i for i, x in cells if x is not None), 0)]
        try:
            return _like(like.left if is_pandas(like, "Interval") else like, label)
        except ValueError:
            return label


def _like(model: Any, label: str) -> object:
    if isinstance(model, str):
        return label
    if is_pandas(model, "Period"):
        return type(model)(sys.modules["pandas"].Timestamp(label), model.freq)
    if is_pandas(model, "Timestamp"):
        time = type(model)(label)
        if time.tz is None and model.tz is not None:
            return time.tz_localize(model.tz, ambiguous=True, nonexistent="shift_forward")
        return time if model.tz is None else time.tz_convert(model.tz)
    if isinstance(model, datetime.date):
        # A year or a month is spelled without its first day.
        whole = label + "-01-01"[max(0, len(label) - 4):]
        parsed = datetime.datetime.fromisoformat(whole.replace("Z", "+00:00"))
        if not isinstance(model, datetime.datetime):
            return parsed.date()
        if parsed.tzinfo is None:
            return parsed.replace(tzinfo=model.tzinfo)
        return parsed.astimezone(model.tzinfo)
    if isinstance(model, datetime.timedelta):
        return type(model)(seconds=float(label))
    if type(model).__name__ == "datetime64":
        return type(model)(label)
    if type(model).__name__ == "timedelta64":
        return type(model)(round(float(label) * 1e9), "ns")
    return float(label) if isinstance(model, float) else _number_or_text(label)


def _number_or_text(label: str) -> object:
    for kind in int, float:
        try:
            return kind(label)
        except ValueError:
            pass
    return label


def _plain(value: Any) -> object:
    """NumPy's numbers become Python's, which print as numbers and go into JSON."""
    dtype = getattr(value, "dtype", None)
    return value.item() if getattr(dtype, "kind", "O") in "iufbU" else value
