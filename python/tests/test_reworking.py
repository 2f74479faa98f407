"""A method that is run, changed and run again, and what is made of it for a paper."""

import io
import json
import re
import subprocess
import sys

import pandas as pd
import pytest
from helpers import PACKAGE, assert_has_every_field, command

import changebound as cb

STUDY = dict(
    scenarios=[dict(name="step", length=30, rates=[2, 9], at=[12])],
    sweep=dict(scale=[1, 2], size=[5, 50]),
    estimators=["pelt"],
    measures=["f1", "rmse"],
    trials=100,
)


def largest(counts, context):
    return {"changes": [max(1, counts.index(max(counts)))]}


def test_a_method_fails_alone_is_counted_and_is_redone_without_the_others(tmp_path):
    def steady(counts, context):
        with open(tmp_path / "calls", "a") as calls:
            calls.write(".")
        return {"changes": [12], "rates": [2.5, 9]}

    def choosy(counts, context):
        return {"changes": [11 + 1 // (context.seed % 10 > 0)]}

    def run(mine, **options):
        methods = dict(steady=steady, mine=mine)
        return cb.run(STUDY, out=tmp_path / "out", estimators=methods, **options)

    with pytest.raises(cb.RunError, match="mine raised ZeroDivisionError on trial"):
        run(choosy)
    assert (tmp_path / "calls").stat().st_size == 400

    with pytest.warns(cb.ChangeboundWarning, match="mine failed on .*raised ZeroDivisionError: "):
        counted = run(choosy, set=dict(on_failure="count", compare_to="steady"))
    written = json.loads((tmp_path / "out/results.json").read_text())
    assert_has_every_field(counted, {key: written[key] for key in ("pairs", "failedTrials")})
    answers = counted.to_pandas("answers")
    mine = answers[answers.method == "mine"]
    assert list(mine.failed.notna()) == list(mine.changes.isna()) == list(mine.seed % 10 == 0)
    assert sum(each.trials for each in counted.failed_trials) == mine.failed.count() > 0
    assert set(mine.changes.dropna()) == set(answers.true_changes) == {(12,)}
    assert set(answers.rates[answers.method == "steady"]) == {(2.5, 9)}
    verdicts = {(x.method, x.measure): x.verdict for x in counted.pairs if x.point == 0}
    assert verdicts["pelt", "f1"] == "worse" and verdicts["mine", "f1"] == "unclear"

    with pytest.raises(ValueError, match="estimator mine differs.*add redo='mine'"):
        run(largest)
    assert run(largest, redo="mine").failed_trials == ()
    assert (tmp_path / "calls").stat().st_size == 400
    with pytest.raises(ValueError, match="has changed since this result"):
        counted.to_pandas("answers")


def test_a_failure_does_not_wait_for_hours_of_built_in_work(tmp_path):
    with pytest.raises(cb.RunError, match="raised KeyError"):
        cb.run({**STUDY, "trials": 1e12}, out=tmp_path, estimators=dict(mine=lambda *_: {}[0]))


def test_the_table_and_the_figure_are_the_commands(tmp_path):
    result = cb.run(STUDY, out=tmp_path, estimators=dict(mine=largest))
    flags = "--measure", "f1", "--title", "F1 & more"
    assert result.table("latex", measure="f1", title="F1 & more") == command(
        "report", tmp_path, "--table", "latex", *flags
    )
    written = pd.read_csv(io.StringIO(command("answers", tmp_path)))
    assert [(each,) for each in written.changes] == list(result.to_pandas("answers").changes)

    first, second, *maps = result.plot(measure="f1", curves=["pelt", "mine"], title="F1 & more")
    assert first.figure._suptitle.get_text().startswith("F1 & more\n")
    pelt, mine = second.lines
    assert (pelt.get_marker(), pelt.get_linestyle()) != (mine.get_marker(), mine.get_linestyle())
    values = [x.value for x in result.measures if (x.method, x.measure) == ("mine", "f1")]
    assert list(mine.get_ydata()) == values[2:]
    assert [float(text.get_text()) for text in maps[1].texts] == pytest.approx(values, abs=5e-4)
    first.figure.savefig(io.BytesIO())
    with pytest.raises(ValueError, match="`measure`: the run has not measured hits"):
        result.plot(measure="hits")


SCRIPT = """
import dataclasses, functools, multiprocessing, sys
import changebound as cb

@dataclasses.dataclass
class Guess:
    place: int

@functools.cache
def guess():
    return Guess(12)

def mine(counts, context):
    return {"changes": [guess().place]}

def work(trials):
    result = cb.run({**%r, "trials": trials}, out="out", estimators=dict(mine=mine), workers=1)
    return result.points[0].trials, result.measures[-1].value

if __name__ == "__main__":
    print(work(10))
    for trials, method in (20, "spawn"), (30, "forkserver"):
        with multiprocessing.get_context(method).Pool(1) as pool:
            print(pool.apply(work, [trials]))
"""


def test_a_scripts_callable_runs_and_resumes_under_every_start_method(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE))
    (tmp_path / "script.py").write_text(SCRIPT % {**STUDY, "sweep": None})
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120
    )
    assert done.stdout.splitlines() == ["(10, 0.0)", "(20, 0.0)", "(30, 0.0)"], done.stderr
    assert re.findall(r"(\d+) trials stored", done.stderr) == ["10", "20"]
