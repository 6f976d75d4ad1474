"""Dates in every spelling, and numbers that only look like dates."""

import numpy as np
import pandas as pd
import pytest

from nestdash.errors import AmbiguousInput, InputError
from tests.data.reader.samples import column_file, days, months, read, warned

MONTHLY = months(30)
QUARTERLY = pd.date_range("1998-01-01", periods=14, freq="QS")
DAILY = pd.bdate_range("1999-12-01", periods=45)
HOURLY = pd.date_range("2020-01-01", periods=60, freq="h")
ANNUAL = pd.date_range("1995-01-01", periods=20, freq="YS")


def assert_dated(table, index):
    assert list(table.frame.index) == list(index)
    assert list(table.frame["x"]) == [i + 0.5 for i in range(len(index))]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("index", "spelling"),
    [
        *((MONTHLY, s) for s in ("%Y-%m", "%Y/%m", "%m/%Y", "%m.%Y", "%YM%m", "%Ym%-m", "%Y:%m", "%Y%m", "%Y.%m")),
        *((MONTHLY, s) for s in ("%b-%y", "%B %Y", "%Y %b", "%y-%b", "%Y-M%m", "%Y年%-m月", "%Y.%-m")),
        *((MONTHLY, s) for s in ("%d/%m/%y", "%m/%d/%y", "%-m/%-d/%Y", "%d.%m.%Y")),
        *((DAILY, s) for s in ("%Y-%m-%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%y", "%y-%m-%d", "%d.%m.%y", "%d%b%Y")),
        *((DAILY, s) for s in ("%b %-d, %Y", "%A, %d %B %Y", "%a %d%b%Y", "%d-%b-%y", "%Y-%m-%dT00:00:00.000Z")),
        (DAILY, "%-m/%-d/%Y 12:00:00 AM"),
        *((ANNUAL, s) for s in ("%Y", "FY%Y", "%Y.0", "%Y [YR%Y]", "%Y-01-01", "01/01/%Y")),
    ],
)
def test_spellings(index, spelling):
    def spell(date):
        return date.strftime(spelling.replace("%-m", str(date.month)).replace("%-d", str(date.day)))

    assert_dated(read(column_file(map(spell, index))), index)


@pytest.mark.parametrize(
    "spelling",
    [
        "{y}Q{q}",
        "{y}-Q{q}",
        "Q{q} {y}",
        "{y}q{q}",
        "{y}{q}",
        "{y}.{q}",
        "{y}0{q}",
        "{q}Q{y}",
        "T{q} {y}",
        "{y}:Q{q}",
    ],
)
def test_quarters(spelling):
    assert_dated(read(column_file(spelling.format(y=d.year, q=d.quarter) for d in QUARTERLY)), QUARTERLY)


@pytest.mark.parametrize(
    "names",
    [
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
    ],
)
def test_month_names_in_other_languages(names):
    assert_dated(read(column_file(f"{names.split()[d.month - 1]} {d.year}" for d in MONTHLY)), MONTHLY)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["date", "", "when"])
@pytest.mark.parametrize(
    ("index", "number"),
    [
        (MONTHLY, lambda d: round(d.year + d.month / 100, 2)),
        (MONTHLY, lambda d: round(d.year + (d.month - 1) / 12, 3)),
        (MONTHLY, lambda d: d.year + (d.month - 0.5) / 12),
        (QUARTERLY, lambda d: d.year + (d.month - 1) / 12),
        (MONTHLY, lambda d: (d - pd.Timestamp("1899-12-30")).days),
        (DAILY, lambda d: (d - pd.Timestamp("1899-12-30")).days),
        (DAILY, lambda d: int(d.timestamp())),
        (DAILY, lambda d: int(d.timestamp()) * 1000),
        (ANNUAL, lambda d: d.year),
    ],
)
def test_dates_written_as_numbers(index, number, name):
    assert_dated(read(column_file(map(number, index), name)), index)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["price", "data", "AR", ""])
@pytest.mark.parametrize(("level", "digits"), [(2000, 0), (2000, 2), (19_000, 0), (40_000, 0), (200_000, 0)])
@pytest.mark.parametrize("drift", [0, 30])
def test_prices_are_not_dates(name, level, digits, drift):
    prices = np.round(level + np.random.default_rng(1).normal(drift, 8, 60).cumsum(), digits)
    table = read(column_file(prices, name))
    assert table.reading.row_order == "undated"
    assert list(table.frame.iloc[:, 0]) == list(prices)


@pytest.mark.parametrize("name", ["t", "time", "period", "obs"])
@pytest.mark.parametrize("count", [50, 3000, 9000])
def test_a_counter_is_not_dates(name, count):
    table = read(column_file(range(1, count + 1), name))
    assert (table.reading.row_order, table.warnings) == ("undated", ())


def test_a_falling_counter_is_warned_of_and_can_be_reversed():
    text = column_file(range(20, 0, -1), "t")
    assert warned(read(text), "counts down")
    assert list(read(text, reverse=True).frame["t"]) == list(range(1, 21))


def test_unreadable_dates_are_warned_of():
    assert warned(read(column_file(f"Heisei {i}" for i in range(30, 1, -1))), "“date”", "not read as dates")


def test_days_without_years_are_not_taken_for_months_of_years():
    table = read(column_file(DAILY.strftime("%d-%b")))
    assert table.reading.row_order == "undated"
    assert warned(table, "not read as dates")


def test_equally_regular_orders_are_asked_about():
    text = column_file(months(12).strftime("%d/%m/%Y"))
    with pytest.raises(AmbiguousInput) as caught:
        read(text)
    assert (caught.value.option, caught.value.choices) == ("date_order", ("dmy", "mdy"))
    assert_dated(read(text, date_order="dmy"), months(12))
    assert_dated(read(text, date_order="mdy"), pd.date_range("1998-01-01", periods=12))


