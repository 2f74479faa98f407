"""Turns Java's JSON into frozen dataclasses."""

import functools
import re
import types
import typing
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, TypeVar

from ._errors import ChangeboundWarning

# The name of a row: text from a file, or a value of the caller's own.
Label = Annotated[Any, "label"]
Numbers = tuple[float, ...]
Matrix = tuple[Numbers, ...]
# One for each parameter, and None where there is none.
Gappy = tuple[float | None, ...]

A = TypeVar("A", bound="Answer")


class Answer:
    """Prints as the command does, and shows its tables in a notebook."""

    # What came beside the JSON. It is no field, so asdict and == leave it out.
    _extras: Mapping[str, Any] = types.MappingProxyType({})

    def __repr__(self) -> str:
        return str(self._extras.get("text", object.__repr__(self))).rstrip()

    def _repr_html_(self) -> str | None:
        return self._extras.get("html")


def answer(
    kind: type[A],
    reply: Mapping[str, Any],
    label: Callable[[str], object] = str,
    **extras: object,
) -> A:
    made = typing.cast(A, _build(kind, reply["json"], label))
    shown = {"text": reply["text"], "html": reply["html"]}
    object.__setattr__(made, "_extras", {**shown, **extras})
    return made


def warn(messages: Iterable[str]) -> None:
    """For the exported functions, so that a warning names their caller's line."""
    for message in messages:
        warnings.warn(message, ChangeboundWarning, stacklevel=3)


def _build(hint: Any, value: Any, label: Callable[[str], object]) -> object:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if value is None:
        return None
    if hint == Label:
        return label(value)
    if origin in (typing.Union, types.UnionType):
        return _build(parts[0], value, label)
    if origin is tuple:
        return tuple(_build(parts[0], each, label) for each in value)
    if origin is Mapping:
        return {parts[0](key): _build(parts[1], x, label) for key, x in value.items()}
    if hasattr(hint, "__dataclass_fields__"):
        hints = _hints(hint)
        named = {_snake_case(key): each for key, each in value.items()}
        return hint(**{key: _build(hints[key], x, label) for key, x in named.items()})
    # JSON has infinity only as text.
    return float(value) if hint is float else value


@functools.cache
def _hints(kind: type) -> dict[str, Any]:
    return typing.get_type_hints(kind, include_extras=True)


@functools.cache
def _snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)
