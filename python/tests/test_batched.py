"""Estimators that take many series at once."""

import io
import json
import os

import numpy as np
import pytest

import changebound as cb
from changebound._batches import BatchServer

MODEL = dict(length=30, alpha=[3, 6], beta=0.5)


def cusum(counts):
    """The change and both rates of each row."""
    length = counts.shape[1]
    sums = counts.cumsum(axis=1)
    total = sums[:, -1]
    strays = abs(sums[:, :-1] * length - np.outer(total, np.arange(1, length)))
    change = strays.argmax(axis=1) + 1
    before = sums[np.arange(len(sums)), change - 1]
    return np.column_stack([before / change, (total - before) / (length - change), change])


def answers_by_method(result):
    table = result.to_pandas("answers").drop(columns="options")
    return {
        name: rows.drop(columns="method").astype(str).values.tolist()
        for name, rows in table.groupby("method")
    }


def test_every_form_gives_the_answers_of_the_plain_function(tmp_path):
    def table(counts, model):
        assert counts.dtype == np.int64 and counts.shape == (len(model.seed), model.length)
        found = cusum(counts)
        counts[:] = 0
        return found + (model.seed % 3)[:, None] * [1, 0, 0]

    def keyed(counts, model):
        found = table(counts, model)
        return {"rates": found[:, :2], "changes": found[:, 2].astype(int)}

    def plain(counts, model):
        return cusum(np.array([counts]))[0] + [model.seed % 3, 0, 0]

    listed = cb.batched(lambda counts, model: table(counts, model).tolist())
    methods = dict(plain=plain, table=cb.batched(table), keyed=cb.batched(keyed), listed=listed)
    # Past one batch, which holds 2,184 such series.
    study = dict(model=MODEL, estimators=[], bounds=[], trials=6000)
    found = answers_by_method(cb.run(study, out=tmp_path, estimators=methods))
    assert len(found["plain"]) == 6000
    assert found["table"] == found["keyed"] == found["listed"] == found["plain"]


def test_series_of_unlike_lengths_and_rows_with_fewer_changes(tmp_path):
    def series(seed, options):
        random = np.random.default_rng(seed)
        return {"counts": random.poisson(5, 8 + seed % 2), "changes": [3, 5][: seed % 5]}

    def plain(counts, context):
        changes = [t for t in (2, 4, 6) if counts[t] > 5]
        return {"changes": changes, "rates": [context.changes] * (len(changes) + 1)}

    def padded(counts, context):
        changes = np.sort(np.where(counts[:, 2:7:2] > 5, [2, 4, 6], context.length), axis=1)
        return {"changes": changes, "rates": np.full((len(counts), 4), context.changes)}

    study = dict(
        scenarios=[dict(generator="series")],
        estimators=[dict(name=name, told_count=True) for name in ("plain", "padded")],
        trials=700,
    )
    methods = dict(plain=plain, padded=cb.batched(padded))
    result = cb.run(study, out=tmp_path, generators=dict(series=series), estimators=methods)
    found = answers_by_method(result)
    assert len(found["plain"]) == 700 and found["padded"] == found["plain"]


def test_a_failure_is_laid_to_its_own_trial(tmp_path):
    def failing(how):
        def estimate(counts, model):
            found, unlucky = cusum(counts), model.seed % 101 == 0
            if how == "nan":
                found[unlucky, 0] = np.nan
            elif how == "outside":
                return {"changes": np.where(unlucky, -1, found[:, 2])}
            elif unlucky.any():
                os._exit(3) if how == "exit" else 1 // 0
            return found

        return cb.batched(estimate)

    study = dict(model=MODEL, estimators=[], bounds=[], trials=300)
    methods = {how: failing(how) for how in ("raise", "nan", "outside", "exit")}
    with pytest.warns(cb.ChangeboundWarning, match="failed on"):
        result = cb.run(study, out=tmp_path, estimators=methods, set={"on-failure": "count"})
    answers = result.to_pandas("answers")
    unlucky = answers.seed % 101 == 0
    assert unlucky.sum() >= 8 and (answers.failed.notna() == unlucky).all()

    first = answers.trial[unlucky].min()
    with pytest.raises(cb.RunError, match=f"(?s)ZeroDivisionError on trial {first} .*1 // 0"):
        cb.run(study, out=tmp_path / "stop", estimators=dict(mine=methods["raise"]))


def served(function, rows):
    counts = np.random.default_rng(1).poisson(9, (rows, 30))
    head = dict(rows=rows, tau=29, changes=1, options={}, **MODEL)
    body = io.BytesIO(np.append(np.arange(rows), counts).astype("<i4").tobytes())
    return list(BatchServer(function).serve(json.dumps(head).encode(), body))


@pytest.mark.parametrize(
    "function, said",
    [
        (lambda c, m: cusum(c).T, "an array of the shape (3, 20) for 20 series"),
        (lambda c, m: tuple(cusum(c).T), "a tuple of 3 for 20 series"),
        (lambda c, m: cusum(c)[:, 2], "an array of the shape (20,)"),
        (lambda c, m: {"changes": [12]}, "'changes': a list of 1"),
        (lambda c, m: {"change": cusum(c)[:, 2]}, "{'change': an array"),
        (lambda c, m: None, "returned None"),
        (lambda c, m: cusum(c) * [c.mean(), 1, 1], "when the others of its batch changed"),
        (lambda c, m: cusum(c.cumsum(axis=0)), "when the others of its batch changed"),
    ],
)
def test_answers_that_may_belong_to_other_trials_stop_the_estimator(function, said):
    (line,) = served(function, 20)
    report = json.loads(line)
    assert said in report["fault"] and not report["loaded"]


def test_a_random_method_is_not_taken_to_blend_its_rows():
    random = np.random.default_rng(2)
    (line,) = served(lambda counts, model: cusum(counts) + random.random(3), 20)
    assert line.startswith(b"#20 3 -1 -1 ")


def test_only_an_estimator_can_be_batched():
    with pytest.raises(ValueError, match="takes a function"):
        cb.batched("mine")
    with pytest.raises(ValueError, match="only an estimator"):
        cb.run(generators=dict(mine=cb.batched(lambda seed, options: {})))
