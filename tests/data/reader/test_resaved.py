"""A file that a person, a spreadsheet, pandas or R has saved again reads as it did."""

import io

import numpy as np
import pandas as pd
import pytest

from nestdash.data.reader import read_table
from tests.data.reader.samples import months

DATES = months(40, "2015-01-01")
RNG = np.random.default_rng(0)
WIDE = pd.DataFrame({"date": DATES, "sales": RNG.normal(5000, 900, 40).round(2), "rate": RNG.normal(size=40).round(2)})
_KEYS = [(name, DATES[t + h], DATES[t]) for name in ("North", "South") for t in range(36) for h in (1, 2, 3)]
LONG = pd.DataFrame(_KEYS, columns=["unique_id", "ds", "cutoff"]).assign(
    **dict(zip(["y", "ARIMA", "naive"], RNG.normal(size=(3, len(_KEYS))).round(2), strict=True))
)


def dates_as(frame, spell, which=slice(None)):
    return frame.assign(**{name: spell(frame[name]) for name in frame.select_dtypes("datetime").columns[which]})


def written(pattern):
    return lambda dates: dates.dt.strftime(pattern)


def serial(dates):
    return (dates - pd.Timestamp("1899-12-30")).dt.days


def csv(frame, encoding="utf-8", **options):
    return frame.to_csv(**{"index": False} | options).encode(encoding)


def book(frame, before=None, **options):
    with pd.ExcelWriter(buffer := io.BytesIO(), engine="xlsxwriter") as writer:
        if before is not None:
            before.to_excel(writer, sheet_name="ReadMe", index=False)
        frame.to_excel(writer, sheet_name="Data", **{"index": False} | options)
    return buffer.getvalue()


def stata(frame):
    frame.to_stata(buffer := io.BytesIO(), write_index=False)
    return buffer.getvalue()


WAYS = {
    "German Excel": lambda frame: csv(dates_as(frame, written("%d.%m.%Y")), "cp1252", sep=";", decimal=","),
    "American Excel": lambda frame: csv(dates_as(frame, written("%m/%d/%y")), "utf-8-sig", lineterminator="\r\n"),
    "British Excel": lambda frame: csv(dates_as(frame, written("%d/%m/%Y"))),
    "Unicode text": lambda frame: csv(dates_as(frame, written("%b-%y")), "utf-16", sep="\t"),
    "serial numbers": lambda frame: csv(dates_as(frame, serial)),
    "one column of serial numbers": lambda frame: csv(dates_as(frame, serial, slice(-1, None))),
    "the other column of serial numbers": lambda frame: csv(dates_as(frame, serial, slice(1))),
    "yyyymm": lambda frame: csv(dates_as(frame, written("%Y%m"))),
    "yyyymmdd": lambda frame: csv(dates_as(frame, written("%Y%m%d"))),
    "midnight": lambda frame: csv(dates_as(frame, written("%Y-%m-%d 00:00:00+00:00"))),
    "pandas' index": lambda frame: csv(frame, index=True),
    "R's quotes": lambda frame: csv(frame.set_axis(frame.index + 1), index=True, quoting=1),
    "newest first": lambda frame: csv(frame[::-1]),
    "sorted by a value": lambda frame: csv(frame.sort_values(frame.columns[-1])),
    "serial numbers, sorted by a value": lambda frame: csv(dates_as(frame, serial).sort_values(frame.columns[-1])),
    "columns reversed": lambda frame: csv(frame.iloc[:, ::-1]),
    "capitals": lambda frame: csv(dates_as(frame, serial).rename(columns={"ds": "DS", "cutoff": "Cutoff"})),
    "a title and a footer": lambda frame: b"Results,,\n\n" + csv(frame) + b"\nSource: ours\n",
    "empty rows and columns": lambda frame: csv(frame.assign(**{"": None})) + b",,,\n" * 5,
    "two parts pasted together": lambda frame: csv(frame[:20]) + csv(frame[20:]),
    "Parquet": lambda frame: frame.to_parquet(),
    "Stata": stata,
    "workbook": book,
    "workbook, off its corner": lambda frame: book(frame, startrow=3, startcol=2),
    "workbook, dates as text": lambda frame: book(dates_as(frame, written("%d/%m/%Y"))),
    "workbook, dates unformatted": lambda frame: book(dates_as(frame, serial)),
    "workbook, after a sheet of numbers": lambda frame: book(frame, pd.DataFrame({"check": np.arange(50) / 8})),
}


@pytest.mark.parametrize("way", [pytest.param(way, marks=[pytest.mark.slow] * ("workbook" in way)) for way in WAYS])
@pytest.mark.parametrize("frame", [WIDE, LONG], ids=["wide", "long"])
def test_a_file_saved_again_reads_as_it_did(frame, way):
    expected = frame.set_index("date") if frame is WIDE else frame.copy()
    if frame is LONG:
        expected["h"] = (
            12 * (frame["ds"].dt.year - frame["cutoff"].dt.year) + frame["ds"].dt.month - frame["cutoff"].dt.month
        )
        expected = expected.drop(columns="cutoff").pivot(index="ds", columns=["unique_id", "h"])
        expected.columns = [f"{id_} {name} (h={h})" for name, id_, h in expected.columns]
    found = read_table(WAYS[way](frame)).frame
    assert sorted(found) == sorted(expected) and list(found.index) == list(expected.index)
    np.testing.assert_array_equal(found[expected.columns], expected)
