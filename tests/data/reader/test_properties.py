"""Seeded properties: any dialect reads back, and any bytes give a table or InputError."""

import contextlib
import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nestdash.data.reader import read_table
from nestdash.data.reader.files import read_file
from nestdash.data.reader.overrides import Options
from nestdash.errors import InputError
from tests.data.reader.samples import months, workbook

SEEDED = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
ANY_DAY = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%b %d, %Y", "%Y%m%d"]
SPELLINGS = {
    "B": ANY_DAY,
    "W-FRI": ANY_DAY,
    "ME": ANY_DAY,
    "MS": [*ANY_DAY, "%Y-%m", "%Y%m", "%b %Y", "%YM%m"],
}
NAMES = ["gdp", "b/m", "Último", "rate, %", 'say "x"', "=1+1", "a;b", "10Y"]


@st.composite
def tables_and_files(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    frequency = pick(None, *SPELLINGS)
    names = draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=4, unique=True))
    count = draw(st.integers(26, 60))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    values = np.round(rng.normal(size=(count, len(names))) * pick(1, 100, 1e6), 2)
    if frequency:
        values[rng.random(values.shape) < 0.1] = np.nan
    frame = pd.DataFrame(values, columns=names)

    marks = str.maketrans(dict(zip(",.", pick(("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")), strict=True)))
    missing = pick("", ".", "NA", "#N/A")
    header = list(names)
    rows = [[missing if np.isnan(x) else f"{x:,.2f}".translate(marks) for x in row] for row in values]
    if frequency:
        frame.index = pd.date_range(f"{draw(st.integers(1950, 2015))}-03-01", periods=count, freq=frequency)
        at = draw(st.integers(0, len(names)))
        header.insert(at, pick("Date", "Datum", "period"))
        for row, date in zip(rows, frame.index.strftime(pick(*SPELLINGS[frequency])), strict=True):
            row.insert(at, date)
        rows = rows[:: pick(1, -1)]
    title = pick([], [["A table of series"]], [["Series, 2024 edition"], []])
    footer = pick([], [[], ["Source: an office"]])
    text = io.StringIO()
    csv.writer(
        text,
        delimiter=pick(",", ";", "\t", "|"),
        lineterminator=pick("\n", "\r\n", "\r"),
        quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
    ).writerows([*title, header, *rows, *footer])
    return frame, text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))


@pytest.mark.slow
@settings(SEEDED, max_examples=120)
@given(tables_and_files())
def test_a_table_in_any_dialect_reads_back(case):
    expected, data = case
    frame = read_table(data).frame
    assert list(frame.columns) == list(expected.columns)
    assert list(frame.index) == list(expected.index)
    np.testing.assert_array_equal(frame, expected)


def valid_files():
    frame = pd.DataFrame({"date": months(6), "id": "a", "x": np.arange(6) / 2})
    stata = io.BytesIO()
    frame.to_stata(stata, time_stamp=months(1)[0])
    sheet = workbook({"Data": [["year", "x"], [2001, 1.5], [2002, 2.5]]})
    return [frame.to_csv().encode(), frame.to_parquet(), stata.getvalue(), sheet]


VALID_FILES = valid_files()


@st.composite
def damaged_files(draw):
    data = bytearray(VALID_FILES[draw(st.integers(0, len(VALID_FILES) - 1))])
    for _ in range(draw(st.integers(1, 4))):
        data[draw(st.integers(0, 2**16)) % len(data)] = draw(st.integers(0, 255))
    return bytes(data)


CELLS = [
    *(
        "",
        "NA",
        "x",
        "date",
        "year",
        "month",
        "Jan",
        "Q1",
        "Total",
        '"',
        "# a",
        "é",
        "\0",
        "1",
        "2",
        "0",
        "-999",
    ),
    *("1.5", "1,5", "1.234", "5%", "1e999", "inf", "1e9K", "2001", "2002", "200101", "40000", "2001.1"),
    *("2001-01", "2001Q1", "2001-02-30", "01/02/03", "13/02/2003", "Jan-01", "2001-01-01 10:00+01:00"),
]
jumbled_tables = st.builds(
    lambda rows, delimiter: "\n".join(map(delimiter.join, rows)).encode(),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=8),
    st.sampled_from(",;\t "),
)


@pytest.mark.slow
@settings(SEEDED, max_examples=300)
@given(st.one_of(st.binary(max_size=200), jumbled_tables, damaged_files()))
def test_any_bytes_give_a_table_or_input_error(data):
    # read_file, since read_table would also turn a fault of the reader's own into an InputError.
    with contextlib.suppress(InputError):
        table = read_file(data, None, Options())
        frame = table.frame
        assert frame.size
        assert set(frame.dtypes) == {np.dtype("float64")}
        assert frame.columns.is_unique
        assert frame.index.is_unique
        assert frame.index.is_monotonic_increasing
        assert set(table.warnings) <= set(table.notes)
