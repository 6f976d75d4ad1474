"""Panels and files of forecasts: what is guessed, what can be said instead, and the remedy of each refusal."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import nestdash
from nestdash.commands.main import main
from nestdash.errors import AmbiguousInput, InputError
from tests.conftest import FIXTURES
from tests.data.reader.samples import months, read, warned

FOLDER = FIXTURES / "layouts"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
PANEL = FOLDER / "panel_over_2000_columns.csv"


def read_frame(frame, **options):
    return read(frame.to_csv(index=False), **options)


def case(name):
    return pd.read_csv(FOLDER / f"{name}.csv")


def windows(count, length, stride, calendar=None):
    """A forecast's value tells its date and its horizon."""
    calendar = months(200) if calendar is None else calendar
    rows = [
        (calendar[t + h], calendar[t], t + h + 0.5, t + h + h / 100, t - h / 100)
        for t in range(0, count * stride, stride)
        for h in range(1, length + 1)
    ]
    return pd.DataFrame(rows, columns=["ds", "cutoff", "y", "a", "b"])


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_reads_as_expected_and_again_by_its_layout(name):
    expected = dict(EXPECTED[name])
    table = nestdash.read_table(FOLDER / name, **expected.pop("options", {}))
    frame, values = table.frame, table.frame[expected.pop("column")].dropna()
    first, last = frame.index[[0, -1]].strftime("%Y-%m-%d")
    found = len(frame), table.reading.frequency, first, last, len(values), values.sum(), *values.iloc[[0, -1]]
    assert found == pytest.approx(tuple(expected.values()))
    pd.testing.assert_frame_equal(nestdash.read_table(FOLDER / name, **table.reading.layout.keywords()).frame, frame)


def test_a_large_panel_asks_which_ids_and_spells_out_the_answer(capsys):
    with pytest.raises(AmbiguousInput) as asked:
        nestdash.read_table(PANEL)
    error = asked.value
    assert error.option == "keep" and len(error.labels["country"]) == 101 and "v0" in error.columns
    table = nestdash.read_table(PANEL, keep=json.loads(re.search(r"keep=({.*})", str(error))[1]))
    assert table.frame.shape == (6, 40) and len(table.reading.labels["country"]) == 101
    assert nestdash.read_table(PANEL, keep=error.choices[:100]).frame.shape == (6, 2000)
    assert list(nestdash.read_table(PANEL, keep=error.choices[0]).frame)[:2] == ["v0", "v1"]
    assert nestdash.read_table(PANEL, value_columns="v3").frame.shape == (6, 101)
    flags = shlex.split(re.search(r"--keep .*(?=\.$)", str(error))[0])
    main(["test", str(PANEL), *flags, "--actual", "Land000 v0", "--f1", "Land000 v1", "--f2", "Land001 v1"])
    assert "“Land000”, “Land001” were kept" in capsys.readouterr().out


def test_a_panel_with_dates_across_is_asked_about_too():
    rows = [(f"Land {i}x", topic, i, i + 0.5, i + 1) for i in range(1001) for topic in ("gdp", "cpi")]
    wide = pd.DataFrame(rows, columns=["Country", "Series", "2001", "2002", "2003"])
    with pytest.raises(AmbiguousInput, match="1,001 values of “Country”"):
        read_frame(wide)
    frame = read_frame(wide, keep={"Country": "Land 7x"}).frame
    assert list(frame) == ["gdp", "cpi"] and list(frame["cpi"]) == [7, 7.5, 8]


def test_the_series_are_named_by_the_column_that_chose_them():
    panel = case("panel_over_2000_columns")
    panel.insert(0, "code", panel["country"].str.replace("Land", "id_"))
    assert read_frame(panel, keep={"country": ["Land003", "Land004"]}).frame.columns[0] == "Land003 v0"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"keep": {"country": ["land001"]}}, "No row has “land001” in “country”. Choose from “Land000”"),
        ({"keep": {"nation": "x"}}, "no column “nation”"),
        ({"keep": {"country": []}}, "no value for “country”"),
        ({"keep": "Land001"}, "as in country=USA"),
        ({"keep": {"country": "Land000", "v0": 1}}, "all the values to keep at once"),
        ({"value_columns": ["year"]}, "no column “year” to use as a column of values"),
        ({"horizon_column": "country"}, "not a number"),
        ({"origin_column": "country"}, "does not hold dates"),
        ({"id_column": "v0", "horizon_column": "v0"}, "a column of their own"),
        ({"pool": True}, "no horizons to pool"),
        ({"pool": "yes"}, "True or False"),
    ],
)
def test_a_description_that_does_not_fit_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        nestdash.read_table(PANEL, **options)


