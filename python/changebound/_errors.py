"""What can go wrong, beside bad input, which is a plain ValueError."""

import importlib
from types import ModuleType


class RunError(RuntimeError):
    """The work failed: an estimator raised, Java is missing, or the disk is full."""

    __module__ = "changebound"


class ChangeboundWarning(UserWarning):
    """Something was assumed, or an answer is less sure than it looks."""

    __module__ = "changebound"


def needed(module: str, purpose: str) -> ModuleType:
    """Imports a library that only some calls use."""
    try:
        return importlib.import_module(module)
    except ImportError as missing:
        package = module.partition(".")[0]
        raise ImportError(
            f"{purpose} needs {package}. Install it with: pip install {package}"
        ) from missing
