"""What a planned measurement can do."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from . import _jvm
from ._answer import Answer, answer
from ._settings import PathLike, settings


@dataclass(frozen=True)
class Simulation:
    """How often segment finds the change, and the error that 95% of its finds keep."""

    trials: int
    seed: int
    bin: float
    duration: float
    found: float
    found_low: float
    found_high: float
    error95: float | None
    error95_low: float | None
    error95_high: float | None


@dataclass(frozen=True, repr=False)
class Plan(Answer):
    """anywhere_rmse is the least error that any method can have."""

    rates: tuple[float, float]
    duration: float
    bin: float | None
    within: float | None
    anywhere_rmse: float
    floor_rmse: float
    unbinned_rmse: float
    bin_limited: bool
    target: Literal["met", "reachable", "out-of-reach"] | None
    factor: float | None
    step_up: float | None
    step_down: float | None
    segment: Simulation

    def _repr_html_(self) -> str:
        fields = dataclasses.asdict(self)
        fields["segment.found"] = self.segment.found
        fields["segment.error95"] = self.segment.error95
        rows = "".join(
            f"<tr><th>{name}</th><td>{_brief(value)}</td></tr>"
            for name, value in fields.items()
            if value is not None and name != "segment"
        )
        return f"{super()._repr_html_() or ''}<table>{rows}</table>"


def _brief(value: object) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def plan(
    rates: Iterable[float],
    duration: float,
    *,
    bin: float | None = None,
    within: float | None = None,
    seed: int | None = None,
    plot: PathLike | None = None,
) -> Plan:
    """Says how well a change between two rates can be timed.

    rates     The counts in one unit of time, before and after the change.
    duration  How long you watch, in that unit.
    bin       The width of your bins; by default, too fine to matter.
    within    The root-mean-square error that you want: says what it takes.
    seed      Of the simulation of segment.
    plot      A .png or .svg file for the least error against the size of the step.
    """
    (reply,) = _jvm.ask({"call": "plan", "settings": settings(dict(locals()))})
    return answer(Plan, reply.fields)
