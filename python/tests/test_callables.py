"""The fingerprint and the worker, without a JVM."""

import importlib
import json
import subprocess
import sys

import pytest
from helpers import output

from changebound._callables import offer
from changebound._fingerprint import Fingerprint

LINE = (
    '{"counts": [4,7,1], "length": 3, "tau": 2, "alpha": [3.0,6.0], "beta": 0.2, '
    '"changes": 1, "options": {}, "seed": 5}\n'
)

# Each has one {} that its answers depend on.
SOURCES = [
    "f = lambda counts, model: {}",
    "k = {}\ndef f(counts, model): return [k for _ in counts]",
    "def make(k): return lambda counts, model: k\nf = make({})",
    "def f(counts, model, *, k={}): return k",
    "def g(): return h()\ndef h(): return g() or {}\nf = lambda counts, model: g()",
    "def g(): return {}\ntable = dict(best=[g])\nf = lambda counts, model: table['best'][0]()",
    "names = {{'a', 'b', 'c', 'd', {}}}\nf = lambda counts, model: counts in names",
    "f = lambda counts, model: counts in {{'a', 'b', 'c', 'd', {}}}",
    "import functools\nf = functools.partial(lambda k, counts, model: k, {})",
    "import functools\n@functools.cache\ndef g(): return {}\nf = lambda counts, model: g()",
    "import numpy\nw = numpy.zeros(9999); w[5000] = {}\nf = lambda counts, model: w.sum()",
    "import numpy\nr = numpy.random.default_rng({})\nf = lambda counts, model: r.random()",
    "from numpy.random import normal\nf = lambda counts, model: normal({})",
    "from random import gauss, random\nf = lambda counts, model: gauss(random(), {})",
    "import numpy\nf = numpy.vectorize(lambda counts, model: {})",
    "import pandas\nd = pandas.DataFrame(dict(a=[{}], b='x'))\nf = lambda counts, model: d.a[0]",
    "class A:\n  k = {}\nclass B(A):\n  def __call__(s, counts, model): return s.k\nf = B()",
    "class A:\n  @property\n  def k(s): return {}\n  def m(s, c, m): return s.k\nf = A().m",
    "class A:\n  __slots__ = 'k',\na = A(); a.k = {}\nf = lambda counts, model: a.k",
    "class A:\n  @staticmethod\n  def k(): return {}\nf = lambda counts, model: A.k()",
    "import enum\nclass E(enum.Enum):\n  A = {}\nf = lambda counts, model: E.A.value",
    "import collections\np = collections.namedtuple('P', 'k')({})\nf = lambda counts, model: p.k",
    "import dataclasses\n@dataclasses.dataclass\nclass P:\n  k: int = {}\nf = lambda c, m: P().k",
    "def f(counts, model): return f.k\nf.k = {}",
]
DIGESTS = """
    import json, sys
    from changebound._callables import offer
    for source in sys.argv[2:]:
        scope = {"__name__": "__main__"}
        exec(compile("\\n" * len(sys.argv[1]) + source, sys.argv[1], "exec"), scope)
        parts = [offer("estimator", "f", scope["f"])["parts"] for _ in range(2)]
        print(json.dumps(parts, sort_keys=True))
    """


def test_only_a_change_of_code_or_values_changes_the_fingerprint(python):
    def digests(value, file, seed):
        sources = [source.format(value) for source in SOURCES]
        return python(DIGESTS, file, *sources, PYTHONHASHSEED=seed)

    runs = digests(1, "a", "1"), digests(1, "elsewhere", "2"), digests(2, "a", "1")
    first, again, changed = (list(map(json.loads, output(x).splitlines())) for x in runs)
    assert len(first) == len(SOURCES)
    for source, (one, twice), (same, _), (other, _) in zip(SOURCES, first, again, changed):
        assert one == twice == same != other, source


def answer(estimator):
    made = offer("estimator", "f", estimator)
    done = subprocess.run(
        made["program"], input=f"\n{made['parcel']}\n{LINE}", text=True, stdout=subprocess.PIPE
    )
    return json.loads(done.stdout)