def test_an_impossible_order_is_refused():
    with pytest.raises(InputError, match="do not exist"):
        read(column_file(DAILY.strftime("%d/%m/%Y")), date_order="mdy")


def test_a_mix_of_day_first_and_month_first_is_refused():
    cells = [*DAILY[:22].strftime("%d/%m/%Y"), *DAILY[22:].strftime("%m/%d/%Y")]
    with pytest.raises(InputError, match="neither day first nor month first"):
        read(column_file(cells))


def test_two_digit_years_spanning_more_than_a_century():
    index = pd.date_range("1890-01-01", "2015-01-01", freq="QS")
    assert_dated(read(column_file(index.strftime("%d/%m/%y"))), index)


def test_fiscal_years():
    assert_dated(read(column_file(f"{d.year}-{(d.year + 1) % 100:02}" for d in ANNUAL)), ANNUAL)


def test_weeks():
    assert days(read(column_file(["2020-W52", "2020-W53", "2021-W01"]))) == [
        "2020-12-21",
        "2020-12-28",
        "2021-01-04",
    ]


def test_daily_offsets_keep_the_local_day():
    index = pd.bdate_range("2021-03-22", periods=10)
    assert_dated(read(column_file(index.tz_localize("Europe/Paris"))), index)


def test_hourly_offsets_keep_the_order_when_clocks_go_back():
    index = pd.date_range("2021-10-30 22:00", periods=8, freq="h")
    assert_dated(read(column_file(index.tz_localize("UTC").tz_convert("Europe/Paris"))), index)


@pytest.mark.parametrize(
    ("header", "index", "row"),
    [
        ("Year,Month", MONTHLY, lambda d: f"{d.year},{d.month}"),
        ("Monat,Jahr", MONTHLY, lambda d: f"{d:%B},{d.year}"),
        ("Year,Period", MONTHLY, lambda d: f"{d.year},M{d:%m}"),
        ("vuosi,kk", MONTHLY, lambda d: f"{d.year},{d.month}"),
        ("Year,Month", MONTHLY, lambda d: f"{d.year if d.month == 1 else ''},{d:%b}"),
        ("year,quarter", QUARTERLY, lambda d: f"{d.year},{d.quarter}"),
        ("year,qtr", QUARTERLY, lambda d: f"{d.year},Q{d.quarter}"),
        ("Year,Quarter", QUARTERLY, lambda d: f"{d.year},{d:%b}-{d + pd.DateOffset(months=2):%b}"),
        ("Date,Time", HOURLY, lambda d: f"{d:%Y.%m.%d},{d:%H:%M}"),
        ("Date,Time", HOURLY, lambda d: f"{d:%Y%m%d},{d:%H%M%S}"),
        ("year,month,day", DAILY, lambda d: f"{d.year},{d.month},{d.day}"),
    ],
)
def test_separate_columns(header, index, row):
    table = read(f"{header},x\n" + "".join(f"{row(d)},{i}.5\n" for i, d in enumerate(index)))
    assert_dated(table, index)
    assert list(table.frame) == ["x"]


def test_dates_in_the_last_column_beside_a_download_date():
    rows = [f"2024-05-05,{i}.5,{d:%Y-%m-%d}\n" for i, d in enumerate(MONTHLY)]
    table = read("realtime_start,x,when\n" + "".join(reversed(rows)))
    assert_dated(table, MONTHLY)
    assert table.reading.row_order == "newest first"


def test_unsorted_rows_are_sorted_with_a_warning():
    table = read("date,x\n2020-03,3\n2020-01,1\n2020-02,2\n")
    assert list(table.frame["x"]) == [1, 2, 3]
    assert warned(table, "not in order")


def test_a_bad_date_and_the_gap_it_leaves_are_reported():
    cells = list(MONTHLY.strftime("%Y-%m-%d"))
    cells[4] = "1998-05-41"
    table = read(column_file(cells))
    assert len(table.frame) == 29
    assert warned(table, "row 6", "1998-05-41")
    assert warned(table, "no row for 1 period", "1998-04-01")


def test_repeated_dates():
    text = "date,x\n2020-01,1\n2020-02,2\n2020-02,4\n2020-03,5\n"
    with pytest.raises(AmbiguousInput, match="rows 3–4") as caught:
        read(text)
    kept = {rule: read(text, duplicates=rule).frame["x"].iloc[1] for rule in caught.value.choices}
    assert kept == {"first": 2, "last": 4, "mean": 3}
    exact = read(text.replace(",4", ",2"))
    assert list(exact.frame["x"]) == [1, 2, 5]
    assert warned(exact, "row 4")


def test_the_date_column_can_be_chosen_or_switched_off():
    text = "year,paid,x\n2000,2001-03-01,1\n2001,2002-03-01,2\n2002,2003-03-01,3\n"
    assert days(read(text))[0] == "2000-01-01"
    assert days(read(text, date_column="paid"))[0] == "2001-03-01"
    assert list(read(text, date_column="").frame) == ["year", "x"]
    with pytest.raises(InputError, match="cannot be read as dates"):
        read(text, date_column="x")
    with pytest.raises(InputError, match="no column “nope”"):
        read(text, date_column="nope")


def test_a_bare_year_among_full_dates_is_reported():
    table = read(column_file(["2001-01-01", "2001-02-01", "2001", "2001-04-01"]))
    assert list(table.frame["x"]) == [0.5, 1.5, 3.5]
    assert warned(table, "row 4", "“2001”")
