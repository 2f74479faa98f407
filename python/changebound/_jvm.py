"""Talks to Java over its standard input and output; see PythonPipe.java.

A JVM ends when its input closes, which even a SIGKILL of this process causes.
"""

import atexit
import contextlib
import io
import itertools
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

from . import _java
from ._errors import RunError

_MARK = b"changebound "
_ERASE_LINE = "\r\x1b[K"


@dataclass(frozen=True)
class Message:
    fields: dict[str, Any]
    attachment: bytes


class Died(RunError):
    """The JVM ended before it had answered."""


class Call:
    """One request, and what has come back so far."""

    def __init__(self, jvm: "Jvm") -> None:
        self.inbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._jvm = jvm
        self._answers: list[Message] = []

    def wait(self) -> list[Message]:
        """Shows progress until the call has ended, and raises its error if it has one."""
        while True:
            try:
                # Not every way to interrupt Python wakes a wait without a limit.
                message = self.inbox.get(timeout=0.1)
            except queue.Empty:
                continue
            if message is None:
                raise self._jvm.obituary()
            match message.fields:
                case {"progress": text}:
                    show(text)
                case {"error": text, "input": True}:
                    raise ValueError(text)
                case {"error": text}:
                    raise RunError(text)
                case {"done": True}:
                    return self._answers
                case _:
                    self._answers.append(message)


class Jvm:
    """A Java process. Any thread may send it calls, which it works on at once."""

    def __init__(self, mode: str, directory: str | None = None) -> None:
        words = [*_java.command("python.PythonMain"), mode]
        self._log = tempfile.TemporaryFile(buffering=0)
        self._calls: dict[int, Call] = {}
        self._ids = itertools.count(1)
        self._writing = threading.Lock()
        self._greeted = False
        self.takes_calls = True
        with _lock:
            try:
                # In a session of its own, so that Ctrl-C reaches only Python.
                self._process = subprocess.Popen(
                    words,
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._log,
                    cwd=directory,
                    env=_java.environment(),
                    start_new_session=True,
                )
            except OSError as fault:
                self._log.close()
                raise RunError(f"{fault}. {_java.HOW_TO_GET}") from None
            _started.add(self)
        self._input = cast(io.FileIO, self._process.stdin)
        self._output = cast(io.FileIO, self._process.stdout)
        self._last_words = ""
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def send(self, request: Mapping[str, object], attachment: bytes = b"") -> Call:
        call, number = Call(self), next(self._ids)
        head = dict(request, id=number, size=len(attachment), redraw=_redraws())
        with self._writing:
            self._calls[number] = call
            if not self.takes_calls:
                call.inbox.put(None)
                return call
            try:
                for part in json.dumps(head).encode() + b"\n", attachment:
                    rest = memoryview(part)
                    while rest:
                        rest = rest[self._input.write(rest):]
            except (OSError, ValueError):
                pass  # It has died, which the reader will tell the call.
            except BaseException:
                self.takes_calls = False  # Half of a request is in the pipe.
                raise
        return call

    def hang_up(self) -> None:
        """Asks it to end. A run first stores its work, and answers."""
        self._input.close()

    def end(self, patience: float = 0) -> str:
        """Kills it unless it ends in time, and returns what it wrote to stderr."""
        self.takes_calls = False
        self.hang_up()
        try:
            self._reader.join(patience)
        finally:
            self._process.kill()
        self._reader.join(5)
        return self._last_words

    def obituary(self) -> RunError:
        said = self._last_words.strip()[-1000:]
        said = f" It said:\n{said}" if said else ""
        if not self._greeted and (self._process.returncode or 0) > 0:
            return RunError(f"Java did not start. {_java.HOW_TO_GET}{said}")
        return Died(
            f"Java ended with code {self._process.returncode} before it had answered. "
            f"It was killed, or the machine is out of memory.{said}"
        )

    def _read(self) -> None:
        with io.BufferedReader(self._output, 1 << 16) as stream:
            for line in stream:
                # Options such as -verbose:gc make the JVM itself print lines.
                _, marked, head = line.partition(_MARK + b"{")
                if marked and line.endswith(b"\n"):
                    self._deliver(json.loads(b"{" + head), stream)
                elif not self._greeted:
                    self._log.write(line)  # It may say there why it cannot start.
        self._process.wait()
        with self._log:
            self._log.seek(0)
            self._last_words = self._log.read().decode(errors="replace")
        with self._writing:
            self.takes_calls = False
            self._input.close()
            for call in self._calls.values():
                call.inbox.put(None)
        _started.discard(self)

    def _deliver(self, fields: dict[str, Any], stream: io.BufferedIOBase) -> None:
        self._greeted = True
        attachment = stream.read(fields["size"])
        call = self._calls.get(fields["id"])
        if "done" in fields or "error" in fields:
            self._calls.pop(fields["id"], None)
        if call and len(attachment) == fields["size"]:
            call.inbox.put(Message(fields, attachment))

    def disown(self) -> None:
        """In a forked child, whose copies of the pipes would keep the JVM alive."""
        self._process.returncode = 0
        for pipe in self._process.stdin, self._process.stdout, self._log:
            with contextlib.suppress(OSError):
                cast(io.FileIO, pipe).close()


_lock = threading.RLock()
_started: set[Jvm] = set()
_kept: Jvm | None = None
# The threads that wait for each JVM.
_users: dict[Jvm, int] = {}


def ask(request: Mapping[str, object], attachment: bytes = b"") -> list[Message]:
    """Asks the kept JVM. A request changes nothing, so it can be made again."""
    try:
        return _ask_once(request, attachment)
    except Died:
        pass
    return _ask_once(request, attachment)


def _ask_once(request: Mapping[str, object], attachment: bytes) -> list[Message]:
    global _kept
    with _lock:
        if _kept is None or not _kept.takes_calls:
            _kept = Jvm("calls", os.path.abspath(os.sep))
        jvm = _kept
        _users[jvm] = _users.get(jvm, 0) + 1
    try:
        return jvm.send(request, attachment).wait()
    except ValueError:
        raise
    except BaseException:
        # Interrupted work cannot be called off, and a failure may have done harm.
        # So this JVM gets no more calls, and ends after those of other threads.
        jvm.takes_calls = False
        raise
    finally:
        with _lock:
            _users[jvm] -= 1
            unused = _users[jvm] == 0
            if unused:
                del _users[jvm]
        if unused and not jvm.takes_calls:
            jvm.end()


def show(text: str) -> None:
    """Notebooks know the carriage return, but not the code that erases a line."""
    if sys.stderr is not None:
        sys.stderr.write(text.replace(_ERASE_LINE, "\r" + " " * 79 + "\r"))
        sys.stderr.flush()


def _redraws() -> bool:
    terminal = getattr(sys.stderr, "isatty", bool)() and os.getenv("TERM") != "dumb"
    return terminal or type(sys.stderr).__module__.startswith("ipykernel")


def _start_afresh() -> None:
    global _kept, _lock
    for jvm in list(_started):
        jvm.disown()
    _started.clear()
    _users.clear()
    _kept, _lock = None, threading.RLock()


@atexit.register
def _end_kept() -> None:
    if _kept is not None:
        _kept.end()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: _lock.acquire(),
        after_in_parent=lambda: _lock.release(),
        after_in_child=_start_afresh,
    )
