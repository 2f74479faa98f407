"""Lays Python's data out as columns of cells. Java decides what they mean."""

import collections
import datetime
import decimal
import json
import numbers
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ._settings import is_several

_KINDS = "a path, a list, a NumPy array, or a pandas Series or DataFrame"
_HELD_AS_NUMBERS = "bool", "bool_", "timedelta64"
# Months, and days with summer time, are even enough.
_CALENDAR_SPREAD = 1.125
_SHORTEST_DAY = datetime.timedelta(hours=23)
# pandas.cut rounds its edges to this, and widens an outer bin by this share of the range.
_CUT_ERROR = 1.01e-3


@dataclass(frozen=True)
class Column:
    """The cells are the values as JSON can hold them. The role is one of Field.java."""

    heading: str
    values: Any
    cells: list[Any]
    role: str = "UNKNOWN"


def column(heading: object, values: Any, role: str = "UNKNOWN") -> Column:
    """It copies the values, which the answer's labels must outlast."""
    name = "" if heading is None else str(heading)
    if is_pandas(values, "Series", "Index"):
        index = sys.modules["pandas"].Index(values, copy=True, tupleize_cols=False)
        return Column(name, index, _pandas_cells(index), role)
    if hasattr(values, "__array__") and not _has_zone(values):
        array = _array(values).copy()
        return Column(name, array, _numpy_cells(array), role)
    items = values.to_pylist() if hasattr(values, "to_pylist") else list(values)
    return Column(name, items, _cells(items), role)


def columns(data: Any, timed: bool) -> list[Column]:
    """Unless timed, an index that may be mere row numbers is left out."""
    if hasattr(data, "to_pandas") and hasattr(data, "__len__"):
        data = data.to_pandas()
    if is_pandas(data, "Series"):
        if data.dtype.kind == "M":
            return [column(data.name, data)]
        index = _index_columns(data.index, timed, alone=True)
        role = "VALUES" if index and timed else "UNKNOWN"
        return [*index, column("values" if data.name is None else data.name, data, role)]
    if is_pandas(data, "DataFrame"):
        own = [column(_heading(name), values) for name, values in data.items()]
        alone = len(own) == 1 and own[0].values.dtype.kind != "M"
        return _index_columns(data.index, timed, alone) + own
    if isinstance(data, Mapping):
        if all(map(is_several, data.values())):
            return [column(name, values) for name, values in data.items()]
        return [_times("key", data.keys()), column("value", data.values(), "VALUES")]
    if hasattr(data, "__array__") and not is_pandas(data, "Index"):
        return _array_columns(_array(data))
    if not is_several(data) or isinstance(data, (set, frozenset)) or hasattr(data, "read"):
        raise ValueError(f"`data` must be {_KINDS}, and not {type(data).__name__}.")
    return [column(None, data)] if is_pandas(data, "Index") else _list_columns(list(data))


def as_json(table: list[Column]) -> bytes:
    """See HeldColumns.java."""
    lengths = {len(each.cells) for each in table}
    if len(lengths) > 1:
        sizes = ", ".join(f"{each.heading!r} has {len(each.cells)}" for each in table)
        raise ValueError(f"The columns of `data` differ in length: {sizes}.")
    if lengths <= {0}:
        raise ValueError("`data` is empty.")
    layout = [[each.heading, each.role, each.cells] for each in table]
    return json.dumps(layout, separators=(",", ":")).encode()


def uneven_widths(index: Any) -> list[Any] | None:
    """Of an index of intervals that differ in width. Only their starts are sent as cells."""
    if not (index.dtype.kind == "O" and len(index) and all(map(_is_interval, index))):
        return None
    widths = [interval.length for interval in index]
    least, most = min(widths), max(widths)
    if isinstance(least, datetime.timedelta):
        even = most <= least * (_CALENDAR_SPREAD if least >= _SHORTEST_DAY else 1)
    else:
        even = most <= least * (1 + 1e-9) or _could_be_cut(sorted(index))
    return None if even else widths


def _is_interval(value: object) -> bool:
    return is_pandas(value, "Interval")


def _could_be_cut(intervals: list[Any]) -> bool:
    """Whether they are even but for what pandas.cut does to its edges."""
    edges = [float(intervals[0].left), *(float(each.right) for each in intervals)]
    bins = len(intervals)
    if bins < 3 or all(edge.is_integer() for edge in edges):
        return False
    width = (edges[-2] - edges[1]) / (bins - 2)
    rounding = _CUT_ERROR * min(1, 10 * max(-edges[0], edges[-1]))
    return all(
        abs(edge - edges[1] - (i - 1) * width)
        <= (rounding if 0 < i < bins else 3 * rounding + _CUT_ERROR * bins * width)
        for i, edge in enumerate(edges)
    )


def as_cell(value: object) -> object:
    """A truth value or a length of time, as the cells hold it; anything else as it is."""
    held = isinstance(value, datetime.timedelta) or type(value).__name__ in _HELD_AS_NUMBERS
    return _cell(value) if held else value


