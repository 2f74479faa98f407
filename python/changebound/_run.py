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
from ._result import Result
from ._settings import Choice, PathLike, absolute, is_several, settings

# The second argument is a Model or a Context, as the study has a model or scenarios.
Estimator = Callable[[list[int], Any], Iterable[float | None] | Mapping[str, Any]]
Generator = Callable[[int, dict[str, Any]], Mapping[str, Any]]

# For the JVM to close its files, once it has answered.
_LAST_SECONDS = 5


def run(
    study: PathLike | Mapping[str, Any] | None = None,
    *,
    precision: float | None = None,
    out: PathLike | None = None,
    estimators: Mapping[str, Estimator | str] | None = None,
    generators: Mapping[str, Generator | str] | None = None,
    set: Mapping[str, Any] | None = None,
    redo: str | Iterable[str] | None = None,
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
    precision   Runs until each 95% interval is this narrow, where 0.01 means 1%, by the
                quickest unbiased means. A sampling, averaging or trials of yours stays.
    out         The run directory; by default, runs/ and the study's name, with any
                precision.
    estimators  Your own, by name; they are added to the study's. Each is a shell
                command, or a callable that takes a list of counts and the Model or the
                Context. It returns {"changes": [...]}, where "rates" may follow. Beside
                a model it may return lambda1..lambda(K+1), t1..tK, with None for any
                that it omits. One that takes many series at once is wrapped in `batched`.
    generators  Your own, by name, for scenarios to use. Each is a shell command, or a
                callable that takes a seed and a dict of options, and returns
                {"counts": [...], "changes": [...]}, where "rates" may follow.
    set         Changes keys of the study, as in {"trials": 1000, "model.beta": 0.1}.
    redo        The names of estimators whose stored results are to be replaced, as
                after a change to their code. The others' are kept.

    The other options are the flags of `changebound run --help`. Ctrl-C stops the run,
    and the same call resumes it.
    """
    options = dict(locals())
    for own in "study", "estimators", "generators", "set":
        del options[own]
    commands: list[Choice] = []
    callables = []
    for role, given in ("estimator", estimators), ("generator", generators):
        for name, each in _mapping(f"{role}s", given).items():
            if isinstance(each, str):
                commands.append((role.upper(), f"{name}={each}"))
            else:
                _check_callable(role, name, each, listen)
                callables.append(offer(role, str(name), each))
    overrides = [
        ("SET", f"{_path(key)}={_hocon('set', value, _path(key))}")
        for key, value in _mapping("set", set).items()
    ]
    request = {
        "call": "run",
        "settings": settings(options) + overrides + commands,
        "callables": callables,
        **_source(study),
    }
    reply = _run_to_end(request, ", without `redo`" if redo else "")
    warn(reply["warnings"])
    return answer(Result, reply, **{key: reply[key] for key in ("tables", "figure", "stored")})


def _run_to_end(request: Mapping[str, object], resuming: str) -> dict[str, Any]:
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
        _jvm.show(f"Interrupted. The same call resumes the run{resuming}.\n")
        raise
    finally:
        said = jvm.end(patience)
        if patience:
            _jvm.show(said)


def _mapping(keyword: str, value: object) -> Mapping[str, Any]:
    if value is not None and not isinstance(value, Mapping):
        example = "trials=1000" if keyword == "set" else "mine=my_function"
        raise ValueError(f"`{keyword}` must be a dict, as in dict({example}).")
    return value or {}


def _check_callable(role: str, name: object, given: object, listen: str | None) -> None:
    if not callable(given):
        raise ValueError(
            f"`{role}s`: {name!r} must be a callable or a shell command, "
            f"and not {type(given).__name__}."
        )
    if listen is not None:
        raise ValueError(
            f"`listen` has no use with a callable in `{role}s`, which runs on this "
            f"machine alone. Give that {role} as a shell command."
        )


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


def _key(key: object, within: str) -> str:
    """The keys snr-db and from cannot be Python's keyword arguments.

    The options of a user's estimator or generator keep their spelling.
    """
    parents = within.split(".")
    own = {"estimators", "scenarios"}.intersection(parents) or (
        parents[-1] == "sweep" and str(key).rstrip("_") != "snr_db"
    )
    return str(key) if own else str(key).rstrip("_").replace("_", "-")


def _path(key: object) -> str:
    """Such as sweep.snr-db."""
    parts: list[str] = []
    for part in str(key).split("."):
        parts.append(_key(part, ".".join(parts)))
    return ".".join(parts)


def _hocon(keyword: str, value: object, path: str = "") -> str:
    """As JSON, in which nothing can be taken for a substitution."""

    def plain(item: Any, within: str) -> object:
        if isinstance(item, Mapping):
            spelled = {_key(key, within): each for key, each in item.items()}
            return {key: plain(each, f"{within}.{key}") for key, each in spelled.items()}
        if is_several(item):
            return [plain(each, within) for each in item]
        if item is None or isinstance(item, (str, bool)):
            return item
        if isinstance(item, numbers.Integral):
            return int(item)
        if isinstance(item, numbers.Real):
            return float(item)
        home = "generators" if within.endswith(".generator") else "estimators"
        hint = f" Pass a callable in `{home}`." if callable(item) else ""
        raise ValueError(f"`{keyword}` holds {item!r}, which is no number or text.{hint}")

    return json.dumps(plain(value, path))