@pytest.mark.parametrize("said", [{"origin_column": "made"}, {"horizon_column": "k"}])
def test_columns_of_any_name_can_be_described(said):
    long = windows(30, 3, 1)
    renamed = long.rename(columns={"ds": "for", "cutoff": "made"}).assign(k=[1, 2, 3] * 30)
    table = read_frame(renamed, date_column="for", value_columns=["y", "a", "b"], **said)
    pd.testing.assert_frame_equal(table.frame, read_frame(long).frame)


@pytest.mark.parametrize("dropped", [["horizon"], ["forecast_year", "forecast_quarter"]])
def test_the_origin_and_the_horizon_each_give_the_other(dropped):
    long = case("target_year_and_quarter")
    pd.testing.assert_frame_equal(read_frame(long.drop(columns=dropped)).frame, read_frame(long).frame)


def test_quarterly_forecasts_of_a_year_have_fractions_as_horizons():
    rows = [(y, q, y + ahead, q + ahead / 2) for y in range(2000, 2012) for q in (1, 2, 3, 4) for ahead in (0, 1)]
    frame = read_frame(pd.DataFrame(rows, columns=["survey_year", "survey_quarter", "target_year", "gdp"])).frame
    assert frame.loc["2005-01-01"].to_dict() == {
        f"gdp (h={ahead + (5 - q) / 4:g})": q + ahead / 2 for ahead in (0, 1) for q in (1, 2, 3, 4)
    }


def test_a_central_banks_vintages_of_several_variables_and_models():
    ends = pd.date_range("2010-03-31", periods=40, freq="QE")
    rows = [
        (ends[t + h], ends[t], variable, source, "Q", h, i + t + h / 8)
        for i, (variable, source) in enumerate([("cpi", "mpr"), ("cpi", "bvar"), ("gdp", "mpr"), ("gdp", "bvar")])
        for t in range(1, 36)
        for h in range(-1, 4)
    ]
    names = ["date", "vintage_date", "variable", "source", "frequency", "forecast_horizon", "value"]
    long = pd.DataFrame(rows, columns=names)
    frame = nestdash.read_table(long.to_parquet()).frame
    assert frame.shape == (39, 20) and frame.loc[ends[4], "gdp mpr (h=-1)"] == 2 + 5 - 1 / 8
    pd.testing.assert_frame_equal(read_frame(long.drop(columns="forecast_horizon")).frame, frame)
    one = read_frame(long, keep={"variable": "gdp", "forecast_horizon": 3}).frame
    assert list(one) == ["mpr", "bvar"] and one.attrs["horizon"] == 3


def test_vintages_of_past_data_are_not_origins():
    rows = [(day, later, i + k / 8) for i, day in enumerate(months(30)) for k, later in enumerate(months(3, "2010-01"))]
    long = pd.DataFrame(rows, columns=["date", "vintage", "value"])
    with pytest.raises(AmbiguousInput, match="same date"):
        read_frame(long)
    assert list(read_frame(long, id_column="vintage").frame) == ["2010-01-01", "2010-02-01", "2010-03-01"]


@pytest.mark.parametrize("stated", ["cutoff", "horizon", "h"])
def test_a_files_one_horizon_is_the_tests(stated):
    y, a, b = np.random.default_rng(0).normal(size=(3, 150))
    said = months(150) - pd.DateOffset(months=6) if stated == "cutoff" else 6
    table = read_frame(pd.DataFrame({"ds": months(150), stated: said, "y": y, "first": a, "second": b}))
    assert list(table.frame) == ["y", "first", "second"]
    assert nestdash.screen_forecasts(table, "y", "first", nested=False).plan.horizons == [6]


