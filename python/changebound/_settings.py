"""Turns keyword arguments into Java's settings, whose values Java checks."""

import datetime
import numbers
import os
from collections.abc import Iterable, Mapping

PathLike = str | os.PathLike[str]
# A constant of Setting.java, and its value as text.
Choice = tuple[str, str]

_SWITCHES = {"events", "waits", "cumulative", "sum", "round", "no_dashboard"}
_PATHS = {"plot", "fit", "out", "keys", "jar"}
_SPANS = {"observed", "unobserved"}
_REPEATABLE = {"where", "period", "rates", "h", "bounds", "jar", "redo"} | _SPANS


def settings(options: Mapping[str, object], repeatable: Iterable[str] = ()) -> list[Choice]:
    """An option that is None, or a switch that is off, is left out."""
    choices = []
    for key, value in options.items():
        setting = key.upper()
        if value is None:
            continue
        if key in _SWITCHES:
            if is_several(value) or value not in (True, False):
                raise ValueError(f"`{key}` must be True or False, but is {value!r}.")
            choices += [(setting, "")] if value else []
        elif is_several(value):
            if key not in {*_REPEATABLE, *repeatable}:
                raise ValueError(f"`{key}` takes one value, but got several.")
            choices += [(setting, _word(key, each)) for each in _items(key, value)]
        else:
            choices.append((setting, _word(key, value)))
    return choices


def is_several(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, (str, bytes))
        and getattr(value, "ndim", 1) > 0
    )


def _items(key: str, value: object) -> list[object]:
    assert isinstance(value, Iterable)
    if key == "where" and isinstance(value, Mapping):
        return [
            f"{column}={_word(key, each)}"
            for column, wanted in value.items()
            for each in (wanted if is_several(wanted) else [wanted])
        ]
    if isinstance(value, (Mapping, set, frozenset)):
        raise ValueError(f"`{key}` takes a list, and not a {type(value).__name__}.")
    items = list(value)
    if not items and key in ("bounds", "h", "rates", "alpha", "observed"):
        raise ValueError(f"`{key}` is empty. Give it at least one value.")
    one_span = key in _SPANS and not any(is_several(x) or ".." in str(x) for x in items)
    return [items] if one_span and items else items


def _word(key: str, value: object) -> str:
    if key in _SPANS and is_several(value):
        assert isinstance(value, Iterable)
        ends = [_word("", end) for end in value]
        if len(ends) != 2:
            raise ValueError(f"`{key}` takes pairs, as in [(0, 100), (160, 260)].")
        return "..".join(ends)
    if key in _PATHS:
        if not isinstance(value, (str, os.PathLike)):
            raise ValueError(f"`{key}` must be a path, but is {value!r}.")
        return absolute(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, datetime.timedelta) and key == "bin":
        return _word("", value.total_seconds()) + "s"
    if key == "bin" and isinstance(width := getattr(value, "freqstr", value), str):
        # pandas leaves out a count of 1, as in "D".
        return "1" + width if width.isalpha() else width
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        # So that a whole number may be written as 1e5.
        number = float(value)
        return str(int(number)) if number.is_integer() and abs(number) < 1e19 else str(number)
    return str(value)


def absolute(path: PathLike) -> str:
    """The kept JVM does not follow this process's working directory."""
    expanded = os.path.expanduser(os.fspath(path))
    return expanded if os.path.isabs(expanded) else os.path.join(os.getcwd(), expanded)
