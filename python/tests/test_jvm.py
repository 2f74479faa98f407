import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from helpers import COUNTS, descendants, is_alive, output, wait_for

import changebound as cb
from changebound import _java, _jvm

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")


def kept():
    assert cb.segment(COUNTS).changes[0].last_row == 12
    return _jvm._kept._process.pid


def test_one_jvm_is_kept_without_a_port_and_replaced_when_it_dies():
    first = kept()
    cb.bound(20, [3, 6], 1, bounds="covering")
    with pytest.raises(ValueError):
        cb.segment([1, -1])
    assert kept() == first
    sockets = {os.path.realpath(fd).split(":[")[-1] for fd in Path(f"/proc/{first}/fd").iterdir()}
    tables = [*Path("/proc/net").glob("tcp*"), *Path("/proc/net").glob("udp*")]
    ports = {x.split()[9] + "]" for table in tables for x in table.read_text().splitlines()}
    assert not sockets & ports
    os.kill(first, signal.SIGKILL)
    assert kept() != first


def test_each_thread_gets_its_own_answer_even_if_the_jvm_is_killed():
    first = kept()

    def place(extra):
        if extra == 9:
            os.kill(first, signal.SIGKILL)
        return cb.segment([None] * extra + COUNTS).changes[0].last_row

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(place, range(18))) == [12 + extra for extra in range(18)]


def test_a_forked_child_has_its_own_jvm_and_does_not_keep_the_parents_alive(python):
    parent = python(
        f"""
        import os, sys, changebound as cb
        def work():
            print(cb.segment({COUNTS}).changes[0].last_row, cb._jvm._kept._process.pid, flush=True)
        work()
        if (child := os.fork()) == 0:
            work()
            sys.exit()
        os.waitpid(child, 0)
        work()
        if os.fork() == 0:
            work()
        sys.stdin.read()
        """
    )
    rows, jvms = zip(*(parent.stdout.readline().split() for _ in range(4)))
    assert set(rows) == {"12"} and jvms[0] == jvms[2] and len(set(jvms)) == 3
    parent.kill()
    wait_for(lambda: not is_alive(jvms[0]))
    assert is_alive(jvms[3])
    parent.stdin.close()
    wait_for(lambda: not is_alive(jvms[3]))


def test_ctrl_c_ends_a_long_call_and_the_next_one_works(python):
    process = python(
        f"""
        import changebound as cb
        try:
            cb.bound(80, [3, 6, 3, 6], 0.2, bounds="certified", certified_budget=1e6, workers=1)
        except KeyboardInterrupt:
            print(cb.segment({COUNTS}).changes[0].last_row, flush=True)
            input()
        """
    )
    assert "long work" in process.stderr.readline()
    (busy,) = descendants(process.pid)
    os.killpg(process.pid, signal.SIGINT)
    assert process.stdout.readline() == "12\n"
    assert not is_alive(busy)


def test_without_a_java_that_works_it_says_how_to_get_one(python, tmp_path):
    old = tmp_path / "old/bin/java"
    old.parent.mkdir(parents=True)
    old.write_text("#!/bin/sh\necho 'Unrecognized option: -Xlog:disable' >&2\nexit 1\n")
    old.chmod(0o755)
    script = """
        import changebound as cb
        try:
            cb.segment([1, 2])
        except cb.RunError as fault:
            print(fault)
        """
    said = output(python(script, JAVA_HOME=str(tmp_path / "old")))
    assert "needs Java 17 or newer. Install it" in said and "Unrecognized option" in said
    assert "maximum heap" in output(python(script, JAVA_OPTS="-Xmx1k"))
    said = output(python(script, JAVA_HOME=str(tmp_path)))
    assert "Java was not found in JAVA_HOME" in said and "Install it" in said


def test_neither_the_jvms_own_output_nor_the_locale_c_spoils_an_answer(python, tmp_path):
    (tmp_path / "josé.csv").write_text("\n".join(map(str, COUNTS)))
    script = r"import changebound as cb; print(cb.segment('jos\xe9.csv').changes[0].last_row)"
    chatty = os.environ.get("JAVA_OPTS", "") + " -XX:+PrintCommandLineFlags -verbose:gc"
    assert output(python(script, LC_ALL="C", JAVA_OPTS=chatty)) == "12\n"


def test_the_installed_command_tells_java_of_its_terminal(monkeypatch):
    started = []
    monkeypatch.setattr(os, "execve", lambda _, words, __: started.append(words))
    monkeypatch.setattr(subprocess, "call", lambda _: 0)
    for terminal in True, False:
        monkeypatch.setattr(os, "isatty", lambda descriptor: terminal and descriptor == 2)
        _java.main()
    assert ["-Dchangebound.terminal=true" in words for words in started] == [True, False]