def test_the_ends_of_intervals_are_left_out_unless_asked_for():
    long = windows(30, 2, 1).assign(**dict.fromkeys(["a-lo-90", "a-hi-99.5", "Lo 80", "yhat_upper"], 1.5))
    assert list(read_frame(long).frame)[:4] == ["y (h=1)", "a (h=1)", "b (h=1)", "y (h=2)"]
    assert list(read_frame(long, value_columns="a-lo-90").frame) == ["a-lo-90 (h=1)", "a-lo-90 (h=2)"]


def test_series_on_different_dates_stay_apart():
    long = windows(40, 2, 2, pd.RangeIndex(600, 800)).assign(unique_id=["H1"] * 40 + ["H2"] * 40)
    assert read_frame(long).frame.count()[["H1 y (h=1)", "H2 y (h=2)"]].tolist() == [20, 20]


def test_ids_in_two_spellings_are_warned_of():
    long = case("id_in_two_spellings")
    assert warned(read_frame(long), "Only one row", "NORTH")
    long.loc[:9, "unique_id"] = "north."
    assert warned(read_frame(long), "nearly alike", "north.", "North")


def test_pooling_is_offered_while_the_origins_are_few():
    long = windows(8, 6, 6)
    assert any("at most 8 forecasts" in note and "pool=True" in note for note in read_frame(long).notes)
    frame = read_frame(long, pool=True).frame
    np.testing.assert_array_equal(frame, long[["y", "a", "b"]])
    assert (frame.attrs["horizon"], frame.attrs["pooled"]) == (6, True)
    assert not any("pool" in note for note in read_frame(windows(30, 6, 6)).notes)
    assert warned(read_frame(windows(3, 12, 12), pool=False), "pool=True")


def test_overlapping_windows_are_pooled_from_the_latest_origin():
    table = read_frame(windows(3, 4, 2), pool=True)
    np.testing.assert_allclose(table.frame["a"] % 1, [0.01, 0.02, 0.01, 0.02, 0.01, 0.02, 0.03, 0.04])
    assert warned(table, "latest origin", "4 rows")


def test_models_are_pooled_over_the_horizons_that_they_share():
    long = windows(8, 4, 2).melt(["ds", "cutoff", "y"], var_name="model")
    frame = read_frame(long[(long["model"] == "a") | (long.index % 4 > 0)], pool=True).frame
    assert list(frame) == ["y", "a", "b"] and (frame["a"] % 1).min() == pytest.approx(0.02)


def test_meetings_count_one_period_each():
    table = nestdash.read_table(FOLDER / "meeting_dates.csv")
    assert nestdash.compare(table, "NOW", [], ["NEXT"]).n == 33
    days = ["01-28", "03-17", "05-04", "06-23", "08-10", "09-21", "11-02", "12-14"]
    dates = [f"{year}-{day}" for year in range(2000, 2008) for day in days]
    assert read_frame(pd.DataFrame({"date": dates, "x": np.arange(64) / 8})).reading.frequency == "irregular"


def test_a_bonds_date_of_issue_is_no_origin():
    bonds = [
        (name, day, issued, i / 8)
        for name, issued in (("A", "1990-01-01"), ("B", "1995-06-01"))
        for i, day in enumerate(months(30))
    ]
    assert list(read_frame(pd.DataFrame(bonds, columns=["bond", "date", "issue_date", "price"])).frame) == ["A", "B"]


def test_a_forecast_year_that_is_the_target_is_warned_of():
    rows = [(year, year + ahead, year / 8 + ahead) for year in range(2000, 2020) for ahead in (1, 2)]
    long = pd.DataFrame(rows, columns=["year", "forecast_year", "gdp"])
    assert warned(read_frame(long, duplicates="first"), "“forecast_year”", "make it the date column")
    assert list(read_frame(long, date_column="forecast_year", origin_column="year").frame) == ["gdp (h=1)", "gdp (h=2)"]
