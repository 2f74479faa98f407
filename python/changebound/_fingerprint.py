"""Digests all that a callable's answers depend on, the same in every interpreter.

A pickle will not do: it holds the names of a notebook's cells, line numbers, random ids
and the order of sets. So this follows the bytecode, the closures and the globals in use,
through the caller's own modules. An installed library counts by its version. Files that
the code reads, and names that it looks up by a computed string, are not seen.
"""

import builtins
import contextlib
import copyreg
import dis
import functools
import hashlib
import importlib.machinery
import inspect
import sys
import sysconfig
import types
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

# A process that multiprocessing spawns knows the script under the second name.
SCRIPT_NAMES = "__main__", "__mp_main__"

_ATOMS = (type(None), type(...), bool, int, float, complex, str)
_VIEWS: tuple[type, ...] = (type({}.keys()), type({}.values()), type({}.items()))
# Their state is new in each interpreter, and every law of scipy.stats holds the first.
_UNSEEDED = ("numpy.random.mtrand", "_rand"), ("random", "_inst")
_CALLING_FLAGS = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS | inspect.CO_GENERATOR


class Fingerprint:
    """parts has a digest for each part, by a name that a refusal can use.

    Of the caller's own module, code that only writes module.name uses just that name. Runs
    in format 4 and before counted such a module whole, as whole_modules does.
    """

    def __init__(self, whole_modules: bool = False) -> None:
        self._whole_modules = whole_modules
        self.parts = {"the version of Python": "%s.%s" % sys.version_info[:2]}
        # The globals in use of the modules that a worker imports, with their digests.
        self.imported: dict[tuple[str, str], str] = {}
        self.source_files: set[str] = set()
        self._globals: list[tuple[dict[str, Any], str]] = []
        self._met: set[tuple[int, str]] = set()
        self._done: dict[int, tuple[object, bytes]] = {}

    def add(self, estimator: object) -> "Fingerprint":
        self.parts["the code"] = self.of(estimator, opened=False)
        while self._globals:
            scope, name = self._globals.pop()
            module = str(scope.get("__name__"))
            digest = self.of(scope[name], opened=_is_defined(scope[name], module, name))
            loaded = getattr(sys.modules.get(module), "__dict__", None) is scope
            if loaded and module not in SCRIPT_NAMES:
                self.imported[module, name] = digest
                name = f"{module}.{name}"
            earlier = self.parts.get(f"the global {name}", "").split()
            self.parts[f"the global {name}"] = " ".join(sorted([*earlier, digest]))
        return self

    def of_global(self, module: types.ModuleType, name: str) -> str:
        value = vars(module)[name]
        return self.of(value, opened=_is_defined(value, module.__name__, name))

    def of(self, value: object, opened: bool) -> str:
        """What a worker imports counts here by its name alone, unless it is opened."""
        self._done = {}
        return self._digest(value, value if opened else None).hex()[:16]

    def _digest(self, value: Any, opened: object) -> bytes:
        if type(value) in _ATOMS:
            text = hex(value) if type(value) is int else ascii(value)
            return hashlib.sha256(text.encode()).digest()
        if type(value) in (bytes, bytearray):
            return hashlib.sha256(b"bytes" + value).digest()
        if id(value) not in self._done:
            # The value is held, so that its id is not used again.
            self._done[id(value)] = value, b"a cycle"
            pieces = [self._digest(each, opened) for each in self._pieces(value, opened)]
            if type(value) in (set, frozenset):
                pieces.sort()
            whole = type(value).__name__.encode() + b"".join(pieces)
            self._done[id(value)] = value, hashlib.sha256(whole).digest()
        return self._done[id(value)][1]

    def _pieces(self, value: Any, opened: object) -> Iterable[object]:
        kind: type = type(value)
        if kind in (tuple, list, set, frozenset, *_VIEWS):
            return list(value)
        if kind in (dict, types.MappingProxyType):
            return list(value.items())
        if isinstance(value, types.ModuleType):
            return self._module(value)
        if isinstance(value, types.CodeType):
            return self._code(value)
        if kind in (staticmethod, classmethod, types.MethodType):
            return value.__func__, getattr(value, "__self__", None)
        if kind is property:
            return value.fget, value.fset
        if kind is functools.cached_property:
            return [value.func]
        if isinstance(value, (types.FunctionType, type)):
            if self._refer_to(value, opened):
                return value.__module__, value.__qualname__
            return self._class(value) if isinstance(value, type) else self._function(value)
        return self._instance(value)

    def _refer_to(self, value: Any, opened: object) -> bool:
        """Notes a function or a class that a worker imports; false for any other."""
        module = sys.modules.get(value.__module__)
        if module is not None and isinstance(value, type) and _is_library(module):
            self._library(module)
            return _home_of(value) is not None or not _is_heap_type(value)
        module, top = _home_of(value), value.__qualname__.partition(".")[0]
        if module is None or (opened is not None and _owner(value) is opened):
            return False
        if _is_library(module) or _is_compiled(module):
            self._module(module)
        else:
            self._meet(vars(module), top)
        return True

    def _meet(self, scope: dict[str, Any], name: str) -> None:
        if name in scope and (id(scope), name) not in self._met:
            self._met.add((id(scope), name))
            self._globals.append((scope, name))

    def _module(self, module: types.ModuleType) -> Iterable[object]:
        if _is_library(module):
            self._library(module)
        elif _is_compiled(module):
            content = Path(str(module.__file__)).read_bytes()
            self.parts[f"the module {module.__name__}"] = hashlib.sha256(content).hexdigest()
        else:
            for name in list(vars(module)):
                if not name.startswith("__"):
                    self._meet(vars(module), name)
        return [module.__name__]

    def _library(self, module: types.ModuleType) -> None:
        top = module.__name__.partition(".")[0]
        if top not in sys.stdlib_module_names and top != "changebound":
            self.parts[f"the version of {top}"] = _version(top)

    def _code(self, code: types.CodeType) -> Iterable[object]:
        self.source_files.add(code.co_filename)
        return (
            code.co_code,
            code.co_consts,
            code.co_names,
            code.co_varnames,
            code.co_argcount,
            code.co_flags & _CALLING_FLAGS,
            getattr(code, "co_exceptiontable", b""),
        )

    def _function(self, function: types.FunctionType) -> Iterator[object]:
        yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
        yield vars(function)
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):
                yield cell.cell_contents
        scope = function.__globals__
        home = sys.modules.get(scope.get("__name__", ""))
        if home is not None and vars(home) is scope and _is_library(home):
            self._library(home)
            return
        steps = list(_instructions(function.__code__))
        for at, step in enumerate(steps):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                self._meet(*self._followed(scope, step.argval, steps, at + 1))
            elif step.opname == "IMPORT_NAME":
                level, names = steps[at - 2].argval, steps[at - 1].argval
                # An import that fails here fails in the worker too, if it is reached.
                with contextlib.suppress(Exception):
                    module = builtins.__import__(step.argval, scope, {}, names, level)
                    if names and all(self._gives(module, name) for name in names):
                        for name in names:
                            self._meet(vars(module), name)
                    else:
                        self._module(module)

    def _followed(
        self, scope: dict[str, Any], name: str, steps: list[dis.Instruction], at: int
    ) -> tuple[dict[str, Any], str]:
        """The global that a name stands for, with the attributes that follow it."""
        while steps[at].opname in ("LOAD_ATTR", "LOAD_METHOD") and self._gives(
            scope.get(name), steps[at].argval
        ):
            scope, name, at = vars(scope[name]), steps[at].argval, at + 1
        return scope, name

    def _gives(self, module: object, name: str) -> bool:
        """Whether one name of a module can count in place of all."""
        return (
            not self._whole_modules
            and isinstance(module, types.ModuleType)
            and not (_is_library(module) or _is_compiled(module))
            and name in vars(module)
            and not name.startswith("__")
        )

    def _class(self, kind: type) -> Iterator[object]:
        yield from (type(kind), kind.__bases__)
        for name, member in vars(kind).items():
            # Python adds such entries of its own, some only once an instance is pickled.
            bookkeeping = name.startswith(("__", "_abc_"))
            if not bookkeeping or inspect.isroutine(member) or isinstance(member, property):
                yield name, member

    def _instance(self, value: Any) -> Iterable[object]:
        if any(value is getattr(sys.modules.get(home), name, self) for home, name in _UNSEEDED):
            return [type(value)]
        if type(value).__module__.startswith("numba.") and hasattr(value, "py_func"):
            return value.py_func, value.targetoptions
        try:
            reducer = copyreg.dispatch_table.get(type(value))
            recipe = reducer(value) if reducer else value.__reduce_ex__(4)
        except Exception:
            # A lock or a connection, which a worker makes anew as it imports its module.
            return [type(value)]
        if isinstance(recipe, str):
            home = sys.modules.get(getattr(value, "__module__", None) or "")
            if home is not None and (_is_library(home) or _is_compiled(home)):
                self._module(home)
            return recipe, type(value), getattr(value, "__wrapped__", None)
        return [list(each) if isinstance(each, Iterator) else each for each in recipe]


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from (x for x in dis.get_instructions(code) if x.opname != "EXTENDED_ARG")
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _home_of(value: Any) -> types.ModuleType | None:
    """The module from which a worker can import a function or a class."""
    module = sys.modules.get(value.__module__)
    found: object = module
    for name in value.__qualname__.split("."):
        found = getattr(found, name, None)
    return module if found is value and value.__module__ not in SCRIPT_NAMES else None


