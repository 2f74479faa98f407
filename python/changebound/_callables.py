"""Packs a callable for the processes that run it; see _worker.py."""

import base64
import functools
import inspect
import io
import linecache
import os
import pickle
import sys
import types
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._errors import needed
from ._fingerprint import SCRIPT_NAMES, Fingerprint

_CACHED_FUNCTION: type[Any] = type(functools.cache(abs))
# The search path comes first, as this package may be found only through it.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from changebound._worker import main; main()"
)
_GUARD = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_guard.py")


@dataclass(frozen=True)
class Batched:
    """What `batched` returns. It can still be called as the function itself."""

    function: Callable[..., Any]

    def __call__(self, counts: Any, context: Any) -> Any:
        return self.function(counts, context)


def batched(function: Callable[..., Any]) -> Batched:
    """Marks an estimator as one that takes many series at once, for `run`. It needs NumPy.

    It gets an array of 64-bit counts with a series in each row, and the Model or the
    Context, whose seed is then an array with one for each row. It returns one of:

    - {"changes": array}, with a number or a row of changes for each series; "rates" may
      follow. A row with fewer changes than columns is filled up with the series' length.
    - Beside a model, an array with a row lambda1..lambda(K+1), t1..tK for each series.
    - A list with an ordinary answer for each series.

    A row's answer must depend on that row and its seed alone.
    """
    if not callable(function):
        raise ValueError(f"`batched` takes a function, and not {type(function).__name__}.")
    needed("numpy", "A batched estimator")
    return function if isinstance(function, Batched) else Batched(function)


def offer(role: str, name: str, function: Callable[..., object]) -> dict[str, object]:
    """The fields of PythonCallable.java, for an estimator or a generator."""
    served = role
    if isinstance(function, Batched):
        if role != "estimator":
            raise ValueError(f"`{role}s`: {name!r} cannot be batched; only an estimator can.")
        served, function = "batched", function.function
    _check_signature(role, name, function)
    needed("cloudpickle", f"A callable {role}")
    try:
        pickled = _dumps(function)
        code = Fingerprint().add(function)
        former = Fingerprint(whole_modules=True).add(function)
    except Exception as fault:
        raise ValueError(
            f"`{role}s`: {name!r} cannot be sent to the workers: {fault}. Make that "
            "object inside the function, or define both in a module that it imports."
        ) from fault
    imported = [
        (module, key, digest, _value_of(vars(sys.modules[module])[key]))
        for (module, key), digest in code.imported.items()
    ]
    # A notebook's cells are in no file, and a traceback should show their lines.
    cells = {
        file: linecache.getlines(file)
        for file in code.source_files
        if not os.path.exists(file)
    }
    path = [os.path.abspath(entry) for entry in sys.path]
    return {
        "role": role.upper(),
        "name": name,
        "program": [sys.executable, "-c", _START, *path],
        "guard": [sys.executable, "-I", "-S", _GUARD],
        "parcel": base64.b64encode(pickle.dumps((served, pickled, imported, cells))).decode(),
        "batched": served != role,
        "parts": code.parts,
        "formerParts": former.parts,
    }


def _check_signature(role: str, name: str, function: Callable[..., object]) -> None:
    arguments = ("counts", "model") if role == "estimator" else ("seed", "options")
    try:
        inspect.signature(function, follow_wrapped=False).bind(*arguments)
    except ValueError:
        pass  # A compiled function need not tell its arguments.
    except TypeError as fault:
        raise ValueError(
            f"`{role}s`: {name!r} must take two arguments, {' and '.join(arguments)}: {fault}."
        ) from None


def _value_of(value: object) -> bytes | None:
    """A global's pickle, unless it is code, which only an import can give."""
    if isinstance(value, (type, types.FunctionType, types.ModuleType, _CACHED_FUNCTION)):
        return None
    try:
        return _dumps(value)
    except Exception:
        return None


def _dumps(value: object) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.CloudPickler):  # type: ignore[misc]
        def reducer_override(self, item: Any) -> Any:
            # These would go by name, and a worker has no such name in its __main__.
            if isinstance(item, _CACHED_FUNCTION) and (
                item.__module__ in SCRIPT_NAMES or "<locals>" in item.__qualname__
            ):
                return _cached, (item.__wrapped__, item.cache_parameters())
            return super().reducer_override(item)

    # cloudpickle sends a script's own code whole, but knows a script by one name only.
    script = sys.modules.get("__mp_main__")
    spawned = getattr(script, "__name__", None) == "__mp_main__"
    if spawned and "__mp_main__" not in cloudpickle.list_registry_pickle_by_value():
        cloudpickle.register_pickle_by_value(script)
    file = io.BytesIO()
    Pickler(file).dump(value)
    return file.getvalue()


def _cached(function: Callable[..., object], parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)
