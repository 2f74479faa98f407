"""Serves a batched estimator: series come as bytes, and tables of answers go back so.

See SeriesWriter.java and AnswerRows.java.
"""

import base64
import json
import re
import reprlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import IO, Any

from ._errors import needed
from ._lines import Fault, Unusable, context_of, estimate_line, fault_line
from ._result import Context, Model

numpy = needed("numpy", "A batched estimator")

_FORM = (
    'It must return one answer for each row: {"changes": array} with a row or a number for '
    'each, where "rates" may follow; beside a model, an array with a row of parameters for '
    "each; or a list of ordinary answers."
)
# The check that rows do not affect each other takes from this many rows to that many.
_FEWEST_CHECKED, _MOST_CHECKED = 4, 64
_NUMBER = re.compile(rb"-?\d[\d.e+-]*")


@dataclass(frozen=True)
class _Batch:
    """Series of one length. The fields are those of a command's line."""

    fields: Mapping[str, Any]
    seeds: Any
    counts: Any

    def __len__(self) -> int:
        return len(self.seeds)

    def __getitem__(self, rows: slice) -> "_Batch":
        return _Batch(self.fields, self.seeds[rows], self.counts[rows])


class _Answers:
    """What one call returned, checked to hold one answer for each row."""

    def __init__(self, returned: Any, rows: int, context: Model | Context) -> None:
        self._rows, self._context = rows, context
        self._keyed = isinstance(returned, Mapping)
        parts = returned.items() if self._keyed else [("parameters", returned)]
        self._parts = {key: _sequence(each) for key, each in parts if each is not None}
        if not self._fits():
            series = "one series" if rows == 1 else f"{rows} series"
            raise Unusable(f"returned {_described(returned)} for {series}", _FORM)

    def lines(self) -> Iterator[bytes]:
        """Runs of finite rows go as tables. Any other goes alone, and is told what is wrong."""
        kinds = "parameters", "changes", "rates"
        tables = {
            kind: self._parts[kind].reshape(self._rows, -1)
            for kind in kinds
            if _is_table(self._parts.get(kind))
        }
        # Java makes room for a change and a rate at each sample.
        widest = max((each.shape[1] for each in tables.values()), default=0)
        if len(tables) < len(self._parts) or widest > self._context.length:
            yield from map(self.line, range(self._rows))
            return
        table = numpy.hstack(list(tables.values())).astype("<f8", copy=False)
        head = " ".join(str(tables[kind].shape[1] if kind in tables else -1) for kind in kinds)
        start = 0
        for end in [*numpy.flatnonzero(~(abs(table) < 1e60).all(axis=1)), self._rows]:
            if end > start:
                values = base64.b64encode(table[start:end].tobytes())
                yield b"#%d %s %s\n" % (end - start, head.encode(), values)
            if end < self._rows:
                yield self.line(end)
            start = end + 1

    def line(self, row: int) -> bytes:
        try:
            answer = {key: each[row] for key, each in self._parts.items()}
            return estimate_line(answer if self._keyed else answer["parameters"], self._context)
        except Fault as fault:
            return fault_line(fault, loaded=True)

    def _fits(self) -> bool:
        if any(each is None or len(each) != self._rows for each in self._parts.values()):
            return False
        if self._keyed:
            return {"changes"} <= set(self._parts) <= {"changes", "rates"}
        answers = self._parts.get("parameters")
        if answers is None or getattr(answers, "dtype", object) == object:
            return answers is not None
        return isinstance(self._context, Model) and bool(
            answers.shape == (self._rows, 2 * self._context.changes + 1)
        )


class BatchServer:
    """Calls a function on each batch, and on its parts to find the rows that it fails on."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._checked = False
        # Once glibc has freed so large a block, it keeps the memory of smaller arrays between
        # calls. Otherwise page faults take a third of a quick function's time.
        numpy.empty(1 << 24, numpy.uint8)

    def serve(self, head: bytes, source: IO[bytes]) -> Iterator[bytes]:
        """Reads the batch that follows its first line, and yields its answers in order."""
        fields = json.loads(head)
        rows, length = fields["rows"], fields["length"]
        numbers = numpy.frombuffer(source.read(4 * rows * (1 + length)), "<i4")
        batch = _Batch(fields, numbers[:rows], numbers[rows:].reshape(rows, length))
        try:
            if not self._checked and rows >= _FEWEST_CHECKED:
                self._checked = True
                self._check_rows_apart(batch[:_MOST_CHECKED])
            yield from self._lines(batch)
        except Unusable as fault:
            yield fault_line(fault, loaded=False)

    def _lines(self, batch: _Batch) -> Iterator[bytes]:
        try:
            answers = self._call(batch)
        except Unusable:
            raise
        except BaseException as raised:
            failure = fault_line(raised, loaded=True)
        else:
            yield from answers.lines()
            return
        if len(batch) == 1:
            yield failure
        else:
            half = len(batch) // 2
            yield from self._lines(batch[:half])
            yield from self._lines(batch[half:])

    def _call(self, batch: _Batch) -> _Answers:
        # Copies, which the function may change. With 64 bits, their products do not overflow.
        context = context_of(batch.fields, batch.seeds.astype(numpy.int64))
        returned = self._function(batch.counts.astype(numpy.int64), context)
        if isinstance(returned, Mapping) and returned.get("failed") is not None:
            raise Fault(f"gave up: {returned['failed']}", "It returned that in place of an answer.")
        return _Answers(returned, len(batch), context)

    def _check_rows_apart(self, batch: _Batch) -> None:
        """A sum without its axis would silently blend the trials, and no run would repeat."""
        counts = batch.counts.copy()
        counts[1::2] = counts[:-1:2]
        try:
            usual = self._even_rows(batch)
            moved = not _agree(usual, self._even_rows(_Batch(batch.fields, batch.seeds, counts)))
            blends = moved and _agree(usual, self._even_rows(batch))
        except BaseException:
            return  # The batch itself will show on which trial it fails.
        if blends:
            raise Unusable(
                "changed its answer for one series when the others of its batch changed",
                "Each row must be answered from that row and its seed alone. Check that every "
                "sum, mean and argmax has axis=1.",
            )

    def _even_rows(self, batch: _Batch) -> list[float]:
        lines = map(self._call(batch).line, range(0, len(batch), 2))
        return [float(number) for line in lines for number in _NUMBER.findall(line)]


def _agree(first: list[float], second: list[float]) -> bool:
    """Loosely, as a fit may iterate until all of its rows have converged."""
    return len(first) == len(second) and bool(numpy.allclose(first, second, rtol=1e-4))


def _sequence(value: Any) -> Any:
    """An array or a list to be indexed by row; None if it is neither."""
    if hasattr(value, "__array__"):
        array = numpy.asanyarray(value)
        return array if array.ndim else None
    return value if isinstance(value, (list, tuple)) else None


def _is_table(value: Any) -> bool:
    return type(value) is numpy.ndarray and value.ndim <= 2 and value.dtype.kind in "iuf"


def _described(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key!r}: {_described(each)}" for key, each in value.items()) + "}"
    if getattr(value, "ndim", 0):
        return f"an array of the shape {tuple(value.shape)}"
    if isinstance(value, (list, tuple)):
        return f"a {type(value).__name__} of {len(value)}"
    return reprlib.repr(value)
