"""Serves a callable as a command estimator or generator. It reads the callable first."""

import base64
import functools
import importlib
import json
import linecache
import os
import pickle
import sys
from collections.abc import Callable, Mapping
from typing import Any

from ._fingerprint import Fingerprint
from ._lines import Fault, context_of, estimate_line, fault_line, object_line

_THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"


def main() -> None:
    if sys.platform != "win32":
        os.setsid()  # So that its guard can end all that the callable starts.
    # What the estimator prints goes to the run's log, and it cannot read our input.
    lines, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    for variable in _THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")  # Each core has a worker already.
    lines.readline()  # An empty one, once the guard is up.
    try:
        role, function = _load(lines.readline())
    except BaseException as raised:
        answers.write(fault_line(raised, loaded=False))
        return
    if role == "batched":
        from ._batches import BatchServer  # It needs NumPy.

        server = BatchServer(function)
        for line in lines:
            answers.writelines(server.serve(line, lines))
        return
    serve: Callable[[bytes], bytes] = functools.partial(_series, function)
    if role == "estimator":
        serve = _Estimator(function)
    for line in lines:
        try:
            answer = serve(line)
        except BaseException as raised:
            answer = fault_line(raised, loaded=True)
        answers.write(answer)


class _Estimator:
    """Turns a line with a series into a line with its estimate."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._known = b""
        self._fields: Mapping[str, Any] = {}

    def __call__(self, line: bytes) -> bytes:
        # The counts come first and the seed last, and what is between seldom changes.
        counts, _, rest = line.partition(b"], ")
        between, _, seed = rest.rpartition(b', "seed": ')
        if between != self._known:
            self._known, self._fields = between, json.loads(b"{" + between + b"}")
        told = context_of(self._fields, int(seed[:-2]))
        answer = self._function(json.loads(counts.partition(b": ")[2] + b"]"), told)
        return estimate_line(answer, told)


def _series(generator: Callable[..., Any], line: bytes) -> bytes:
    request = json.loads(line)
    series = generator(request["seed"], request["options"])
    return object_line(series, '{"counts": [3, 1, 9, 8], "changes": [2]}')


def _load(line: bytes) -> tuple[str, Callable[..., Any]]:
    role, pickled, imported, cells = pickle.loads(base64.b64decode(line))
    for file, source in cells.items():
        linecache.cache[file] = sum(map(len, source)), None, source, file
    for module, name, digest, value in imported:
        _agree(module, name, digest, value)
    return role, pickle.loads(pickled)


def _agree(module_name: str, name: str, digest: str, value: bytes | None) -> None:
    """A fresh import may differ from what the caller holds, and is then not run."""
    module = importlib.import_module(module_name)
    present = name in vars(module)
    if present and Fingerprint().of_global(module, name) == digest:
        return
    if value is not None:
        setattr(module, name, pickle.loads(value))
    elif present:
        raise Fault(
            "could not be loaded",
            f"{module_name}.{name} is not what {module.__file__} now holds. "
            f"Reload {module_name}, or start Python again.",
        )