@pytest.fixture
def module(tmp_path, monkeypatch):
    """The caller's own module `mine`, with a helper that it imports only when called."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    (tmp_path / "late.py").write_text("def rate(): return 5\n")
    (tmp_path / "mine.py").write_text(
        "import threading\nLOCK, PLACE = threading.Lock(), 1\n"
        "def f(counts, model):\n  import late\n  with LOCK: return late.rate(), None, PLACE\n"
    )
    yield importlib.import_module("mine")
    for name in "mine", "late":
        sys.modules.pop(name, None)


def test_a_modules_values_are_the_callers_and_not_a_fresh_imports(module):
    before = Fingerprint().add(module.f).parts
    assert answer(module.f) == [5, None, 1]
    module.PLACE = 2
    assert answer(module.f) == [5, None, 2]
    after = Fingerprint().add(module.f).parts
    assert [part for part in after if after[part] != before[part]] == ["the global mine.PLACE"]


def test_a_module_that_was_edited_is_not_run_until_it_is_reloaded(module, tmp_path):
    before = Fingerprint().add(module.f).parts
    (tmp_path / "late.py").write_text("def rate(): return 66\n")
    assert "late.rate is not what" in answer(module.f)["detail"]
    importlib.reload(sys.modules["late"])
    assert answer(module.f) == [66, None, 1]
    assert Fingerprint().add(module.f).parts != before


@pytest.mark.parametrize(
    "source, touched",
    [
        ("import mine\nf = lambda c, m: mine.f(c, m)", False),
        ("def f(c, m):\n  from mine import f\n  return f(c, m)", False),
        ("import mine\nf = lambda c, m: mine.other(c, m)", True),
        ("import mine\nf = lambda c, m: getattr(mine, m.options['name'])(c, m)", True),
    ],
)
def test_a_neighbour_in_its_module_counts_only_if_it_can_be_reached(module, source, touched):
    def offered(other):
        exec(f"def other(counts, model): return {other}", vars(module))
        scope = {"__name__": "__main__"}
        exec(source, scope)
        return offer("estimator", "f", scope["f"])

    before, after = offered(1), offered(2)
    assert (before["parts"] != after["parts"]) == touched
    assert "the global mine.other" in before["formerParts"]


def test_a_callable_goes_on_after_an_exception_and_no_shell_starts_it():
    made = offer("estimator", "f", lambda counts, model: [1, 2, 1 / counts[0]])
    assert made["program"][0] == made["guard"][0] == sys.executable
    lines = f"\n{made['parcel']}\n{LINE.replace('[4', '[0')}{LINE}"
    done = subprocess.run(made["program"], input=lines, text=True, stdout=subprocess.PIPE)
    fault, estimate = map(json.loads, done.stdout.splitlines())
    assert fault["reason"] == "raised ZeroDivisionError: division by zero"
    assert estimate == [1, 2, 0.25]


def test_a_library_counts_by_its_version():
    import numpy

    parts = Fingerprint().add(lambda counts, model: numpy.argmax(counts)).parts
    assert parts["the version of numpy"] == numpy.__version__


def test_the_estimator_gets_a_list_and_the_model():
    assert answer(lambda counts, m: [counts.pop(), m.alpha[1] * m.beta, m.length + m.tau]) == [
        1, pytest.approx(1.2), 5
    ]


@pytest.mark.parametrize("wrong", [40, [1, 2], "123", None, [1, 2, float("nan")], [1, 2, [3]]])
def test_a_wrong_answer_is_shown_with_the_right_form(wrong):
    report = answer(lambda counts, model: wrong)
    assert report["fault"] == f"returned {wrong!r}"
    assert "3 finite numbers, for lambda1, lambda2, t1" in report["detail"]


def test_a_frame_is_not_taken_for_its_column_numbers():
    import pandas

    assert "fault" in answer(lambda counts, model: pandas.DataFrame([[5, 6, 7]]))


def test_an_exit_and_an_endless_message_are_reported():
    def wordy(counts, model):
        raise KeyError("é" * 100_000 + "the end")

    assert answer(lambda counts, model: sys.exit(3))["fault"] == "raised SystemExit"
    report = answer(wordy)
    assert len(json.dumps(report)) < 1 << 14
    assert "in wordy" in report["detail"] and "the end" in report["detail"]
