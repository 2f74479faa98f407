import inspect
import re

import numpy as np
import pytest
from helpers import assert_is_the_commands, command

import changebound as cb


def test_plan_is_the_commands():
    plan = cb.plan(rates=(10, 40), duration=6, within=0.05)
    assert_is_the_commands(plan, *"plan --rates 10,40 --duration 6 --within 0.05".split())
    assert "background='none'" in str(plan) and "--" not in str(plan)
    assert f"<th>anywhere_rmse</th><td>{plan.anywhere_rmse:.4g}</td>" in plan._repr_html_()


def test_every_bound_is_the_commands_and_one_cut_short_warns():
    names = "covering,single,joint,ziv-zakai,known-changes,limit,known-rates,certified"
    with pytest.warns(cb.ChangeboundWarning, match="certified.*certified_budget"):
        bounds = cb.bound(12.0, np.array([3, 6]), 1, bounds=names.split(","), certified_budget=0.01)
    flags = f"--length 12 --alpha 3,6 --beta 1 --certified-budget 0.01 --bounds {names}"
    assert_is_the_commands(bounds, "bound", *flags.split())
    assert None not in vars(bounds).values()
    assert bounds._repr_html_().count("<table>") == 2


def test_one_shift_gives_its_matrix():
    matrix = cb.bound(40, [4, 9, 5], 1, h=(4, 8))
    assert_is_the_commands(matrix, *"bound --length 40 --alpha 4,9,5 --beta 1 --h 4,8".split())


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: cb.plan(10, 60), r"`rates` takes two numbers.*rates=\(10, 15\)"),
        (lambda: cb.plan((10, -1), 60), "each of `rates`"),
        (lambda: cb.plan((10, 15), float("nan")), "`duration`: 'nan' is not"),
        (lambda: cb.plan((10, 15), "long"), "`duration`: 'long' is not a number"),
        (lambda: cb.plan((10, 15), None), "Missing argument: `duration`"),
        (lambda: cb.plan((10, 15), 60, bin=50), "smaller `bin`"),
        (lambda: cb.bound(80, [3, 6], -1), "beta"),
        (lambda: cb.bound(80, [3, 6], 1, bounds=[]), "`bounds` is empty"),
        (lambda: cb.bound(80, [3, 6], 1, bounds="limt"), "Did you mean 'limit'"),
        (lambda: cb.bound(80, [3, 6], 1, certified_budget=2), "certified_budget"),
        (lambda: cb.bound(80, [3, 6], 1, h=3, bounds="limit"), "`h` prints.*`bounds`"),
    ],
)
def test_bad_input_names_the_keyword_and_no_flag(call, message):
    with pytest.raises(ValueError, match=message) as fault:
        call()
    assert "--" not in str(fault.value)


@pytest.mark.parametrize("function", [cb.segment, cb.plan, cb.bound, cb.run])
def test_the_keywords_are_the_flags(function):
    listed = re.findall(r"^ {6}--([a-z-]+)", command(function.__name__, "--help"), re.MULTILINE)
    flags = {re.sub("(estimator|generator)", r"\1s", flag.replace("-", "_")) for flag in listed}
    assert set(inspect.signature(function).parameters) - {"data", "study"} == flags - {"json"}
