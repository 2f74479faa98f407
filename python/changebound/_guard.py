"""Ends a callable's process, and all that it has started, once its own input ends.

That input is a pipe from the JVM, so even a SIGKILL of the JVM ends it. This runs as a
script, without the package; see Launch.java.
"""

import contextlib
import os
import signal
import sys

# A marked process may have forked while the others were killed.
_ROUNDS = 5


def main(worker: int, mark: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    if sys.platform == "win32":
        import subprocess

        sys.stdin.buffer.read()
        subprocess.call(["taskkill", "/F", "/T", "/PID", str(worker)])
    else:
        os.setsid()
        sys.stdin.buffer.read()
        try:
            os.killpg(worker, signal.SIGKILL)
        except OSError:
            _kill(worker)  # It has not made its group yet.
        for _ in range(_ROUNDS):
            marked = [each for each in _processes() if _has(each, mark)]
            if not marked:
                return
            for each in marked:
                _kill(each)


def _processes() -> list[int]:
    names = os.listdir("/proc") if os.path.isdir("/proc") else []
    return [int(name) for name in names if name.isdigit()]


def _has(process: int, mark: str) -> bool:
    try:
        with open(f"/proc/{process}/environ", "rb") as environment:
            return f"{mark}=".encode() in environment.read()
    except OSError:
        return False


def _kill(process: int) -> None:
    with contextlib.suppress(OSError):
        os.kill(process, signal.SIGKILL)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
