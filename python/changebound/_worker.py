"""Serves a callable as a command estimator or generator. It reads the callable first.

A fault is reported in place of an answer; see PythonCallable.java.
"""

import base64
import contextlib
import copy
import functools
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
from ._result import Context, Model

# Java cuts longer lines, and JSON may take six bytes for a character.
_MOST_CHARACTERS = 14_000
_THREAD_VARIABLES = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"


class _Fault(Exception):
    """Its arguments are what the estimator did, and a detail."""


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
        answers.write(_report(raised, loaded=False))
        return
    serve: Callable[[bytes], bytes] = functools.partial(_series, function)
    if role == "estimator":
        serve = _Estimator(function)
    for line in lines:
        try:
            answer = serve(line)
        except BaseException as raised:
            answer = _report(raised, loaded=True)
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
        told = _told(self._fields, int(seed[:-2]))
        answer = self._function(json.loads(counts.partition(b": ")[2] + b"]"), told)
        if isinstance(told, Model) and not isinstance(answer, Mapping):
            return _line(answer, 2 * len(told.alpha) - 1)
        return _object_line(answer, '{"changes": [48, 71]}')


def _told(fields: Mapping[str, Any], seed: int) -> Model | Context:
    # A copy, so that an estimator that pops an option finds it again on the next trial.
    options = copy.deepcopy(fields["options"]) if fields["options"] else {}
    if "alpha" not in fields:
        return Context(fields["length"], seed, options, fields.get("changes"))
    model = Model(fields["length"], fields["tau"], tuple(fields["alpha"]), fields["beta"])
    vars(model).update(seed=seed, options=options)
    return model


def _series(generator: Callable[..., Any], line: bytes) -> bytes:
    request = json.loads(line)
    series = generator(request["seed"], request["options"])
    return _object_line(series, '{"counts": [3, 1, 9, 8], "changes": [2]}')


def _object_line(answer: object, example: str) -> bytes:
    """Java checks what it holds."""
    try:
        if isinstance(answer, Mapping):
            return json.dumps(dict(answer), default=_plain).encode() + b"\n"
    except (TypeError, ValueError):
        pass
    raise _Fault(
        f"returned {reprlib.repr(answer)}",
        f'It must return a dict of lists of numbers, such as {example}; "rates" may follow.',
    )


def _plain(value: Any) -> object:
    """NumPy's and pandas' arrays and numbers, and any other iterable."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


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
        raise _Fault(
            "could not be loaded",
            f"{module_name}.{name} is not what {module.__file__} now holds. "
            f"Reload {module_name}, or start Python again.",
        )


def _line(estimate: Any, size: int) -> bytes:
    try:
        # Each of these can be iterated, but not over its numbers in order.
        if isinstance(estimate, (str, bytes, Set)) or getattr(estimate, "ndim", 1) != 1:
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
        'with None for any that it never estimates; or {"changes": [...]} for any number of them.',
    )


def _report(raised: BaseException, loaded: bool) -> bytes:
    """The reason is what a count of failed trials lists it as."""
    if isinstance(raised, _Fault):
        fault, detail = raised.args
        reason = fault
    else:
        frames = raised.__traceback__
        while frames and frames.tb_next and frames.tb_frame.f_globals is globals():
            frames = frames.tb_next
        detail = "".join(traceback.format_exception(type(raised), raised, frames))
        fault = f"raised {type(raised).__name__}" if loaded else "could not be loaded"
        reason = fault
        with contextlib.suppress(Exception):
            reason += f": {raised}" if str(raised) else ""
    report = {"fault": fault, "detail": detail, "reason": reason[:200], "loaded": loaded}
    while len(line := json.dumps(report)) > _MOST_CHARACTERS:
        third = len(detail) // 3
        report["detail"] = detail = detail[:third] + "\n...\n" + detail[-third:]
    return line.encode() + b"\n"
