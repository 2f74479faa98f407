import shlex
import sys

import numpy as np
import pytest
from helpers import ROOT

import changebound as cb

LABEL = "_=$x$, <b>"


def guess(counts, told):
    """Random places, as many as it is told or as its option says."""
    count = told.options.pop("how_many") if told.changes is None else told.changes
    places = np.random.default_rng(told.seed).choice(told.length - 1, count, replace=False)
    return {"changes": places + 1}


def burst(seed, options):
    rates = np.full(30, 2.0)
    rates[10: 10 + options["burst_width"]] = 40
    counts = np.random.default_rng(seed).poisson(rates)
    return dict(counts=counts, changes=(10, np.int64(10 + options["burst_width"])), rates=rates)


def test_callables_get_their_seeds_and_options_and_repeat_their_results(tmp_path):
    study = dict(
        scenarios=[
            dict(name="=roaming", length=30, rates=[2, 9], tau=29),
            dict(name="burst", generator="burst"),
        ],
        sweep=dict(burst_width=[3, 5]),
        estimators=[
            dict(name="pelt", min_length=2),
            dict(name="guess", label=LABEL, how_many=[0, 3]),
            dict(name="guess", told_count=True),
        ],
        measures=["count-error", "hits", "signal-mse"],
        trials=60,
    )
    first, again = (
        cb.run(
            study,
            out=tmp_path / str(workers),
            workers=workers,
            estimators=dict(guess=guess),
            generators=dict(burst=burst),
            no_dashboard=True,
        )
        for workers in (1, 2)
    )

    assert first == again
    assert first.points[2].scenario.values["options"] == dict(burst_width=5)
    table = first.to_pandas()
    assert list(table.columns[:5]) == ["point", "scenario", "burst_width", "method", "options"]
    assert list(table.value) == [row.value for row in first.measures]
    counted = table[(table.measure == "count-error") & (table.method != "pelt")]
    assert list(counted.value) == [-1, 2, 0, -2, 1, 0, -2, 1, 0]
    assert (counted.scenario.iloc[0], counted.method.iloc[0]) == ("=roaming", LABEL)
    assert (table.method == "best").sum() == 1
    assert len(first.to_pandas("timings")) == 12
    assert first.to_pandas("results").empty
    legend = first.plot()[0].get_legend()
    legend.figure.canvas.draw()
    assert r"_=\$x\$, <b> (how_many=3)" in [text.get_text() for text in legend.get_texts()]
    assert "&lt;b&gt;" in first._repr_html_()


def test_beside_a_model_a_callable_keeps_its_prior_and_hides_a_built_in_name(tmp_path):
    def pelt(counts, model):
        assert model == cb.Model(30, 29, (3, 6), 0.2) and model.options == {}
        return {"changes": [15] if model.seed % 2 else []}

    study = dict(model=dict(length=30, alpha=[3, 6], beta=0.2), bounds=[], estimators=["pelt"])
    result = cb.run(
        study, out=tmp_path, set=dict(trials=400), estimators=dict(pelt=pelt), no_dashboard=True
    )

    (row,) = result.measures
    assert (row.method, row.measure, row.parameter) == ("pelt", "rmse", "t1")
    assert 160 < row.trials < 240 and row.low < (29**2 / 12) ** 0.5 < row.high
    assert result.points[0].estimators == {}


@pytest.mark.parametrize(
    "role, function, message",
    [
        ("estimators", lambda counts, told: [5], r"(?s)returned \[5\] on trial 0.*\"changes\""),
        ("generators", lambda seed, options: 1 / 0, "(?s)generator f raised Zero.*--generator f="),
    ],
)
def test_a_fault_names_its_trial(tmp_path, role, function, message):
    script = shlex.join([sys.executable, str(ROOT / "examples/generator.py")])
    offers = {"generators": dict(f=script), role: dict(f=function)}
    study = dict(scenarios=[dict(generator="f", width=3)], trials=5)

    with pytest.raises(cb.RunError, match=message):
        cb.run(study, out=tmp_path, workers=1, no_dashboard=True, **offers)
