"""What a worker's callable is told, and the lines for Java that its answers become.

A fault is reported in place of an answer; see PythonCallable.java.
"""

import contextlib
import copy
import json
import reprlib
import traceback
import types
from collections.abc import Mapping, Set
from typing import Any

from ._result import Context, Model

# Java cuts longer lines, and JSON may take six bytes for a character.
_MOST_CHARACTERS = 14_000


class Fault(Exception):
    """Its arguments are what the estimator did, and a detail."""


class Unusable(Fault):
    """No one trial is to blame, so it stops the estimator even if failures are counted."""


def context_of(fields: Mapping[str, Any], seed: Any) -> Model | Context:
    # A copy, so that an estimator that pops an option finds it again on the next trial.
    options = copy.deepcopy(fields["options"]) if fields["options"] else {}
    if "alpha" not in fields:
        return Context(fields["length"], seed, options, fields.get("changes"))
    model = Model(fields["length"], fields["tau"], tuple(fields["alpha"]), fields["beta"])
    vars(model).update(seed=seed, options=options)
    return model


def estimate_line(answer: object, context: Model | Context) -> bytes:
    if isinstance(context, Model) and not isinstance(answer, Mapping):
        return _line(answer, 2 * len(context.alpha) - 1)
    return object_line(answer, '{"changes": [48, 71]}')


def object_line(answer: object, example: str) -> bytes:
    """Java checks what it holds."""
    try:
        if isinstance(answer, Mapping):
            return json.dumps(dict(answer), default=_plain).encode() + b"\n"
    except (TypeError, ValueError):
        pass
    raise Fault(
        f"returned {reprlib.repr(answer)}",
        f'It must return a dict of lists of numbers, such as {example}; "rates" may follow.',
    )


def _plain(value: Any) -> object:
    """NumPy's and pandas' arrays and numbers, and any other iterable."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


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
    raise Fault(
        f"returned {reprlib.repr(estimate)}",
        f"It must return {size} finite numbers, for {', '.join(names)}, "
        'with None for any that it never estimates; or {"changes": [...]} for any number of them.',
    )


def fault_line(raised: BaseException, loaded: bool) -> bytes:
    """The reason is what a count of failed trials lists it as."""
    if isinstance(raised, Fault):
        fault, detail = raised.args
        reason = fault
    else:
        frames = raised.__traceback__
        while frames and frames.tb_next and _is_ours(frames.tb_frame):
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


def _is_ours(frame: types.FrameType) -> bool:
    return frame.f_globals.get("__package__") == __package__
