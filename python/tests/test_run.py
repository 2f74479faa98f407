import itertools
import json
import os
import re
import shlex
import signal
import sys
import threading
import urllib.request

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, assert_has_every_field, command, descendants, is_alive, output, wait_for

import changebound as cb

STUDY = dict(model=dict(length=30, alpha=[3, 6], beta=0.2), bounds=[], estimators=[], trials=500)


def cusum(counts, model):
    """examples/estimator.py."""
    length, total = model.length, sum(counts)
    sums = [0, *itertools.accumulate(counts)]
    change = max(range(1, length), key=lambda t: abs(sums[t] * length - total * t))
    return sums[change] / change, (total - sums[change]) / (length - change), change


def test_a_callable_has_the_errors_of_the_same_code_as_a_command(tmp_path, capsys):
    def chatty(counts, model):
        print("thinking")
        (tmp_path / f"{os.getpid()}.pid").touch()
        return np.array(cusum(counts, model))

    study = dict(
        model=dict(length=30, alpha=3, beta=np.float64(0.2)),
        sweep=dict(snr_db=dict(from_=-10, to=10, step=20)),
        bounds=["ziv-zakai"],
        engine=dict(task_time="20ms"),
    )
    script = shlex.join([sys.executable, str(ROOT / "examples/estimator.py")])
    with pytest.warns(cb.ChangeboundWarning, match="Too few trials.*Run more trials"):
        result = cb.run(
            study,
            out=tmp_path / "it's out",
            estimators=dict(mine=chatty, script=script),
            set=dict(trials=1500),
            workers=2,
        )
    for point in result.points:
        assert list(point.estimators) == ["map", "posterior-mean", "mine", "script"]
        assert point.estimators["mine"] == point.estimators["script"]
    assert len(list(tmp_path.glob("*.pid"))) == 2
    assert "Dashboard: http://127.0.0.1:" in capsys.readouterr().err

    out = tmp_path / "it's out"
    assert "mine says: thinking" in (out / "run.log").read_text()
    assert_has_every_field(result, json.loads((out / "results.json").read_text()))
    written = pd.read_csv(out / "results.csv", float_precision="round_trip")
    assert list(result.to_pandas()) == list(written)
    assert result.to_pandas().mse.equals(written.mse)
    assert "<th>mine</th>" in result._repr_html_()
    (curve,) = [line for line in result.plot()[0].lines if line.get_label() == "mine"]
    assert list(curve.get_ydata()) == [x.estimators["mine"].rmse[2] for x in result.points]


def test_a_point_without_errors_is_drawn_neither_as_a_fall_to_zero_nor_as_a_wedge(tmp_path):
    model, sweep = dict(length=30, alpha=3, beta=0.2), dict(snr_db=[0, 30])
    with pytest.warns(cb.ChangeboundWarning, match="Too few trials.*sampling=.targeted"):
        study = dict(STUDY, model=model, sweep=sweep, estimators=["map"], trials=2000)
        result = cb.run(study, out=tmp_path)
    seen, unseen = (point.estimators["map"] for point in result.points)
    axes = result.plot()[0]
    assert unseen.rmse[2] == 0
    np.testing.assert_equal(axes.lines[0].get_ydata(), [seen.rmse[2], np.nan])
    tops = [bar[1, 1] for bar in axes.collections[0].get_segments()]
    assert tops == [seen.rmse_high[2], 0]


def test_a_callables_interval_under_its_floor_is_flagged(tmp_path):
    model = dict(length=40, tau=2, alpha=[0.01, 0.01], beta=4000)
    study = dict(STUDY, model=model, averaging="posterior", bounds=["known-changes"])
    with pytest.warns(cb.ChangeboundWarning, match="point 0 lie under their floors"):
        result = cb.run(study, out=tmp_path, estimators=dict(prior=lambda *_: [None, 2.5e-6, None]))
    assert result.points[0].estimators["prior"].under_floor == (None, True, None)
    assert list(result.to_pandas().flag.dropna()) == ["under-floor"]


NOTEBOOK = """
    import sys
    from IPython.core.interactiveshell import InteractiveShell
    shell = InteractiveShell.instance()
    for cell in sys.argv[1:]:
        shell.run_cell(cell, store_history=True).raise_error()
    """
ESTIMATOR = """
import dataclasses, functools, changebound as cb
@dataclasses.dataclass
class Prior:
    shift: float
@functools.cache
def middle(length):
    return length / 2 if length < 16 else 2 * middle(length / 2)
prior = Prior(%s)
def mine(counts, model):
    return [None, None, middle(model.length) + prior.shift + 1 / (counts != %s)]
def run(trials):
    try:
        result = cb.run({**STUDY, "trials": trials}, out="out", estimators=dict(mine=mine))
        print(result.points[0].trials)
    except (ValueError, cb.RunError) as fault:
        print(type(fault).__name__, fault)
"""


def notebook(python, tmp_path, *cells):
    return python(NOTEBOOK, f"STUDY = {STUDY}", *cells, IPYTHONDIR=str(tmp_path))


