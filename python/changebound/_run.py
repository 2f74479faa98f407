"""Runs a study in a JVM of its own, which alone opens a port, for the live page."""

import contextlib
import json
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _jvm
from ._answer import answer, warn
from ._callables import offer
from ._errors import RunError
from ._result import Model, Result
from ._settings import Choice, PathLike, absolute, is_several, settings

Estimator = Callable[[list[int], Model], Iterable[float | None]]

# For the JVM to close its files, once it has answered.
_LAST_SECONDS = 5


def run(
    study: PathLike | Mapping[str, Any] | None = None,
    *,
    out: PathLike | None = None,
    estimators: Mapping[str, Estimator | str] | None = None,
    set: Mapping[str, Any] | None = None,
    workers: int | None = None,
    certified_budget: float | None = None,
    port: int | None = None,
    no_dashboard: bool = False,
    jar: PathLike | Iterable[PathLike] | None = None,
    listen: str | None = None,
    keys: PathLike | None = None,
) -> Result:
    """Runs a study, or resumes or tops up the one in its directory.

    study       A study file, or its keys as a dict; by default, the paper's study.
    out         The run directory; by default, runs/ and the study's name.
    estimators  Your own, by name; they are added to the study's. Each is a shell
                command, or a callable that takes a list of counts and the Model, and
                returns lambda1..lambda(K+1), t1..tK, with None for any that it omits.
    set         Changes keys of the study, as in {"trials": 1000, "model.beta": 0.1}.

    The other options are the flags of `changebound run --help`. Ctrl-C stops the run,
    and the same call resumes it.
    """
    options = dict(locals())
    for own in "study", "estimators", "set":
        del options[own]
    commands, callables = _split(_mapping("estimators", estimators))
    if callables and listen is not None:
        raise ValueError(
            "`listen` has no use with a callable in `estimators`, which runs on this "
            "machine alone. Give that estimator as a shell command."
        )
    overrides = [
        ("SET", f"{_key(key)}={_hocon('set', value)}")
        for key, value in _mapping("set", set).items()
    ]
    request = {
        "call": "run",
        "settings": settings(options) + overrides + commands,
        "callables": [offer(name, each) for name, each in callables.items()],
        **_source(study),
    }
    reply = _run_to_end(request)
    warn(reply["warnings"])
    return answer(Result, reply, csv=reply["csv"], figure=reply["figure"])


def _run_to_end(request: Mapping[str, object]) -> dict[str, Any]:
    jvm, call, patience = _jvm.Jvm("run"), None, 0
    try:
        call = jvm.send(request)
        (reply,) = call.wait()
        patience = _LAST_SECONDS
        return reply.fields
    except KeyboardInterrupt:
        # A second Ctrl-C does not wait, and loses at most the last second's work.
        jvm.hang_up()
        if call is not None:
            with contextlib.suppress(RunError, ValueError):
                call.wait()
        _jvm.show("Interrupted. The same call resumes the run.\n")
        raise
    finally:
        said = jvm.end(patience)
        if patience:
            _jvm.show(said)


def _mapping(keyword: str, value: object) -> Mapping[str, Any]:
    if value is not None and not isinstance(value, Mapping):
        example = "mine=my_function" if keyword == "estimators" else "trials=1000"
        raise ValueError(f"`{keyword}` must be a dict, as in dict({example}).")
    return value or {}


def _split(estimators: Mapping[str, Any]) -> tuple[list[Choice], dict[str, Estimator]]:
    commands, callables = [], {}
    for name, estimator in estimators.items():
        if isinstance(estimator, str):
            commands.append(("ESTIMATOR", f"{name}={estimator}"))
        elif callable(estimator):
            callables[str(name)] = estimator
        else:
            raise ValueError(
                f"`estimators`: {name!r} must be a callable or a shell command, "
                f"and not {type(estimator).__name__}."
            )
    return commands, callables


def _source(study: object) -> dict[str, str]:
    if study is None:
        return {}
    if isinstance(study, (str, os.PathLike)):
        return {"file": absolute(study)}
    if not isinstance(study, Mapping):
        raise ValueError(f"`study` must be a path or a dict, not {type(study).__name__}.")
    whole = dict(study)
    if "study" not in whole:
        engine = whole.pop("engine", None)
        whole = {"study": whole, "engine": engine}
    return {"study": _hocon("study", whole)}


def _key(key: object) -> str:
    """The keys snr-db and from cannot be Python's keyword arguments."""
    return str(key).rstrip("_").replace("_", "-")


def _hocon(keyword: str, value: object) -> str:
    """As JSON, in which nothing can be taken for a substitution."""

    def plain(item: Any) -> object:
        if isinstance(item, Mapping):
            return {_key(key): plain(each) for key, each in item.items()}
        if is_several(item):
            return [plain(each) for each in item]
        if item is None or isinstance(item, (str, bool)):
            return item
        if isinstance(item, numbers.Integral):
            return int(item)
        if isinstance(item, numbers.Real):
            return float(item)
        hint = " Pass a callable in `estimators`." if callable(item) else ""
        raise ValueError(f"`{keyword}` holds {item!r}, which is no number or text.{hint}")

    return json.dumps(plain(value))
