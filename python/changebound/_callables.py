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
from typing import Any

from ._errors import needed
from ._fingerprint import SCRIPT_NAMES, Fingerprint

_CACHED_FUNCTION: type[Any] = type(functools.cache(abs))
# The search path comes first, as this package may be found only through it.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from changebound._worker import main; main()"
)
_GUARD = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_guard.py")


def offer(role: str, name: str, function: Callable[..., object]) -> dict[str, object]:
    """The fields of PythonCallable.java, for an estimator or a generator."""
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
        "parcel": base64.b64encode(pickle.dumps((role, pickled, imported, cells))).decode(),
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