def test_a_new_notebook_resumes_and_changed_code_is_refused(python, tmp_path):
    assert output(notebook(python, tmp_path, ESTIMATOR % (1, 0), "run(512)")) == "512\n"
    again = "pass", "# moved down\n" + ESTIMATOR % (1, 0), "run(1024)"
    out, err = notebook(python, tmp_path, *again, "prior.shift = 2", "run(2048)").communicate()
    assert "Resuming study in" in err and "512 trials stored" in err
    assert out.startswith("1024\nValueError")
    assert "the global prior of the estimator mine differs" in out and "a new `out`" in out


def test_a_cells_traceback_reaches_the_caller_with_its_trial(python, tmp_path):
    (tmp_path / "s.conf").write_text(json.dumps({"study": {**STUDY, "estimators": ["map"]}}))
    drawn = command("simulate", tmp_path / "s.conf", "--trial", 137).splitlines()[1]
    series = [int(count) for count in drawn.split(",")[-30:]]
    said = output(notebook(python, tmp_path, ESTIMATOR % (1, series), "run(500)"))
    assert "RunError the estimator mine raised ZeroDivisionError on trial 137 of point 0" in said
    assert re.search(r"line 10, in mine\n +return \[None, None, middle", said)
    assert "_worker.py" not in said


def test_ctrl_c_stops_a_run_cleanly_and_sigkill_leaves_no_process(python, tmp_path):
    script = f"""
        import os, time, changebound as cb
        def slow(counts, model):
            time.sleep(0.01 * os.path.exists("hold"))
            return [None, None, counts.index(max(counts))]
        study = dict({STUDY}, trials=20000, engine=dict(checkpoint="100ms"))
        try:
            print(cb.run(study, out="out", estimators=dict(slow=slow), port=0).state)
        except KeyboardInterrupt:
            print("KeyboardInterrupt")
        """

    def under_way():
        process = python(script)
        address = next(line for line in process.stderr if "http" in line).split()[-1]
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def trials():
            return json.load(opener.open(address + "api/status"))["trialsDone"]

        before = trials()
        wait_for(lambda: trials() > before)
        return process, descendants(process.pid), trials()

    (tmp_path / "hold").touch()
    process, started, seen = under_way()
    os.killpg(process.pid, signal.SIGINT)
    assert output(process) == "KeyboardInterrupt\n"
    stopped = json.loads((tmp_path / "out/results.json").read_text())
    assert stopped["state"] == "interrupted" and stopped["points"][0]["trials"] >= seen

    process, more, _ = under_way()
    process.kill()
    assert len(more) >= 3
    wait_for(lambda: not any(map(is_alive, started + more)))

    (tmp_path / "hold").unlink()
    out, err = python(script).communicate()
    assert out == "finished\n" and "Resuming" in err


def test_a_worker_that_is_killed_is_replaced_and_that_is_said(tmp_path):
    def fragile(counts, model):
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return [None, None, 15]

    with pytest.warns(cb.ChangeboundWarning, match="fragile crashed on [12] of 500.*conditional"):
        result = cb.run(STUDY, out=tmp_path / "out", estimators=dict(fragile=fragile))
    assert result.retried_trials[0].reasons[0].reason == "exited with code 137"
    assert (tmp_path / "died").exists()
    # The place is uniform on 1..29.
    assert result.points[0].estimators["fragile"].mse == (None, None, pytest.approx(70, rel=0.15))


LOCK = threading.Lock()


@pytest.mark.parametrize(
    "study, options, message",
    [
        ({**STUDY, "trails": 5}, {}, "`study`: unknown key 'trails'.*'trials'"),
        (dict(trials=5), dict(estimators=dict(a=cusum)), "`study`: study lacks 'model'"),
        (None, dict(set={"model.beta": -1}), r"set\['model.beta'\]: beta"),
        (None, dict(workers=0), "workers=0 leaves nobody.*`listen`"),
        (None, dict(estimators=dict(map=cusum)), "`estimators`: the name 'map' is taken"),
        (None, dict(estimators=[cusum]), "`estimators` must be a dict"),
        (None, dict(estimators=dict(a=3)), "`estimators`: 'a' must be a callable"),
        (None, dict(estimators=dict(a=lambda counts: 1)), "two arguments, counts and model"),
        (None, dict(estimators=dict(a=lambda c, m, lock=LOCK: 1)), "cannot be sent.*lock"),
        (None, dict(estimators=dict(a=cusum), listen="127.0.0.1:1"), "`listen` has no use"),
        ({**STUDY, "estimators": [cusum]}, {}, "Pass a callable in `estimators`"),
    ],
)
def test_bad_input_names_the_keyword_and_leaves_nothing(study, options, message, tmp_path):
    with pytest.raises(ValueError, match=message) as fault:
        cb.run(study, out=tmp_path / "out", **options)
    assert "--" not in str(fault.value)
    assert not (tmp_path / "out").exists()


def test_a_precision_has_its_own_directory_and_keeps_a_cap(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study = dict(name="quick", model=dict(length=20, alpha=[3, 6], beta=1), bounds=[])
    rows = cb.run(study, precision=0.02).to_pandas()
    assert ((rows.rmse_high - rows.rmse_low) / 2 <= 0.02 * rows.rmse).all()
    assert (tmp_path / "runs/quick-precision-0.02/results.csv").exists()
    with pytest.warns(cb.ChangeboundWarning, match=r"cap of 500 trials.*set=\{.trials.: 5000\}"):
        assert cb.run(study, precision=0.01, set=dict(trials=500)).points[0].trials == 500