def _owner(value: Any) -> object:
    return getattr(_home_of(value), value.__qualname__.partition(".")[0], None)


def _is_defined(value: Any, module: str, name: str) -> bool:
    return (
        isinstance(value, (type, types.FunctionType))
        and (value.__module__, value.__qualname__) == (module, name)
    )


def _is_heap_type(kind: type) -> bool:
    return bool(kind.__flags__ & (1 << 9))


def _is_compiled(module: types.ModuleType) -> bool:
    loader = getattr(module, "__loader__", None)
    return isinstance(loader, importlib.machinery.ExtensionFileLoader)


def _is_library(module: types.ModuleType) -> bool:
    name, file = module.__name__, vars(module).get("__file__")
    if name in SCRIPT_NAMES:
        return False
    if name.partition(".")[0] == "changebound":
        return True
    if file is None:
        # Built in; or else a package without __init__.py, which is where its folder is.
        file = next(iter(vars(module).get("__path__", ())), None)
    return _is_installed(file) if file else sys.modules.get(name) is module


@functools.cache
def _is_installed(file: str) -> bool:
    path = Path(file).resolve()
    return bool({"site-packages", "dist-packages"} & set(path.parts)) or (
        path.is_relative_to(Path(sysconfig.get_path("stdlib")).resolve())
    )


@functools.cache
def _version(package: str) -> str:
    version = getattr(sys.modules.get(package), "__version__", None)
    if version is None:
        import importlib.metadata

        names = importlib.metadata.packages_distributions().get(package, [])
        version = " ".join(sorted({importlib.metadata.version(name) for name in names}))
    return str(version)
