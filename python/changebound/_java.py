"""Finds Java and the jar."""

import locale
import os
import shutil
import subprocess
import sys
from pathlib import Path

from ._errors import RunError

HOW_TO_GET = (
    "changebound needs Java 17 or newer. Install it, as with "
    "'apt install default-jre-headless', 'brew install openjdk' or "
    "'conda install -c conda-forge openjdk', and put java on the PATH or set JAVA_HOME."
)

# bin/changebound gives the reason for each.
_OPTIONS = [
    "-Dsun.misc.unsafe.memory.access=allow",
    "-Xlog:disable",
    "--enable-native-access=ALL-UNNAMED",
    "-XX:Tier4InvocationThreshold=50000",
    "-XX:Tier4CompileThreshold=150000",
    "-XX:Tier4BackEdgeThreshold=400000",
    "-XX:-UseFPUForSpilling",
]
_OPTION_VARIABLES = "JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS".split()


def command(main_class: str, *more_options: str) -> list[str]:
    options = [*_OPTIONS, *more_options]
    given = " ".join(os.environ.get(name, "") for name in _OPTION_VARIABLES).split()
    if not any("+Use" in option and option.endswith("GC") for option in given):
        options.append("-XX:+UseParallelGC")
    classes = filter(None, [str(_jar()), os.environ.get("CLASSPATH")])
    return [
        _java(),
        *options,
        *os.environ.get("JAVA_OPTS", "").split(),
        *["-cp", os.pathsep.join(classes), f"org.changebound.{main_class}"],
    ]


def environment() -> dict[str, str]:
    """In the locale C, Java cannot spell names such as josé."""
    if locale.setlocale(locale.LC_CTYPE) in ("C", "POSIX"):
        return {**os.environ, "LC_ALL": "C.UTF-8"}
    return dict(os.environ)


def main() -> int:
    """The command line, for those who have only this package."""
    try:
        # Java 17 cannot tell whether stderr is a terminal.
        terminal = f"-Dchangebound.terminal={str(os.isatty(2)).lower()}"
        words = command("cli.Main", terminal) + sys.argv[1:]
    except RunError as missing:
        print(f"error: {missing}", file=sys.stderr)
        return 1
    if os.name == "posix":
        os.execve(words[0], words, environment())
    return subprocess.call(words)


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    if home:
        found = shutil.which("java", path=os.path.join(home, "bin"))
    else:
        # A notebook's kernel may run in a conda environment that is not activated.
        beside = os.path.dirname(sys.executable)
        found = shutil.which("java") or shutil.which("java", path=beside)
    if not found:
        where = f" in JAVA_HOME, {home}" if home else ""
        raise RunError(f"Java was not found{where}. {HOW_TO_GET}")
    return os.path.abspath(found)


def _jar() -> Path:
    package = Path(__file__).resolve().parent
    for folder in package, package.parent.parent / "target":
        if (folder / "changebound.jar").is_file():
            return folder / "changebound.jar"
    raise RunError(
        "changebound.jar is missing. Install the package again, "
        "or in a checkout build the jar with: bin/changebound --version"
    )
