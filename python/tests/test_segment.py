import dataclasses
import io
import pickle
import re
import types

import numpy as np
import pandas as pd
import pytest
from helpers import COUNTS, assert_is_the_commands, command

import changebound as cb

DAYS = pd.date_range("2024-01-01", periods=24)


def test_a_path_gives_the_commands_fields_text_and_rows(visits, tmp_path):
    fit = cb.segment(visits)
    assert_is_the_commands(fit, "segment", visits)
    assert str(fit) == command("segment", visits, "--fit", tmp_path / "fit.csv").rstrip()
    written = pd.read_csv(tmp_path / "fit.csv", index_col="label", float_precision="round_trip")
    rows = fit.to_pandas("rows")
    assert list(rows.index) == list(written.index) and list(rows) == list(written)
    assert (rows.astype(float) == written).all(axis=None)
    assert rows.episode.sum() == 6


def test_a_frame_gives_the_answer_of_its_file(visits):
    of_file = cb.segment(visits)
    frame = pd.read_csv(visits, parse_dates=["date"])
    for data in frame, frame.set_index("date"), frame.set_index("date").visits:
        fit = cb.segment(data)
        assert (fit.segments, fit.cycles) == (of_file.segments, of_file.cycles)
        assert fit.changes[-1].last_label == pd.Timestamp("2024-03-06")
        assert fit.file is None


