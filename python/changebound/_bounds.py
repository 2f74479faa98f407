"""The paper's bound and the floors for one model. All are mean square errors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import overload

from . import _jvm
from ._answer import Answer, Gappy, Matrix, Numbers, answer, warn
from ._settings import settings


@dataclass(frozen=True)
class Floor:
    """The largest floor on each parameter, and the bound that gives it."""

    mse: Gappy
    source: tuple[str | None, ...]


@dataclass(frozen=True)
class Covering:
    """The paper's B*. Only its determinant is a proven floor."""

    matrix: Matrix
    log_det: float
    gap: float | None
    vectors: int
    exhaustive: bool
    note: str | None = None


@dataclass(frozen=True)
class Single:
    mse: Numbers
    h: tuple[tuple[int, ...], ...]
    exhaustive: bool


@dataclass(frozen=True)
class Joint:
    matrix: Matrix


@dataclass(frozen=True)
class Diagonal:
    mse: Gappy
    note: str | None = None


@dataclass(frozen=True)
class Certified:
    """A statistical floor: each value is too high with the chance delta at most."""

    mse: Gappy
    delta: float
    estimate: Gappy
    estimate_std_error: Gappy
    few_errors: tuple[bool | None, ...]
    trials: int
    note: str | None = None


@dataclass(frozen=True, repr=False)
class Bounds(Answer):
    """Each tuple follows parameters. A bound that was not computed is None."""

    parameters: tuple[str, ...]
    floor: Floor
    covering: Covering | None
    single: Single | None
    joint: Joint | None
    ziv_zakai: Diagonal | None
    known_changes: Diagonal | None
    limit: Diagonal | None
    known_rates: Diagonal | None
    certified: Certified | None
    left_out: Mapping[str, str]


@dataclass(frozen=True, repr=False)
class ShiftBound(Answer):
    """The paper's R(h), for one shift of each change."""

    parameters: tuple[str, ...]
    matrix: Matrix


@overload
def bound(
    length: int,
    alpha: Iterable[float],
    beta: float,
    *,
    tau: int | None = None,
    bounds: str | Iterable[str] | None = None,
    certified_budget: float | None = None,
    workers: int | None = None,
) -> Bounds:
    ...


@overload
def bound(
    length: int,
    alpha: Iterable[float],
    beta: float,
    *,
    tau: int | None = None,
    h: int | Iterable[int],
) -> ShiftBound:
    ...


def bound(
    length: int,
    alpha: Iterable[float],
    beta: float,
    *,
    tau: int | None = None,
    h: int | Iterable[int] | None = None,
    bounds: str | Iterable[str] | None = None,
    certified_budget: float | None = None,
    workers: int | None = None,
) -> Bounds | ShiftBound:
    """Computes the least error with which rates and changes can be estimated.

    length            The number of samples.
    alpha             The shape of each rate's Gamma prior: K+1 values for K changes.
    beta              The inverse scale of every rate's prior.
    tau               The longest step between changes; by default the largest that fits.
    h                 Gives only R(h), for one shift of each change.
    bounds            The names of the bounds; by default, those that apply.
    certified_budget  Lets the certified floor do so many times its usual work.
    workers           Tasks to run at once; by default, one for each core.
    """
    (reply,) = _jvm.ask({"call": "bound", "settings": settings(dict(locals()), ["alpha"])})
    warn(reply.fields["warnings"])
    if h is None:
        return answer(Bounds, reply.fields)
    return answer(ShiftBound, reply.fields)
