"""Serves a callable as a command estimator. Its first line of input is the callable.

A fault is answered with an object in place of an estimate; see PythonCallable.java.
"""

import base64
import importlib
import json
import linecache
import os
import pickle
import reprlib
import sys
import traceback
from collections.abc import Callable, Mapping, Set
from typing import Any

from ._fingerprint import Fingerprint
from ._result import Model

# Java cuts longer lines, and JSON may take six bytes for a character.
_MOST_CHARACTERS = 14_000
_THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"


class _Fault(Exception):
    """Its arguments are what the estimator did, and a detail."""


def main() -> None:
    # What the estimator prints goes to the run's log, and it cannot read our input.
    lines, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    for variable in _THREAD_VARIABLES:
        os.environ.setdefault(variable, "1")  # Each core has a worker already.
    doing = "could not be loaded"
    try:
        estimator = _load(lines.readline())
        doing = "raised"
        known, model = b"", None
        for line in lines:
            # The counts come first, and the rest is the same for a whole task.
            counts, _, prior = line.partition(b"], ")
            if model is None or prior != known:
                fields = json.loads(b"{" + prior)
                fields["alpha"] = tuple(fields["alpha"])
                known, model = prior, Model(**fields)
            estimate = estimator(json.loads(counts.partition(b": ")[2] + b"]"), model)
            answers.write(_line(estimate, 2 * len(model.alpha) - 1))
    except _Fault as fault:
        answers.write(_report(*fault.args))
    except BaseException as raised:
        frames = raised.__traceback__ and raised.__traceback__.tb_next
        trace = "".join(traceback.format_exception(type(raised), raised, frames))
        what = f"raised {type(raised).__name__}" if doing == "raised" else doing
        answers.write(_report(what, trace))


def _load(line: bytes) -> Callable[..., Any]:
    pickled, imported, cells = pickle.loads(base64.b64decode(line))
    for file, source in cells.items():
        linecache.cache[file] = sum(map(len, source)), None, source, file
    for module, name, digest, value in imported:
        _agree(module, name, digest, value)
    estimator: Callable[..., Any] = pickle.loads(pickled)
    return estimator


def _agree(module_name: str, name: str, digest: str, value: bytes | None) -> None:
    """A fresh import may differ from what the caller holds, and is then not run."""
    module = importlib.import_module(module_name)
    present = name in vars(module)
    if present and Fingerprint().of_global(module, name) == digest:
        return
    if value is not None:
        setattr(module, name, pickle.loads(value))
    elif present:
        raise _Fault(
            "could not be loaded",
            f"{module_name}.{name} is not what {module.__file__} now holds. "
            f"Reload {module_name}, or start Python again.",
        )


def _line(estimate: Any, size: int) -> bytes:
    try:
        # Each of these can be iterated, but not over its numbers in order.
        if isinstance(estimate, (str, bytes, Mapping, Set)) or getattr(estimate, "ndim", 1) != 1:
            raise TypeError
        values = [None if each is None else float(each) for each in estimate]
    except (TypeError, ValueError):
        values = []
    if len(values) == size and all(x is None or abs(x) < 1e60 for x in values):
        return json.dumps(values).encode() + b"\n"
    names = [f"lambda{k}" for k in range(1, size // 2 + 2)]
    names += [f"t{k}" for k in range(1, size // 2 + 1)]
    raise _Fault(
        f"returned {reprlib.repr(estimate)}",
        f"It must return {size} finite numbers, for {', '.join(names)}, "
        "with None for any that it never estimates.",
    )


def _report(fault: str, detail: str) -> bytes:
    while len(line := json.dumps({"fault": fault, "detail": detail})) > _MOST_CHARACTERS:
        third = len(detail) // 3
        detail = detail[:third] + "\n...\n" + detail[-third:]
    return line.encode() + b"\n"