def is_pandas(value: object, *kinds: str) -> bool:
    pandas = sys.modules.get("pandas")
    return bool(pandas) and isinstance(value, tuple(getattr(pandas, x) for x in kinds))


def _heading(name: object) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _index_columns(index: Any, timed: bool, alone: bool) -> list[Column]:
    if index.nlevels > 1:
        return [
            column(name or f"level {level}", index.get_level_values(level))
            for level, name in enumerate(index.names)
        ]
    if index.name is not None or index.dtype.kind not in "iu":
        return [_times("index" if index.name is None else index.name, index)]
    if not timed or index.equals(sys.modules["pandas"].RangeIndex(len(index))):
        return []
    if index.is_monotonic_increasing:
        # Java takes a column with this heading for the times only if there is no other.
        return [column("index", index)]
    if alone:
        raise ValueError(
            "The index of `data` is whole numbers out of order, and has no name. If they "
            "are times, pass data.sort_index(); if they are left over from sorting or "
            "joining, pass data.reset_index(drop=True)."
        )
    return []


def _times(heading: object, values: Any) -> Column:
    """Words may be dates or mere names, which Java tells apart."""
    made = column(heading, values)
    words = all(isinstance(value, str) for value in made.values[:20])
    return Column(made.heading, made.values, made.cells, "UNKNOWN" if words else "TIMES")


def _has_zone(values: Any) -> bool:
    """Of polars or Arrow times, whose NumPy array is in UTC and has lost their zone."""
    kind = getattr(values, "dtype", getattr(values, "type", None))
    return bool(getattr(kind, "time_zone", None) or getattr(kind, "tz", None))


def _array(values: Any) -> Any:
    numpy = sys.modules["numpy"]
    if hasattr(values, "unmasked"):  # astropy's Masked
        values = numpy.ma.array(numpy.asarray(values.unmasked), mask=values.mask)
    if not numpy.ma.isMaskedArray(values):
        return numpy.asarray(values)
    return values.filled(values.dtype.type("NaT")) if values.dtype.kind in "Mm" else values


def _array_columns(array: Any) -> list[Column]:
    if array.dtype.names:
        return [column(name, array[name]) for name in array.dtype.names]
    if array.ndim == 1 or (array.ndim == 2 and 1 in array.shape):
        return [column(None, array.ravel())]
    if array.ndim == 2:
        return [column(None, values) for values in array.T]
    raise ValueError(f"`data` has {array.ndim} dimensions, but must have one or two.")


def _list_columns(items: list[Any]) -> list[Column]:
    if items and isinstance(items[0], Mapping):
        if all(isinstance(item, Mapping) for item in items):
            names = collections.ChainMap(*items[::-1])
            return [column(name, [item.get(name) for item in items]) for name in names]
    elif items and is_several(items[0]):
        if not all(is_several(item) and len(item) == len(items[0]) for item in items):
            hint = " Of a histogram, pass the counts alone." if len(items) == 2 else ""
            raise ValueError(f"The rows of `data` differ in length.{hint}")
        return [column(None, values) for values in zip(*items)]
    return [column(None, items)]


def _pandas_cells(index: Any) -> list[Any]:
    if getattr(index, "tz", None) is not None:
        return [None if x == "NaT" else x for x in index.astype(str).tolist()]
    if isinstance(index.dtype, sys.modules["numpy"].dtype):
        return _numpy_cells(index.to_numpy())
    return _cells(index)


def _numpy_cells(array: Any) -> list[Any]:
    numpy = sys.modules["numpy"]
    if array.ndim != 1:
        raise ValueError("A column of `data` holds arrays. Add them up, or choose one.")
    if array.dtype.kind == "M":
        # The coarsest unit that loses nothing, so that dates stay dates.
        missing = numpy.isnat(array)
        for unit in "D", "s", "ms", "us", "ns":
            if (missing | (array == array.astype(f"datetime64[{unit}]"))).all():
                break
        texts = numpy.datetime_as_string(array, unit=unit).astype(object)
        return list(numpy.where(missing, None, texts))
    if array.dtype.kind == "m":
        array = array / numpy.timedelta64(1, "s")
    elif array.dtype.kind == "f" and array.dtype.itemsize < 8:
        # So that 0.1 does not become 0.10000000149.
        array = array.astype(str).astype(float)
    return _cells(array.tolist())


def _cells(values: Iterable[Any]) -> list[Any]:
    return [x if type(x) in (int, float, str) else _cell(x) for x in values]


def _cell(value: Any) -> object:
    kind = type(value).__name__
    if value is None or kind in ("NAType", "NaTType", "MaskedConstant"):
        return None
    if hasattr(value, "unmasked"):  # one of astropy's Masked
        return None if value.mask else _cell(value.unmasked[()])
    if kind == "datetime64":
        return None if value != value else str(value)
    if kind == "timedelta64":
        return _numpy_cells(value.reshape(1))[0]
    if isinstance(value, numbers.Integral) or kind in ("bool", "bool_"):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if kind == "Period":
        return str(value.start_time).removesuffix(" 00:00:00")
    if kind == "Interval":
        return _cell(value.left)
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