@pytest.mark.parametrize(
    "data",
    [
        tuple(COUNTS),
        iter(COUNTS),
        [str(x) for x in COUNTS],
        [np.int16(x) for x in COUNTS],
        [{"n": x} for x in COUNTS],
        {"n": COUNTS},
        np.array(COUNTS, np.uint8),
        np.array(COUNTS, np.float32),
        np.array(COUNTS)[:, None],
        np.column_stack([np.arange(24) + 0.5, COUNTS]),
        np.rec.fromarrays([np.arange(24) + 0.5, COUNTS], names="time,n"),
        pd.Series(COUNTS, dtype="Int64"),
        pd.Series(COUNTS, name=7),
        pd.DataFrame(COUNTS),
        pd.DataFrame({"data": COUNTS, "columns": "x"}),
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_container_gives_the_answer_of_a_list(data):
    assert cb.segment(data).segments == cb.segment(COUNTS).segments
    assert [change.last_row for change in cb.segment(COUNTS).changes] == [12]


@pytest.mark.parametrize(
    "data",
    [
        [None, *COUNTS],
        np.array([np.nan, *COUNTS]),
        np.ma.array([999, *COUNTS], mask=[True] + [False] * 24),
        pd.Series([pd.NA, *COUNTS], dtype="Int64"),
    ],
    ids=lambda data: type(data).__name__,
)
def test_a_missing_value_keeps_its_row(data):
    fit = cb.segment(data)
    assert (fit.rows, fit.missing_rows, fit.changes[0].last_row) == (25, 1, 13)
    assert fit.to_pandas("rows")["count"].isna().tolist() == [True] + [False] * 24


INDEXES = [
    DAYS,
    DAYS.rename("when"),
    pd.date_range("2024-03-30 13:00", periods=24, freq="60min", tz="Europe/Paris"),
    pd.date_range("2024-03-20", periods=24, tz="Europe/Paris"),
    pd.date_range("2024-01-01", periods=24, freq="250ms"),
    pd.date_range("2020-01-01", periods=24, freq="MS"),
    pd.period_range("2020-01", periods=24, freq="M"),
    pd.period_range("2001", periods=24, freq="Q"),
    pd.period_range("2020-01-06", periods=24, freq="W"),
    pd.timedelta_range(0, periods=24, freq="10s"),
    pd.Index(DAYS.date),
    pd.Index(DAYS.strftime("%Y-%m-%d")),
    pd.RangeIndex(1851, 1875),
    pd.RangeIndex(100, 340, 10, name="channel"),
    pd.Index(np.arange(24) / 4),
]


@pytest.mark.parametrize("index", INDEXES, ids=lambda index: str(index[1]))
def test_an_index_gives_the_times_and_gets_its_values_back(index):
    series = pd.Series(COUNTS, index)
    with pytest.warns(cb.ChangeboundWarning, match="skip 1 period.*skipped='zero'"):
        fit = cb.segment(series.drop(index[4]), background="none")
    (change,) = fit.changes
    assert (change.last_row, change.last_label, change.next_label) == (12, *index[11:13])
    assert series.loc[: change.last_label].tolist() == COUNTS[:12]
    assert list(fit.to_pandas("rows").index) == list(index)


@pytest.mark.parametrize(
    "index",
    [pd.RangeIndex(24), pd.Index(list("qwertyuiopasdfghjklzxcvb")), pd.interval_range(0, 24)],
)
def test_an_index_of_no_times_still_names_the_rows(index):
    fit = cb.segment(pd.Series(COUNTS, index))
    assert fit.changes[0].last_label == index[11]
    assert fit.to_pandas("rows").index.equals(index)


def test_times_are_put_in_order_but_left_over_row_numbers_are_not():
    assert cb.segment(pd.Series(COUNTS, DAYS)[::-1]).changes[0].factor > 1
    newest_first = pd.DataFrame({"day": DAYS[::-1], "n": COUNTS[::-1]})
    frame = newest_first.sort_values("day")
    assert cb.segment(frame).changes[0].last_label == DAYS[11]
    with pytest.raises(ValueError, match="sort_index.*reset_index"):
        cb.segment(frame.n)


def test_events_in_any_form_come_back_in_that_form():
    random = np.random.default_rng(5)
    seconds = np.cumsum(np.r_[random.exponential(600, 150), random.exponential(60, 150)])
    times = pd.Timestamp("2024-05-01") + pd.to_timedelta(seconds.round(3), "s").round("ms")
    row = cb.segment(seconds).changes[0].last_row
    assert abs(row - 150) < 5
    energies = pd.DataFrame({"energy": random.uniform(1, 9, 300)}, times)
    for data in times, times.to_numpy(), list(times.to_pydatetime()), pd.Series(times), energies:
        assert cb.segment(data).changes[0].last_label == times[row - 1]
    chosen = pd.Series(seconds, np.arange(300) * 3 // 2)
    assert cb.segment(chosen, events=True).changes[0].last_label == seconds[row - 1]
    binned = cb.segment(energies, bin=pd.Timedelta("30min")).changes[0].last_label
    assert binned == binned.floor("30min") and abs(binned - times[149]) < pd.Timedelta("1h")
    with pytest.warns(cb.ChangeboundWarning, match="159 events outside"):
        assert cb.segment(seconds, observed=(0, seconds[140] + 1)).changes == ()


def test_exposures_may_be_given_as_values():
    widths = [1] * 12 + [6] * 12
    assert cb.segment(COUNTS, exposure=widths).changes == ()
    with pytest.raises(ValueError, match="`exposure` has another index"):
        cb.segment(pd.Series(COUNTS, DAYS), exposure=pd.Series(widths))


def test_uneven_intervals_bring_their_widths():
    series = pd.Series(COUNTS, pd.IntervalIndex.from_breaks([*range(12), *range(12, 85, 6)]))
    assert cb.segment(series).changes == ()
    assert cb.segment(series, exposure=series.index.length).changes == ()


def test_a_columns_number_that_could_count_from_0_gets_a_warning():
    table = np.column_stack([COUNTS, COUNTS[::-1]])
    with pytest.warns(cb.ChangeboundWarning, match="from 1.*column='1'"):
        assert cb.segment(table, column=1) == cb.segment(table, column="1")
    assert cb.segment(table, column=2).changes[0].factor < 1
    assert cb.segment(pd.DataFrame(table), column=1).changes[0].factor < 1


def regions():
    parts = {3: COUNTS, 5: COUNTS[:12] * 2}
    return pd.concat(pd.DataFrame({"region": k, "n": n}, DAYS) for k, n in parts.items())


def test_groups_come_back_by_their_values_and_a_bad_one_is_a_warning():
    spoiled = pd.DataFrame({"region": 9, "n": [-1, *COUNTS[1:]]}, DAYS)
    with pytest.warns(cb.ChangeboundWarning, match="(?s)region = 9.*negative='missing'"):
        fits = cb.segment(pd.concat([regions(), spoiled]), by="region")
    assert {region: len(fit.changes) for region, fit in fits.items()} == {3: 1, 5: 0}
    assert cb.segment(regions(), where=dict(region=3), column=2).changes == fits[3].changes


def test_chosen_rows_keep_the_default_index_of_their_frame():
    frame = regions().reset_index(drop=True)[::-1].reset_index(drop=True)
    for fit in cb.segment(frame, where="region=3"), cb.segment(frame, by="region")[3]:
        assert (fit.changes[0].last_row, fit.changes[0].last_label) == (12, 35)
        assert list(fit.to_pandas("rows").index) == list(range(24, 48))


def test_each_call_that_a_stop_offers_works():
    data = regions().replace({"region": {3: "it's", 5: "south"}})
    with pytest.raises(ValueError, match="several series") as stop:
        cb.segment(data, min_length=2)
    offers = re.findall(r"^  (segment\(data, min_length=2, .*)", str(stop.value), re.MULTILINE)
    assert len(offers) == 3
    for offer in offers:
        assert eval(offer, {"segment": cb.segment, "data": data})


@pytest.mark.parametrize(
    "data, options, message",
    [
        (COUNTS, dict(min_length=0), "`min_length` must be from 1"),
        (COUNTS, dict(min_length=1.5), "`min_length`: '1.5' is not a whole number"),
        (COUNTS, dict(background="trand"), "`background`.*'trend'.*`background_column`"),
        (COUNTS, dict(date_order="xyz"), "`date_order`"),
        (COUNTS, dict(events=True, waits=True), "events=True, waits=True and cumulative=True"),
        (COUNTS, dict(events="no"), "`events` must be True or False"),
        (COUNTS, dict(changes=[1, 2]), "`changes` takes one value"),
        (COUNTS, dict(column="n"), "`column`: the data has no column 'n'"),
        (COUNTS, dict(exposure=[1, 2]), "`exposure` has 2 values for 24 rows"),
        (COUNTS, dict(plot="a.gif"), "`plot` must name a file"),
        ([1, 2, -3, 4], {}, "(?s)row 3.*negative='missing'"),
        ([1, 2, float("inf"), 4], {}, "row 3"),
        ([], {}, "`data` is empty"),
        (7, {}, "`data` must be"),
        ({1, 2, 3}, {}, "`data` must be"),
        (io.StringIO("1\n2\n"), {}, "`data` must be"),
        (np.zeros((2, 2, 2)), {}, "3 dimensions"),
        (np.histogram(COUNTS), {}, "Of a histogram, pass the counts"),
        ({"a": [1, 2], "b": [1]}, {}, "differ in length"),
        ("no such file.csv", {}, "no such file"),
    ],
)
def test_bad_input_names_the_keyword_and_no_flag(data, options, message):
    with pytest.raises(ValueError, match=message) as fault:
        cb.segment(data, **options)
    assert "--" not in str(fault.value)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(cb.ChangeboundWarning, match="multiple of 5.*scale=0.2") as seen:
        fit = cb.segment([5 * x for x in COUNTS * 2])
    assert [str(each.message) for each in seen] == list(fit.warnings)
    assert seen[0].filename == __file__


def test_two_keywords_in_a_warning_can_be_pasted():
    counts = np.random.default_rng(2).negative_binomial(2, 0.1, 200)
    with pytest.warns(cb.ChangeboundWarning, match="use dispersion=1, background='none'"):
        cb.segment(counts)


def test_paths_follow_the_working_directory(tmp_path, monkeypatch):
    cb.segment(COUNTS)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-").write_text("\n".join(map(str, COUNTS)))
    assert cb.segment("-", plot="fit.svg").file == "-"
    assert "<svg" in (tmp_path / "fit.svg").read_text()


def test_an_answer_is_frozen_outlasts_its_data_and_can_be_pickled():
    frame = pd.DataFrame({"day": DAYS, "n": COUNTS})
    fit = cb.segment(frame)
    frame.loc[11, "day"] = DAYS[0]
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.changes[0].last_row = 1
    copy = pickle.loads(pickle.dumps(fit))
    assert copy == fit and list(copy.to_pandas("rows").index) == list(DAYS)
    assert copy.to_pandas().last_label.tolist() == [DAYS[11]]
    assert copy.to_pandas("episodes").shape == (0, 7)


def test_users_text_stays_text_in_the_table_and_the_plot():
    fit = cb.segment(pd.Series(COUNTS, [f"<b>$\\x{row}$" for row in range(24)]))
    assert "<td>&lt;b&gt;$\\x11$</td>" in fit._repr_html_()
    assert "<b>" not in fit._repr_html_()
    fit.plot()[0].figure.savefig(io.BytesIO())


def test_the_plot_has_the_counts_on_an_axis_of_their_dates():
    counts, changes = cb.segment(pd.Series(COUNTS, DAYS), background="none").plot()
    assert counts.lines[0].get_ydata().tolist() == COUNTS
    assert pd.DatetimeIndex(counts.lines[0].get_xdata()).floor("D").equals(DAYS)
    tallest = max(changes.collections[0].get_segments(), key=lambda stem: stem[1, 1])
    assert tallest[0, 0] == changes.convert_xunits(DAYS[12])


class Masked(np.ndarray):
    """As astropy's, whose plain array has lost the mask."""

    def __new__(cls, values, mask):
        made = np.asarray(values).view(cls)
        made.unmasked, made.mask = np.asarray(values), mask
        return made


def test_masked_values_are_missing():
    hidden = np.arange(24) // 4 == 1
    counts = Masked(np.where(hidden, 9999, COUNTS[:12] * 2), hidden)
    fit = cb.segment(counts)
    assert (fit.changes, fit.missing_rows) == ((), 4)

    times = np.datetime64("2024-01-01T00:00:00") + np.random.default_rng(1).integers(0, 9999, 99)
    times[:30] = np.datetime64("1970-01-01")
    with pytest.warns(cb.ChangeboundWarning, match="30 events without a time"):
        assert cb.segment(np.ma.array(times, mask=np.arange(99) < 30)).changes == ()


@pytest.mark.parametrize("unit", [1, 0.001, 2.5, pd.Timedelta("1min"), pd.Timedelta("1D")])
def test_a_small_change_of_width_is_no_change_of_rate(unit):
    widths = np.repeat([10, 12], 40)
    start = pd.Timestamp("2024-01-01") if isinstance(unit, pd.Timedelta) else 0
    index = pd.IntervalIndex.from_breaks([start + unit * int(x) for x in np.r_[0, widths.cumsum()]])
    counts = np.random.default_rng(1).poisson(100 * widths)
    assert cb.segment(pd.Series(counts, index)).changes == ()


@pytest.mark.parametrize("span", [0.07, 3, 5000])
def test_the_rounded_edges_of_cut_are_even(span):
    events = pd.Series(np.random.default_rng(1).uniform(0, span, 50_000))
    fit = cb.segment(pd.cut(events, 50).value_counts(sort=False))
    assert (fit.changes, fit.rate_unit) == ((), "row")


def test_labels_keep_a_zone_that_their_array_would_lose():
    days = pd.date_range("2024-01-01", periods=24, tz="Australia/Sydney")

    class Polars(list):
        dtype = types.SimpleNamespace(time_zone="Australia/Sydney")

        def __array__(self, *arguments, **options):
            return days.tz_convert(None).to_numpy()

    label = cb.segment(COUNTS, labels=Polars(days.to_pydatetime())).changes[0].last_label
    assert label.isoformat() == "2024-01-12T00:00:00+11:00"


def test_options_are_spelled_as_the_data_are():
    frame = pd.DataFrame({"n": [*COUNTS, *[1] * 24], "flag": np.arange(48) < 24})
    assert cb.segment(frame, column="n", where=dict(flag=True)).changes[0].last_row == 12
    assert cb.segment(pd.Series(COUNTS, DAYS + pd.Timedelta("1D")), bin="2D").rows in (12, 13)

    counts = pd.Series(COUNTS, pd.timedelta_range(0, periods=24, freq="30s"))
    for width in pd.Timedelta("1min"), "1min", np.timedelta64(60, "s"):
        assert cb.segment(counts, bin=width).changes[0].last_label == pd.Timedelta("5min")
    with pytest.raises(ValueError, match="multiple of the rows' 30 seconds"):
        cb.segment(counts, bin=pd.Timedelta("45s"))

    events = pd.to_timedelta(np.sort(np.random.default_rng(1).uniform(0, 600, 300)), "s")
    watched = pd.Timedelta(0), pd.Timedelta("10min")
    fit = cb.segment(events, events=True, bin=pd.Timedelta("1min"), observed=watched)
    assert (fit.rows, fit.segments[0].rate) == (10, pytest.approx(30))


@pytest.mark.parametrize("where", ["flag=True", "Flag != false", ["n>=0", "flag=TRUE"]])
@pytest.mark.parametrize("kind", [bool, "boolean", object, str])
def test_a_condition_in_words_finds_truth_values(where, kind):
    flag = pd.Series(np.arange(48) < 24).astype(kind)
    frame = pd.DataFrame({"n": [*COUNTS, *[1] * 24], "flag": flag})
    assert cb.segment(frame, column="n", where=where).rows == 24


def test_a_moving_rate_has_its_low_and_high():
    fit = cb.segment(pd.Series(np.random.default_rng(1).poisson(np.geomspace(5, 20, 24) * 3), DAYS))
    assert (fit.background.lowest.label, fit.background.highest.label) == (DAYS[0], DAYS[-1])
    assert fit.background.highest.interval[0] < 60 < fit.background.highest.interval[1]
