"""How precisely can abrupt changes in a Poisson rate be located?

segment finds the changes in your counts, plan says what a measurement can do, bound
gives the floors on the error, and run measures estimators against them. The work is
done by a Java program in this package, which needs Java 17 or newer.
"""

from ._bounds import Bounds, ShiftBound, bound
from ._callables import batched
from ._errors import ChangeboundWarning, RunError
from ._plan import Plan, plan
from ._result import Context, Model, Result
from ._run import run
from ._segment import segment
from ._segmentation import Segmentation

__all__ = [
    "Bounds",
    "ChangeboundWarning",
    "Context",
    "Model",
    "Plan",
    "Result",
    "RunError",
    "Segmentation",
    "ShiftBound",
    "batched",
    "bound",
    "plan",
    "run",
    "segment",
]
